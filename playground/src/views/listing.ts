import { element } from '../dom.js';

const longestListing = 200_000;

/** Where a function starts in each stage's text. The group is its predicate. */
const headings = { sam: /^(\S.*?\/\d+)(?::| )/gm, wat: /^\(func \$(\S+?\/\d+)[ _]/gm };

/** A panel that shows one stage of the compiler's work, a predicate at a time. */
export class Listing {
  readonly #choice = element('select');
  readonly #picker = element('label', 'bar', 'Predicate ', this.#choice);
  readonly #code = element('pre', 'code');
  #texts = new Map<string, string>();

  constructor(
    readonly root: HTMLElement,
    readonly stage: keyof typeof headings,
  ) {
    this.#code.tabIndex = 0;
    this.#choice.addEventListener('change', () => this.#draw());
  }

  say(message: string): void {
    this.root.replaceChildren(element('p', 'hint', message));
  }

  show(listing: string): void {
    const starts = [...listing.matchAll(headings[this.stage])];
    this.#texts = new Map();
    for (const [i, { index, 1: predicate = '' }] of starts.entries()) {
      this.#texts.set(predicate, (this.#texts.get(predicate) ?? '') + listing.slice(index, starts[i + 1]?.index));
    }
    if (this.#texts.size === 0) {
      this.say('Nothing was compiled: dynamic predicates and large tables of facts stay with the emulator.');
      return;
    }
    // The program's own predicates come before those of the libraries that it calls.
    const names = [...this.#texts.keys()].sort((a, b) => Number(a.includes(':')) - Number(b.includes(':')));
    const chosen = this.#choice.value;
    this.#choice.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
    if (!this.#code.isConnected) this.root.replaceChildren(this.#picker, this.#code);
    this.#draw();
  }

  #draw(): void {
    const text = this.#texts.get(this.#choice.value) ?? '';
    this.#code.textContent = text.length > longestListing ? `${text.slice(0, longestListing)}\n… cut off here` : text;
  }
}
