import { byId } from '../dom.js';

/**
 * A list of tabs, with the keys that WAI-ARIA prescribes. A tab's id is "tab-" and then its panel's.
 * With none selected, the panels fold away.
 */
export class Tabs {
  readonly #names: string[];
  selected = '';

  constructor(
    list: HTMLElement,
    readonly onSelect: (name: string) => void,
  ) {
    this.#names = [...list.children].map((tab) => tab.id.replace('tab-', ''));
    for (const name of this.#names) byId(`tab-${name}`).addEventListener('click', () => this.select(name));
    list.addEventListener('keydown', (event) => {
      const place = this.#names.findIndex((name) => byId(`tab-${name}`) === event.target);
      const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      this.select(this.#names.at(next % this.#names.length) ?? '');
      byId(`tab-${this.selected}`).focus();
    });
  }

  select(selected: string): void {
    this.selected = selected;
    for (const name of this.#names) {
      const tab = byId(`tab-${name}`);
      tab.setAttribute('aria-selected', String(name === selected));
      tab.tabIndex = name === (selected || this.#names[0]) ? 0 : -1;
      byId(name).hidden = name !== selected;
    }
    this.onSelect(selected);
  }
}
