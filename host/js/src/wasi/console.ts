import { Errno, SystemError } from './errno.js';

/** Standard input: all of it, or its pieces as they come. */
export type InputSource = string | Uint8Array | AsyncIterable<string | Uint8Array>;

function toBytes(piece: string | Uint8Array): Uint8Array {
  return typeof piece === 'string' ? new TextEncoder().encode(piece) : piece;
}

/** Standard input. It asks its source for a piece only when the program wants to read. */
export class Input {
  #unread: Uint8Array = new Uint8Array(0);
  #source: AsyncIterable<string | Uint8Array> | undefined;
  #pieces: AsyncIterator<string | Uint8Array> | undefined;
  #fetching = false;
  #failed = false;

  constructor(source: InputSource) {
    if (typeof source === 'string' || source instanceof Uint8Array) this.#unread = toBytes(source);
    else this.#source = source;
  }

  /** Called when a piece or the end arrives. */
  onArrival = () => {};

  /** Says whether a read would give something or the end, and asks for a piece if not. */
  poll(): boolean {
    if (this.#unread.length > 0 || !this.#source) return true;
    if (!this.#fetching) void this.#fetch(this.#source);
    return false;
  }

  async #fetch(source: AsyncIterable<string | Uint8Array>): Promise<void> {
    this.#fetching = true;
    try {
      await null; // the source is the user's code, which must not run inside a system call
      this.#pieces ??= source[Symbol.asyncIterator]();
      const { done, value } = await this.#pieces.next();
      if (done) this.#source = undefined;
      else this.#unread = toBytes(value);
    } catch {
      this.#source = undefined;
      this.#failed = true;
    }
    this.#fetching = false;
    this.onArrival();
  }

  read(into: Uint8Array): number {
    if (this.#failed) throw new SystemError(Errno.InputOutput);
    if (!this.poll()) throw new SystemError(Errno.TryAgain);
    const taken = this.#unread.subarray(0, into.length);
    into.set(taken);
    this.#unread = this.#unread.subarray(taken.length);
    return taken.length;
  }
}

/** Standard output or error, as text. A character is never split between two pieces. */
export class Output {
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(readonly emit: (text: string) => void) {}

  write(bytes: Uint8Array): number {
    const text = this.#decoder.decode(bytes, { stream: true });
    if (text) this.emit(text);
    return bytes.length;
  }
}
