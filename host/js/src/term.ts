/** A Prolog term as it comes out of a machine. A string is the text of an atom or of a Prolog string. */
export type Term = string | boolean | number | bigint | Term[] | Compound | Variable | Rational | Float | PrologString;

/** What can go into a machine. A string is an atom, null a fresh variable, and an object a list of Key-Value. */
export type Value =
  Term | null | readonly Value[] | Compound<Value> | ReadonlyMap<Value, Value> | { readonly [key: string]: Value };

/** A term with arguments. A list that does not end in [] is a chain of these, named ".". */
export class Compound<Argument = Term> {
  readonly name: string;
  readonly args: Argument[];

  constructor(name: string, args: Argument[]) {
    this.name = name;
    this.args = args;
  }

  toString(): string {
    return termText(this as Compound<Value>);
  }

  toJSON() {
    return { functor: this.name, args: this.args };
  }
}

let variablesMade = 0;

/** An unbound variable. Two occurrences are the same variable when they are the same object. */
export class Variable {
  /** Used only for printing. */
  readonly name: string;

  constructor(name = `_G${variablesMade++}`) {
    this.name = name;
  }

  toString(): string {
    return this.name;
  }

  toJSON() {
    return { var: this.name };
  }
}

/** A rational number. One that comes out of a machine is in lowest terms, and is not an integer. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator: bigint) {
    if (denominator === 0n) throw new RangeError('the denominator of a rational cannot be 0');
    const sign = denominator < 0n ? -1n : 1n;
    this.numerator = sign * numerator;
    this.denominator = sign * denominator;
  }

  toString(): string {
    return `${this.numerator}r${this.denominator}`;
  }

  toJSON() {
    return { rational: String(this) };
  }
}

/** A float, even when its value is whole: 1 goes in as an integer, and new Float(1) as 1.0. */
export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }

  valueOf(): number {
    return this.value;
  }

  toString(): string {
    if (Number.isNaN(this.value)) return '1.5NaN';
    if (!Number.isFinite(this.value)) return `${Math.sign(this.value)}.0Inf`;
    return Object.is(this.value, -0) ? '-0.0' : String(this.value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
  }

  toJSON() {
    return Number.isFinite(this.value) ? this.value : { float: String(this) };
  }
}

/** A Prolog string, as opposed to an atom. */
export class PrologString {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  toJSON() {
    return this.text;
  }
}

/** Returns the arguments of a compound term that has this name. */
export function argsOf(term: Term | undefined, name: string): Term[] {
  return term instanceof Compound && term.name === name ? term.args : [];
}

export function compound(name: string, ...args: Value[]): Compound<Value> {
  return new Compound(name, args);
}

type Leaf = string | bigint | number | Variable | Rational | Float | PrologString;

/** A value whose outermost layer is a term. A number in it is a safe integer. */
type Root = Leaf | readonly Value[] | Compound<Value>;

/** What {@link walk} tells of a term, from left to right. */
export interface Visitor {
  leaf(term: Leaf): void;
  enter(term: readonly Value[] | Compound<Value>): void;
  leave(term: readonly Value[] | Compound<Value>): void;
}

/** Goes through the term that a value stands for, to any depth. Throws a TypeError if it stands for none. */
export function walk(value: Value, visitor: Visitor): void {
  const open: { source: Value; root: readonly Value[] | Compound<Value>; parts: readonly Value[]; done: number }[] = [];
  const ancestors = new Set<Value>();
  const visit = (source: Value) => {
    const root = rootOf(source);
    if (!hasParts(root)) return visitor.leaf(root);
    if (ancestors.has(source)) throw new TypeError('a value that contains itself cannot be a Prolog term');
    ancestors.add(source);
    open.push({ source, root, parts: root instanceof Compound ? root.args : root, done: 0 });
    visitor.enter(root);
  };
  visit(value);
  for (let parent = open.at(-1); parent; parent = open.at(-1)) {
    if (parent.done < parent.parts.length) {
      visit(parent.parts[parent.done++] as Value);
    } else {
      open.pop();
      ancestors.delete(parent.source);
      visitor.leave(parent.root);
    }
  }
}

function hasParts(root: Root): root is readonly Value[] | Compound<Value> {
  return Array.isArray(root) || root instanceof Compound;
}

const termClasses = [Compound, Variable, Rational, Float, PrologString];

function rootOf(value: Value): Root {
  switch (typeof value) {
    case 'string':
    case 'bigint':
      return value;
    case 'number':
      return Number.isSafeInteger(value) ? value : new Float(value);
    case 'boolean':
      return String(value);
    case 'object':
      break;
    default:
      throw new TypeError(`a value of type ${typeof value} cannot be a Prolog term`);
  }
  if (value === null) return new Variable();
  if (Array.isArray(value) || termClasses.some((kind) => value instanceof kind)) return value as Root;
  if (value instanceof Map) return Array.from(value, toPair);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return Object.entries(value).map(toPair);
  throw new TypeError(`an instance of ${prototype.constructor?.name} cannot be a Prolog term`);
}

function toPair(entry: [Value, Value]): Compound<Value> {
  return new Compound('-', entry);
}

/** Returns Prolog text that reads back as the term that a value stands for. It uses no operators. */
export function termText(value: Value): string {
  let text = '';
  let separator = '';
  walk(value, {
    leaf(term) {
      text += separator + leafText(term);
      separator = ',';
    },
    enter(term) {
      text += separator + (term instanceof Compound ? `${leafText(term.name)}(` : '[');
      separator = '';
    },
    leave(term) {
      text += term instanceof Compound ? ')' : ']';
      separator = ',';
    },
  });
  return text;
}

function leafText(term: Leaf): string {
  if (typeof term === 'string') return /^[a-z]\w*$/.test(term) ? term : quote(term, "'");
  return term instanceof PrologString ? quote(term.text, '"') : String(term);
}

function quote(text: string, mark: string): string {
  const escaped = text.replace(/['"\\\p{Cc}]/gu, (c) => {
    if (c === mark || c === '\\') return `\\${c}`;
    if (c === "'" || c === '"') return c;
    return c === '\n' ? '\\n' : `\\x${c.charCodeAt(0).toString(16)}\\`;
  });
  return mark + escaped + mark;
}
