import { byId, element, enable } from '../dom.js';
import type { Editor } from '../editor/editor.js';
import type { Command, Port, Step } from '../protocol.js';
import { SearchTree } from './search-tree.js';

const steps: Step[] = ['creep', 'skip', 'leap', 'retry'];
const keptPorts = 200;
const playMilliseconds = 120;
const deepestIndent = 12;

/** The debugger's buttons, its panel and the search tree. */
export class Debugger {
  readonly tree = new SearchTree(byId('tree'));
  readonly #trace = byId('trace');
  readonly #play = byId('play');
  /** The program that is being debugged, whose lines the editor may no longer have. */
  #source = '';
  #isAtPort = false;
  #isPlaying = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly editor: Editor,
    readonly send: (command: Command) => void,
  ) {
    for (const step of steps) byId(step).addEventListener('click', () => this.#step(step));
    this.#play.addEventListener('click', () => {
      this.#setPlaying(!this.#isPlaying);
      if (this.#isPlaying) this.#step('creep');
    });
    byId('steps').addEventListener('keydown', ({ key, target, ctrlKey, metaKey }) => {
      const step = steps.find((name) => name[0] === key);
      if (step && !ctrlKey && !metaKey && target instanceof HTMLButtonElement) this.#step(step);
    });
  }

  begin(source: string): void {
    this.#source = source;
    this.tree.begin();
    this.#trace.replaceChildren();
    byId('debugger').classList.add('used');
    byId('steps').hidden = false;
    this.#enable(true);
    byId('creep').focus();
  }

  show(port: Port): void {
    this.#isAtPort = true;
    this.#enable(true);
    this.tree.visit(port);
    this.editor.markLine(this.editor.text === this.#source ? port.line : 0, port.name);
    this.#record(port);
    fill(
      'bindings',
      port.bindings.map(([name, value]) => (name === value ? `${name} is unbound` : `${name} = ${value}`)),
    );
    fill('ancestors', port.ancestors);
    fill('sleeping', port.sleeping);
    if (this.#isPlaying) this.#timer = setTimeout(() => this.#step('creep'), playMilliseconds);
  }

  /** The query has an answer, and waits to be asked for another. */
  suspend(): void {
    this.#enable(false);
    this.editor.markLine(0);
  }

  end(): void {
    this.#isAtPort = false;
    this.#setPlaying(false);
    this.editor.markLine(0);
    if (byId('steps').contains(document.activeElement)) byId('query').focus({ preventScroll: true });
    byId('steps').hidden = true;
  }

  #step(step: Step): void {
    if (!this.#isAtPort) return;
    this.#isAtPort = false;
    clearTimeout(this.#timer);
    this.send({
      kind: 'step',
      step,
      marks: { lines: this.editor.breakpoints, spied: byId<HTMLInputElement>('spied').value },
    });
  }

  #setPlaying(isPlaying: boolean): void {
    this.#isPlaying = isPlaying;
    this.#play.setAttribute('aria-pressed', String(isPlaying));
    clearTimeout(this.#timer);
  }

  #enable(isEnabled: boolean): void {
    for (const step of steps) enable(step, isEnabled, byId('next'));
  }

  #record({ name, depth, goal }: Port): void {
    const text = element('span', 'goal', goal);
    text.style.marginLeft = `${Math.min(depth - 1, deepestIndent)}ch`;
    this.#trace.append(element('li', '', element('span', `port ${name}`, name), ' ', text));
    if (this.#trace.childElementCount > keptPorts) this.#trace.firstElementChild?.remove();
    this.#trace.scrollTop = this.#trace.scrollHeight;
  }
}

function fill(id: string, lines: string[]): void {
  byId(id).replaceChildren(...lines.map((line) => element('li', '', line)));
}
