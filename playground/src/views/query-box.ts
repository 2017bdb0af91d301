import { Shelf } from '../shelf.js';

const keptQueries = 100;

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((v) => typeof v === 'string');

/** The query's text box. Enter submits it, and the arrow keys walk through earlier queries. */
export class QueryBox {
  readonly #shelf = new Shelf('localStorage', 'history', isTexts);
  #history = this.#shelf.read() ?? [];
  /** While the user walks the history: its queries and then the draft, and the place among them. */
  #walk: { queries: string[]; place: number } | undefined;

  constructor(
    readonly field: HTMLTextAreaElement,
    onSubmit: () => void,
    readonly onEdit: () => void,
  ) {
    field.addEventListener('input', () => {
      this.#walk = undefined;
      onEdit();
    });
    field.addEventListener('keydown', (event) => {
      if (event.isComposing || event.shiftKey || event.ctrlKey || event.metaKey) return;
      const { value, selectionStart } = field;
      if (event.key === 'Enter') onSubmit();
      else if (event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n')) this.#move(-1);
      else if (event.key === 'ArrowDown' && !value.slice(selectionStart).includes('\n')) this.#move(1);
      else return;
      event.preventDefault();
    });
  }

  get text(): string {
    return this.field.value;
  }

  set text(query: string) {
    this.field.value = query;
    this.#walk = undefined;
  }

  remember(): void {
    const others = (this.#shelf.read() ?? this.#history).filter((query) => query !== this.text);
    this.#history = [...others, this.text].slice(-keptQueries);
    this.#shelf.write(this.#history);
    this.#walk = undefined;
  }

  #move(by: number): void {
    const earlier = this.#history.filter((query) => query !== this.text);
    this.#walk ??= { queries: [...earlier, this.text], place: earlier.length };
    const query = this.#walk.queries[this.#walk.place + by];
    if (query === undefined) return;
    this.#walk.place += by;
    this.field.value = query;
    this.onEdit();
  }
}
