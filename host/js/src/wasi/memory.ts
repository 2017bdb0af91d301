const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A module's memory. Addresses are as Wasm passes them, so perhaps negative. One out of range throws a RangeError. */
export class Memory {
  #view: DataView;

  constructor(readonly wasm: WebAssembly.Memory) {
    this.#view = new DataView(wasm.buffer);
  }

  get #current(): DataView {
    if (this.#view.buffer !== this.wasm.buffer) this.#view = new DataView(this.wasm.buffer);
    return this.#view;
  }

  /** Returns a view, which is valid until the module next runs. */
  bytes(address: number, size: number): Uint8Array {
    return new Uint8Array(this.wasm.buffer, address >>> 0, size >>> 0);
  }

  text(address: number, size: number): string {
    return utf8.decode(this.bytes(address, size));
  }

  u32(address: number): number {
    return this.#current.getUint32(address >>> 0, true);
  }

  u64(address: number): bigint {
    return this.#current.getBigUint64(address >>> 0, true);
  }

  setU32(address: number, value: number): void {
    this.#current.setUint32(address >>> 0, value, true);
  }

  /** Stores a row of 64-bit fields. */
  setU64(address: number, ...values: (number | bigint)[]): void {
    for (const [i, value] of values.entries()) this.#current.setBigUint64((address >>> 0) + 8 * i, BigInt(value), true);
  }
}
