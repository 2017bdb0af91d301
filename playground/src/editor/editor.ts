import { EditorState, type Extension, StateEffect } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { lazily } from '../assets.js';
import type { Diagnostic } from '../protocol.js';
import { breakpointLines, breakpoints, colours, currentLine, markLine, toggleBreakpoint } from './marks.js';

const assistance = lazily(() => import('./assistance.js'));

function toggleAt(view: EditorView, position: number): true {
  view.dispatch({ effects: toggleBreakpoint.of(view.state.doc.lineAt(position).from) });
  return true;
}

/** The program's editor. */
export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension[];
  #isAssisted = false;

  constructor(parent: HTMLElement, onEdit: () => void) {
    this.#extensions = [
      colours,
      breakpoints,
      currentLine,
      highlightActiveLine(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Program', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
      lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggleAt(view, line.from) } }),
      keymap.of([
        { key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) },
        { key: 'Mod-Enter', run: () => true }, // the page's own shortcut
      ]),
    ];
    this.#view = new EditorView({ parent });
    for (const event of ['pointerdown', 'keydown', 'keyup']) parent.addEventListener(event, () => void this.#assist());
    parent.addEventListener('mousemove', async (event) => {
      // The mouse may have come to rest on a name by the time that hovering works.
      if (!this.#isAssisted && (await this.#assist())) event.target?.dispatchEvent(new MouseEvent('mousemove', event));
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.#view.state);
  }

  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
  }

  goTo(line: number, column: number): void {
    const { from, to } = this.#line(line);
    this.#view.dispatch({ selection: { anchor: Math.min(from + Math.max(column - 1, 0), to) }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Marks the line at which the debugger stands, or none for 0. */
  markLine(line: number, port = ''): void {
    const start = this.#line(line).from;
    this.#view.dispatch({ effects: markLine.of(line > 0 ? { start, port } : undefined) });
    // Only the editor scrolls: on a phone, the page must stay at the debugger's buttons.
    const { scrollDOM } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(start);
    const isHidden = top < scrollDOM.scrollTop || bottom + 16 > scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (line > 0 && isHidden) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  async underline(diagnostics: Diagnostic[]): Promise<void> {
    if (diagnostics.length > 0 || this.#isAssisted) (await this.#assist())?.underline(this.#view, diagnostics);
  }

  #line(number: number) {
    const { doc } = this.#view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }

  /** Adds what the first answer does not need. Without a connection, the editor does without. */
  async #assist() {
    const loaded = await assistance().catch(() => undefined);
    if (loaded && !this.#isAssisted) {
      this.#isAssisted = true;
      this.#extensions.push(loaded.extension);
      this.#view.dispatch({ effects: StateEffect.appendConfig.of(loaded.extension) });
    }
    return loaded;
  }
}
