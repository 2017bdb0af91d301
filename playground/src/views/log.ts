import { counted, element, oncePerFrame } from '../dom.js';
import type { Answer, Cost, Ending } from '../protocol.js';

const keptEntries = 30;
const keptRows = 3000;
const residualColumn = 'where';

/** The log of queries. It follows its end, unless the user has scrolled away. */
export class Log {
  #isAtEnd = true;
  readonly #follow = oncePerFrame(() => {
    if (this.#isAtEnd) this.root.scrollTop = this.root.scrollHeight;
  });

  constructor(readonly root: HTMLElement) {
    let lastTop = 0;
    root.addEventListener('scroll', () => {
      const isNearEnd = root.scrollTop + root.clientHeight > root.scrollHeight - 40;
      this.#isAtEnd = isNearEnd || (this.#isAtEnd && root.scrollTop >= lastTop);
      lastTop = root.scrollTop;
    });
  }

  begin(query: string): Entry {
    const entry = new Entry(query, this.#follow);
    this.root.append(entry.root);
    while (this.root.childElementCount > keptEntries) this.root.firstElementChild?.remove();
    this.#isAtEnd = true;
    this.#follow();
    return entry;
  }

  clear(): void {
    this.root.replaceChildren();
  }
}

/** One query, with its output and its answers in the order in which they came. */
export class Entry {
  readonly root: HTMLElement;
  readonly #body = element('div', 'body');
  readonly #status = element('p', 'status');
  #answers = 0;
  #table: { root: HTMLElement; rows: HTMLElement; columns: string } | undefined;
  #hasAbridged = false;

  constructor(
    query: string,
    readonly onGrowth: () => void,
  ) {
    this.root = element('div', 'entry', element('p', 'query', query), this.#body, this.#status);
  }

  print(stream: 'stdout' | 'stderr' | 'typed' | 'note', text: string): void {
    const last = this.#body.lastElementChild;
    if (stream !== 'note' && last?.className === stream) last.append(text);
    else this.#body.append(element(stream === 'note' ? 'p' : 'pre', stream, text));
    this.onGrowth();
  }

  answer({ bindings, residuals, isAbridged }: Answer): void {
    const cells = bindings.map(([name, value]) => element('td', '', element('span', 'unseen', `${name} = `), value));
    const columns = bindings.map(([name]) => name);
    if (residuals.length > 0) {
      columns.push(residualColumn);
      cells.push(element('td', 'residuals', residuals.join(',\n')));
    }
    const number = element('td', 'number', String(++this.#answers));
    const rows = this.#rowsFor(columns);
    rows.append(element('tr', '', number, ...(cells.length > 0 ? cells : [element('td', 'yes', 'true')])));
    if (rows.childElementCount > keptRows) rows.firstElementChild?.remove();
    if (isAbridged && !this.#hasAbridged)
      this.print('note', 'This answer is too large to show, and is cut off at “...”.');
    this.#hasAbridged ||= isAbridged;
    this.onGrowth();
  }

  working(activity: string): void {
    this.#say('busy', activity);
  }

  suspended(cost?: Cost): void {
    this.#say('open', `${counted(this.#answers, 'answer')} so far`, cost);
  }

  end({ outcome, message, cost }: Ending): void {
    const found = counted(this.#answers, 'answer');
    if (message) this.print(outcome === 'error' ? 'stderr' : 'note', message);
    if (outcome === 'error') this.#say('fail', 'Error', cost);
    else if (outcome === 'stopped')
      this.#say('stopped', this.#answers > 0 ? `Stopped after ${found}` : 'Stopped', cost);
    else if (this.#answers === 0) this.#say('fail', 'false', cost);
    else this.#say('exit', `${found}, and no more`, cost);
  }

  /** An answer joins the table above it, if that has its columns and nothing has been printed since. */
  #rowsFor(names: string[]): HTMLElement {
    const columns = names.join();
    if (this.#table?.columns !== columns || this.#table.root !== this.#body.lastElementChild) {
      const rows = element('tbody');
      const heads = names.map((name) => element('th', name === residualColumn ? 'muted' : '', name));
      const head = element('thead', '', element('tr', '', element('th', 'number', '#'), ...heads));
      this.#table = { root: element('table', '', ...(names.length > 0 ? [head] : []), rows), rows, columns };
      this.#body.append(this.#table.root);
    }
    return this.#table.rows;
  }

  #say(state: string, text: string, cost?: Cost): void {
    this.#status.replaceChildren(
      element('span', `verdict ${state}`, text),
      ' ',
      element('span', 'cost', costText(cost)),
    );
    this.onGrowth();
  }
}

function costText(cost: Cost | undefined): string {
  if (!cost) return '';
  const { milliseconds, inferences, compiled } = cost;
  const time =
    milliseconds < 1000
      ? `${milliseconds < 1 ? 'under 1' : milliseconds.toFixed(0)} ms`
      : `${(milliseconds / 1000).toFixed(2)} s`;
  const tiering = compiled > 0 ? ` · ${counted(compiled, 'predicate')} compiled` : '';
  return `${time} · ${counted(inferences, 'inference')}${tiering}`;
}
