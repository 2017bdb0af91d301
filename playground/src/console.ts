import { byId, enable } from './dom.js';
import type { Editor } from './editor/editor.js';
import { Engine } from './engine.js';
import type { Mode, Report } from './protocol.js';
import { Debugger } from './views/debugger.js';
import { type Entry, Log } from './views/log.js';
import { showProfile } from './views/profile.js';

/** How many answers "All" finds before it waits again. */
const batchSize = 1000;

type State = 'idle' | 'running' | 'reading' | 'suspended';

/** Runs queries, shows what they report, and keeps the buttons in step. */
export class Console {
  readonly log = new Log(byId('log'));
  readonly debugger: Debugger;
  readonly #engine = new Engine();
  readonly #line = byId<HTMLInputElement>('line');
  #entry: Entry | undefined;
  #state: State = 'idle';

  constructor(readonly editor: Editor) {
    this.debugger = new Debugger(editor, (command) => this.#engine.send(command));
    byId('next').addEventListener('click', () => this.#more(1));
    byId('stop').addEventListener('click', () => this.stop());
    byId('end-input').addEventListener('click', () => this.#give(undefined));
    byId('input').addEventListener('submit', (event) => {
      event.preventDefault();
      this.#give(`${this.#line.value}\n`);
    });
  }

  run(query: string, mode: Mode, wanted: 'one' | 'all'): void {
    const source = this.editor.text;
    const compiled = mode === 'run' && byId<HTMLInputElement>('compiled').checked;
    void this.#engine.run({ source, query, mode, count: wanted === 'all' ? batchSize : 1, compiled }, () => {
      const entry = this.log.begin(query);
      this.#entry = entry;
      this.#enter('running');
      if (mode === 'debug') this.debugger.begin(source);
      return (report) => this.#show(report, entry, mode);
    });
  }

  /** Finds the rest of the open query's answers. Says whether there is such a query. */
  finish(): boolean {
    return this.#more(batchSize);
  }

  stop(): void {
    this.#engine.stop();
  }

  #more(count: number): boolean {
    if (this.#state !== 'suspended') return false;
    this.#enter('running');
    this.#engine.send({ kind: 'more', count });
    return true;
  }

  #give(text: string | undefined): void {
    if (text !== undefined) this.#entry?.print('typed', text);
    this.#line.value = '';
    this.#enter('running');
    this.#engine.send({ kind: 'input', text });
  }

  #show(report: Report, entry: Entry, mode: Mode): void {
    switch (report.kind) {
      case 'output':
        entry.print(report.stream, report.text);
        break;
      case 'answer':
        entry.answer(report.answer);
        if (mode === 'debug') this.debugger.tree.answer();
        break;
      case 'reading':
        this.#enter('reading');
        break;
      case 'port':
        entry.working('In the debugger');
        this.debugger.show(report.port);
        break;
      case 'profile':
        showProfile(byId('profile'), report.rows);
        break;
      case 'suspended':
        entry.suspended(report.cost);
        this.#enter('suspended');
        if (mode === 'debug') this.debugger.suspend();
        break;
      case 'ended':
        entry.end(report);
        this.#enter('idle');
        if (mode === 'debug') this.debugger.end();
        break;
    }
  }

  #enter(state: State): void {
    const [query, input] = [byId('query'), byId('input')];
    this.#state = state;
    if (state === 'running') this.#entry?.working('Running');
    if (state === 'reading') this.#entry?.working('Waiting for input');
    // Next stays enabled while it finds an answer, so that it keeps the focus and can be pressed again.
    enable('next', state === 'suspended' || (state === 'running' && document.activeElement === byId('next')), query);
    enable('stop', state !== 'idle', query);
    if (input.contains(document.activeElement)) query.focus({ preventScroll: true });
    input.hidden = state !== 'reading';
    if (state === 'reading') this.#line.focus();
  }
}
