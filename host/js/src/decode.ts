import { Compound, Float, PrologString, Rational, type Term, Variable } from './term.js';
import { Tag } from './wire.js';

/** A term, and its variables in the order of their numbers. */
export interface Decoded {
  term: Term;
  variables: Variable[];
}

/**
 * Decodes bytes that need not be trusted, to any depth. If exact, floats and
 * strings get their own classes, so that the term can go back unchanged.
 */
export function decode(bytes: Uint8Array, exact: boolean): Decoded {
  return new Decoder(bytes, exact).decode();
}

// A leading U+FEFF is part of the text, not a byte-order mark.
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A compound term, or with no name a list and its tail, that still lacks parts. */
class OpenTerm {
  readonly parts: Term[] = [];

  constructor(
    readonly size: number,
    readonly name?: string,
  ) {}

  finish(): Term {
    if (this.name !== undefined) return new Compound(this.name, this.parts);
    const tail = this.parts.pop() as Term;
    if (Array.isArray(tail) && tail.length === 0) return this.parts;
    return this.parts.reduceRight((rest, element) => new Compound('.', [element, rest]), tail);
  }
}

function check(wellFormed: boolean): asserts wellFormed {
  if (!wellFormed) throw new Error('the module sent a malformed term');
}

class Decoder {
  #at = 0;
  readonly #variables: Variable[] = [];

  constructor(
    readonly bytes: Uint8Array,
    readonly exact: boolean,
  ) {}

  decode(): Decoded {
    const open: OpenTerm[] = [];
    let parent = new OpenTerm(1);
    while (open.length > 0 || parent.parts.length === 0) {
      if (parent.parts.length === parent.size) {
        const term = parent.finish();
        parent = open.pop() as OpenTerm;
        parent.parts.push(term);
        continue;
      }
      const node = this.#node();
      if (node instanceof OpenTerm) {
        open.push(parent);
        parent = node;
      } else {
        parent.parts.push(node);
      }
    }
    check(this.#at === this.bytes.length);
    return { term: parent.parts[0] as Term, variables: this.#variables };
  }

  #node(): Term | OpenTerm {
    const tag = this.#byte();
    switch (tag) {
      case Tag.Atom: {
        const name = this.#text();
        if (name === 'true' || name === 'false') return name === 'true';
        return name === '[]' ? [] : name;
      }
      case Tag.String:
        return this.exact ? new PrologString(this.#text()) : this.#text();
      case Tag.Compound:
        return new OpenTerm(this.#count(), this.#text());
      case Tag.List:
        return new OpenTerm(this.#count() + 1);
      case Tag.Var:
        return this.#variable(this.#count());
      case Tag.Float: {
        const value = new DataView(this.bytes.buffer).getFloat64(this.bytes.byteOffset + this.#skip(8), true);
        return this.exact ? new Float(value) : value;
      }
      case Tag.Rational:
        return new Rational(BigInt(this.#integer(this.#byte())), BigInt(this.#integer(this.#byte())));
      default:
        return this.#integer(tag);
    }
  }

  #variable(number: number): Variable {
    if (number === this.#variables.length) this.#variables.push(new Variable(`_${number}`));
    const variable = this.#variables[number];
    check(variable !== undefined);
    return variable;
  }

  #integer(tag: Tag): number | bigint {
    if (tag === Tag.Big) {
      const negative = this.#byte() !== 0;
      const digits = Array.from(this.#take(this.#count()), (byte) => byte.toString(16).padStart(2, '0'));
      const magnitude = BigInt(`0x0${digits.join('')}`);
      return negative ? -magnitude : magnitude;
    }
    check(tag === Tag.Int);
    const start = this.#at;
    const zigzag = this.#count();
    if (Number.isSafeInteger(zigzag)) return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
    const bits = this.bytes
      .subarray(start, this.#at)
      .reduceRight((high, byte) => (high << 7n) | BigInt(byte & 0x7f), 0n);
    const n = (bits >> 1n) ^ -(bits & 1n);
    return Number.isSafeInteger(Number(n)) ? Number(n) : n;
  }

  /** Reads a LEB128 number, which is rounded if it is not a safe integer. */
  #count(): number {
    let count = 0;
    for (let weight = 1; ; weight *= 0x80) {
      check(weight < 2 ** 64);
      const byte = this.#byte();
      count += (byte & 0x7f) * weight;
      if (byte < 0x80) return count;
    }
  }

  #text(): string {
    return utf8.decode(this.#take(this.#count()));
  }

  #byte(): number {
    return this.bytes[this.#skip(1)] as number;
  }

  #take(size: number): Uint8Array {
    return this.bytes.subarray(this.#skip(size), this.#at);
  }

  /** Passes some bytes, and returns where they start. */
  #skip(size: number): number {
    check(size <= this.bytes.length - this.#at);
    this.#at += size;
    return this.#at - size;
  }
}
