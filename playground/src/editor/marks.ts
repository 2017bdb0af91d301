// What the editor draws over the text: colours, breakpoints and the debugger's line.

import { type EditorState, RangeSet, RangeSetBuilder, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutterLineClass } from '@codemirror/view';
import { tokens } from './tokens.js';

/** The text is scanned afresh at each change, which is quick up to this length. The rest stays plain. */
const colouredLength = 200_000;

export const colours = EditorView.decorations.compute(['doc'], (state) => {
  const builder = new RangeSetBuilder<Decoration>();
  for (const { kind, from, to } of tokens(state.sliceDoc(0, colouredLength))) {
    if (kind !== 'other' && kind !== 'atom') builder.add(from, to, Decoration.mark({ class: `token-${kind}` }));
  }
  return builder.finish();
});

const breakpoint = new (class extends GutterMarker {
  override elementClass = 'breakpoint';
})();

/** Its value is the start of a line. */
export const toggleBreakpoint = StateEffect.define<number>();

export const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(before, { changes, effects, newDoc }) {
    const starts = new Set(positions(before.map(changes)).map((position) => newDoc.lineAt(position).from));
    for (const effect of effects)
      if (effect.is(toggleBreakpoint) && !starts.delete(effect.value)) starts.add(effect.value);
    return RangeSet.of(
      [...starts].map((start) => breakpoint.range(start)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

function positions(markers: RangeSet<GutterMarker>): number[] {
  const found = [];
  for (const cursor = markers.iter(); cursor.value; cursor.next()) found.push(cursor.from);
  return found;
}

export function breakpointLines(state: EditorState): number[] {
  return positions(state.field(breakpoints)).map((position) => state.doc.lineAt(position).number);
}

export const markLine = StateEffect.define<{ start: number; port: string } | undefined>();

export const currentLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { docChanged, effects }) {
    const effect = effects.findLast((effect) => effect.is(markLine));
    if (!effect) return docChanged ? Decoration.none : before;
    if (!effect.value) return Decoration.none;
    return Decoration.set(Decoration.line({ class: `current-line ${effect.value.port}` }).range(effect.value.start));
  },
  provide: (field) => EditorView.decorations.from(field),
});
