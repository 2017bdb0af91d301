import { Compound, Float, PrologString, Rational, type Value, Variable, type Visitor, walk } from './term.js';
import { Tag } from './wire.js';

/** Encodes a value. The known variables are those of the message that it answers. */
export function encode(value: Value, known: readonly Variable[] = []): Uint8Array {
  const encoder = new Encoder(known);
  walk(value, encoder);
  return encoder.result();
}

const utf8 = new TextEncoder();
const floatBits = new DataView(new ArrayBuffer(8));

// Doubling an integer of up to this size, as the zigzag form does, is exact in a number.
const quickInteger = 2 ** 51;

class Encoder implements Visitor {
  #bytes = new Uint8Array(64);
  #length = 0;
  readonly #numbers: Map<Variable, number>;

  constructor(known: readonly Variable[]) {
    this.#numbers = new Map(known.map((variable, number) => [variable, number]));
  }

  result(): Uint8Array {
    return this.#length === this.#bytes.length ? this.#bytes : this.#bytes.slice(0, this.#length);
  }

  leaf(term: Parameters<Visitor['leaf']>[0]): void {
    if (typeof term === 'string') {
      this.#byte(Tag.Atom);
      this.#text(term);
    } else if (term instanceof PrologString) {
      this.#byte(Tag.String);
      this.#text(term.text);
    } else if (term instanceof Variable) {
      const number = this.#numbers.get(term) ?? this.#numbers.size;
      this.#numbers.set(term, number);
      this.#byte(Tag.Var);
      this.#count(number);
    } else if (term instanceof Float) {
      floatBits.setFloat64(0, term.value, true);
      this.#byte(Tag.Float);
      this.#append(new Uint8Array(floatBits.buffer));
    } else if (term instanceof Rational) {
      this.#byte(Tag.Rational);
      this.#integer(term.numerator);
      this.#integer(term.denominator);
    } else {
      this.#integer(term);
    }
  }

  enter(term: readonly Value[] | Compound<Value>): void {
    if (term instanceof Compound) {
      this.#byte(Tag.Compound);
      this.#count(term.args.length);
      this.#text(term.name);
    } else if (term.length > 0) {
      this.#byte(Tag.List);
      this.#count(term.length);
    }
  }

  leave(term: readonly Value[] | Compound<Value>): void {
    if (Array.isArray(term)) this.leaf('[]');
  }

  #integer(n: number | bigint): void {
    if (n > -quickInteger && n < quickInteger) {
      this.#byte(Tag.Int);
      this.#count(n < 0 ? -2 * Number(n) - 1 : 2 * Number(n));
      return;
    }
    const digits = (n < 0 ? -n : n).toString(16);
    const pairs = (digits.length % 2 ? `0${digits}` : digits).match(/../g) ?? [];
    this.#byte(Tag.Big);
    this.#byte(n < 0 ? 1 : 0);
    this.#count(pairs.length);
    for (const pair of pairs) this.#byte(Number.parseInt(pair, 16));
  }

  #text(text: string): void {
    // Most text is a short name, for which a loop is far quicker than the TextEncoder.
    if (text.length < 32 && /^[ -~]*$/.test(text)) {
      this.#count(text.length);
      for (let i = 0; i < text.length; i++) this.#byte(text.charCodeAt(i));
      return;
    }
    const bytes = utf8.encode(text);
    this.#count(bytes.length);
    this.#append(bytes);
  }

  #count(n: number): void {
    let rest = n;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.#byte((rest % 0x80) | 0x80);
    this.#byte(rest);
  }

  #byte(byte: number): void {
    this.#reserve(1);
    this.#bytes[this.#length++] = byte;
  }

  #append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #reserve(extra: number): void {
    if (this.#length + extra <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * this.#length + extra);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
