// Editing commands, completion, documentation on hover and underlined diagnostics.

import { autocompletion, type Completion, type CompletionContext } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentService, indentUnit } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { activateHover, type EditorView, hoverTooltip, keymap, type Tooltip } from '@codemirror/view';
import type { Diagnostic } from '../protocol.js';
import { describe, manual } from './manual.js';
import { tokens } from './tokens.js';

function tokenAt(state: EditorState, position: number) {
  for (const token of tokens(state.doc.toString())) {
    if (token.from <= position && position < token.to) return { ...token, text: state.sliceDoc(token.from, token.to) };
  }
  return undefined;
}

async function complete({ state, pos, explicit }: CompletionContext) {
  const token = tokenAt(state, pos - 1);
  const isName = token && ['head', 'functor', 'atom', 'variable'].includes(token.kind);
  if (!explicit && (!isName || token.text.length < 2)) return null;
  const options = new Map<string, Completion>();
  for (const [label, entries] of await manual()) {
    if (/^[a-z]/.test(label)) options.set(label, { label, info: () => describe(entries) });
  }
  for (const { kind, from, to } of tokens(state.doc.toString())) {
    const label = state.sliceDoc(from, to);
    if (from !== token?.from && (kind === 'head' || kind === 'variable')) options.set(label, { label, boost: 1 });
  }
  return { from: isName ? token.from : pos, options: [...options.values()], validFor: /^[\p{L}\p{N}_]*$/u };
}

async function documentation({ state }: EditorView, position: number, side: number): Promise<Tooltip | null> {
  const token = tokenAt(state, side < 0 ? position - 1 : position);
  const entries = token && token.kind !== 'head' && token.text !== '.' && (await manual()).get(token.text);
  return entries ? { pos: token.from, end: token.to, above: true, create: () => ({ dom: describe(entries) }) } : null;
}

function showDocumentation(view: EditorView): true {
  activateHover(view, view.state.selection.main.head, 1);
  return true;
}

/** A clause's body is indented, and what follows its full stop is not. */
const indentation = indentService.of((context, position) => {
  const above = context.lineAt(position, -1).text.trimEnd();
  if (above.endsWith('.')) return 0;
  return /(:-|-->)$/.test(above) ? context.unit : context.lineIndent(position, -1);
});

export const extension = [
  history(),
  bracketMatching(),
  indentation,
  indentUnit.of('    '),
  EditorState.languageData.of(() => [{ commentTokens: { line: '%' } }]),
  autocompletion({ override: [complete], icons: false }),
  hoverTooltip(documentation, { hideOnChange: true }),
  keymap.of([{ key: 'F1', run: showDocumentation }, ...defaultKeymap, ...historyKeymap]),
];

export function underline(view: EditorView, diagnostics: Diagnostic[]): void {
  const { state } = view;
  const placed = diagnostics.filter(({ line }) => line > 0 && line <= state.doc.lines);
  const marks = placed.map(({ line: number, column, severity, message }) => {
    const line = state.doc.line(number);
    const from = Math.min(line.from + [...line.text].slice(0, Math.max(column - 1, 0)).join('').length, line.to);
    return { from, to: state.wordAt(from)?.to ?? Math.min(from + 1, line.to), severity, message };
  });
  view.dispatch(setDiagnostics(state, marks));
}
