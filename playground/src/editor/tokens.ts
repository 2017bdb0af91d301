// Prolog's tokens, as far as colour needs them.

export type TokenKind =
  'comment' | 'string' | 'number' | 'variable' | 'head' | 'functor' | 'atom' | 'control' | 'other';

export interface Token {
  kind: TokenKind;
  from: number;
  to: number;
}

const patterns: [TokenKind, RegExp][] = [
  ['comment', /%.*|\/\*[\s\S]*?(?:\*\/|$)/],
  ['number', /0'(?:\\.|''|.)|\d+'\w+|0[xob][\da-fA-F]+|\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?/],
  ['string', /"(?:\\[\s\S]|[^"\\\n])*"?|'(?:\\[\s\S]|[^'\\\n])*'?|`(?:\\[\s\S]|[^`\\\n])*`?/],
  ['variable', /[\p{Lu}_][\p{L}\p{N}_]*/u],
  ['atom', /\p{L}[\p{L}\p{N}_]*/u],
  ['other', /[-+*/\\^<>=~:.?@#$&]+|\S/u],
];

const anyToken = new RegExp(patterns.map(([, pattern]) => `(${pattern.source})`).join('|'), 'gu');
const controls = new Set([':-', '-->', '?-', '->', '*->', '=>', ';', '!', '\\+']);

export function* tokens(text: string): Generator<Token> {
  let startsClause = true;
  for (const match of text.matchAll(anyToken)) {
    const [word] = match;
    const to = match.index + word.length;
    let [kind = 'other'] = patterns.find((_, i) => match[i + 1] !== undefined) ?? [];
    if (kind === 'atom' && startsClause) kind = 'head';
    else if (kind === 'atom' && text[to] === '(') kind = 'functor';
    else if (kind === 'other' && controls.has(word)) kind = 'control';
    if (kind !== 'comment') startsClause = word === '.';
    yield { kind, from: match.index, to };
  }
}
