import { messageOf } from '../../../host/js/src/errors.js';
import { button, counted, element } from '../dom.js';
import type { Editor } from '../editor/editor.js';
import { check } from '../jobs.js';
import type { Diagnostic } from '../protocol.js';

const shownProblems = 50;

/** The checker's findings, listed under the editor and underlined in it. */
export class Problems {
  constructor(
    readonly summary: HTMLElement,
    readonly list: HTMLElement,
    readonly editor: Editor,
  ) {}

  async refresh(): Promise<void> {
    const source = this.editor.text;
    try {
      const found = await check(source);
      if (source === this.editor.text) this.#show(found);
    } catch (error) {
      if (source === this.editor.text) this.say(`Not checked: ${messageOf(error)}`);
    }
  }

  say(text: string, state = ''): void {
    this.summary.replaceChildren(element('span', `verdict ${state}`, text));
    this.list.replaceChildren();
    void this.editor.underline([]);
  }

  #show(diagnostics: Diagnostic[]): void {
    const state = diagnostics.some(({ severity }) => severity === 'error') ? 'fail' : 'redo';
    if (diagnostics.length === 0) this.say('No problems', 'exit');
    else this.say(counted(diagnostics.length, 'problem'), state);
    const shown = diagnostics.slice(0, shownProblems).map(withNotes);
    for (const { line, column, severity, message } of shown) {
      const place = element(
        'span',
        severity === 'error' ? 'place fail' : 'place redo',
        `${severity} ${line}:${column}`,
      );
      this.list.append(
        element(
          'li',
          '',
          button('problem', () => this.editor.goTo(line, column), place, ' ', message),
        ),
      );
    }
    void this.editor.underline(shown);
  }
}

function withNotes(diagnostic: Diagnostic): Diagnostic {
  const notes = diagnostic.rendered.match(/(?<=^note: ).*/gm) ?? [];
  return { ...diagnostic, message: [diagnostic.message, ...notes].join('; ').slice(0, 500) };
}
