// Has the hot predicates of a running machine compiled, as internal/tier does for Go. The compiler
// is in another worker, so it gets a copy of memory. All that knows the machine's records is there,
// and the module itself says when a batch is due.

import type { Guest } from '../../../host/js/src/guest.js';
import type { Memory } from '../../../host/js/src/wasi/memory.js';
import type { Batch, BatchResult, Extension } from '../protocol.js';

/** The exports of internal/rtwasm/kernel/linking/tier.go. */
interface Kernel extends WebAssembly.Exports {
  Sample(fixedCost: number): number;
  Bounds(): [stacks: number, stacksEnd: number, top: number];
  Allocate(size: number): number;
}

/** What any batch costs here, as the weight of clauses that take as long to compile. A short query fetches no compiler. */
const fixedCost = 400;

/** The data of all of a machine's batches. It lasts about as long as the spare table slots do. */
const blockSize = 1 << 20;

/** Watches one guest of the bare runtime. Whatever keeps a batch from being compiled only ends the tiering. */
export class Tier {
  isSuspended = false;

  #hasEnded = false;
  #job: { result?: BatchResult } | undefined;
  #block = 0;
  #blockEnd = 0;

  /** `extensions` are those that the guest's memory already refers to. The list grows. */
  constructor(
    readonly guest: Guest,
    readonly extensions: Extension[],
    readonly compile: (batch: Batch, receive: (result: BatchResult) => void) => void,
  ) {
    for (const extension of extensions) this.#use((kernel) => join(kernel, extension));
    guest.onPause = () => this.#use((kernel, memory) => this.#paused(kernel, memory));
  }

  countCompiled(): number {
    return this.#use((_, memory) => this.extensions.reduce((sum, { entries }) => sum + countHeld(memory, entries), 0));
  }

  #use<Result>(action: (kernel: Kernel, memory: Memory) => Result): Result {
    return this.guest.use((exports, memory) => action(exports as unknown as Kernel, memory));
  }

  #paused(kernel: Kernel, memory: Memory): void {
    if (this.isSuspended) return;
    if (this.#job?.result) {
      this.#finish(kernel, memory, this.#job.result);
    } else if (!this.#job && !this.#hasEnded && kernel.Sample(fixedCost) !== 0) {
      this.#start(kernel, memory);
    }
  }

  #start(kernel: Kernel, memory: Memory): void {
    if (this.#block === 0) {
      this.#block = kernel.Allocate(blockSize);
      this.#blockEnd = this.#block + blockSize;
    }
    const [stacks, upperStart, top] = kernel.Bounds();
    this.#attempt(() => {
      if (this.#block === 0) throw new RangeError('memory is short');
      const lower = memory.bytes(0, stacks).slice();
      const upper = memory.bytes(upperStart, top - upperStart).slice();
      this.compile({ lower, upper, upperStart, block: this.#block, blockEnd: this.#blockEnd }, (result) => {
        this.#job = { result };
      });
      this.#job = {};
    });
  }

  #finish(kernel: Kernel, memory: Memory, result: BatchResult): void {
    this.#job = undefined;
    if (result === 'failed') {
      this.#hasEnded = true;
    } else if (holds(memory, result.expected) && this.#attempt(() => join(kernel, result))) {
      write(memory, result.written);
      this.extensions.push(result);
      this.#block = result.blockRest;
    }
  }

  /** Does something that leaves the machine sound if it throws, and says whether it went well. */
  #attempt(action: () => void): boolean {
    try {
      action();
      return true;
    } catch {
      this.#hasEnded = true;
      return false;
    }
  }
}

/** An extension puts its functions in the table that it imports. */
function join(base: Kernel, { module }: Extension): void {
  new WebAssembly.Instance(module, { base });
}

function* bitsOf(triples: Uint32Array): Generator<[address: number, mask: number, value: number]> {
  for (let i = 0; i < triples.length; i += 3) yield [triples[i] ?? 0, triples[i + 1] ?? 0, triples[i + 2] ?? 0];
}

function countHeld(memory: Memory, triples: Uint32Array): number {
  return [...bitsOf(triples)].filter(([address, mask, value]) => (memory.u32(address) & mask) >>> 0 === value).length;
}

function holds(memory: Memory, triples: Uint32Array): boolean {
  return 3 * countHeld(memory, triples) === triples.length;
}

function write(memory: Memory, triples: Uint32Array): void {
  for (const [address, mask, value] of bitsOf(triples)) memory.setU32(address, (memory.u32(address) & ~mask) | value);
}
