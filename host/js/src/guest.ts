import { type Decoded, decode } from './decode.js';
import { LimitError, TrapError } from './errors.js';
import { Memory } from './wasi/memory.js';
import type { System } from './wasi/system.js';
import type { Reason, Reply, Request } from './wire.js';

interface Exports {
  memory: WebAssembly.Memory;
  plwasm_start(pages: number, sameHost: number): number;
  plwasm_stop(sameHost: number): number;
  plwasm_reserve(size: number): number;
  plwasm_resume(request: Request, length: number): Reply;
  plwasm_interrupt(reason: Reason): number;
}

const pageSize = 65536;
const maxPages = 65536;

/** Whether a machine that starts or stops goes on with the streams that it has. */
export enum World {
  New,
  Same,
}

/** The offsets of the mailbox's fields. */
enum Mailbox {
  Address = 0,
  Length = 4,
  Room = 8,
}

/** An instance of a module, driven as docs/module-interface.md describes. It trusts nothing that the module says. */
export class Guest {
  /** Once the guest does no more work, the reason stands in for the instance, whose memory is then free. */
  #instance: { exports: Exports; memory: Memory } | Error = new Error('the machine has not started');
  #mailbox = 0;

  /** Is called when a busy machine has paused, and nothing else wants its attention. */
  onPause: (() => void) | undefined;

  constructor(readonly system: System) {}

  /** Starts the guest as the module was built, or from the snapshot of another. */
  async start(module: WebAssembly.Module, snapshot?: Uint8Array): Promise<void> {
    const instance = await WebAssembly.instantiate(
      module,
      this.system.imports(() => memory),
    );
    const exports = instance.exports as unknown as Exports;
    if (!(exports.memory instanceof WebAssembly.Memory)) throw new TrapError('it exports no memory');
    const memory: Memory = new Memory(exports.memory);
    const needed = Math.max(exports.memory.buffer.byteLength, snapshot?.length ?? 0);
    if (needed > (this.system.options.memoryLimit ?? needed)) throw new LimitError('memory');
    if (snapshot) {
      exports.memory.grow(Math.ceil((needed - exports.memory.buffer.byteLength) / pageSize));
      memory.bytes(0, snapshot.length).set(snapshot);
    }
    this.#instance = { exports, memory };
    this.#begin(World.New);
  }

  /** Why the guest does no more work, if it does not. */
  get refusal(): Error | undefined {
    return this.#instance instanceof Error ? this.#instance : undefined;
  }

  /** Makes the guest refuse all further work, and returns the first reason that it was given. */
  refuse(reason: Error): Error {
    this.#instance = this.refusal ?? reason;
    return this.#instance;
  }

  /** Drops all queries, with no cleanup handlers, and keeps the database. */
  restart(): void {
    this.use((exports) => exports.plwasm_stop(World.Same));
    this.#begin(World.Same);
  }

  /** Is restart, but also returns the machine's whole state. */
  snapshot(world = World.Same): Uint8Array {
    const state = this.use((exports, memory) => memory.bytes(0, exports.plwasm_stop(world)).slice());
    this.#begin(world);
    if (state.length === 0) throw new LimitError('memory');
    return state;
  }

  /** Flushes what the program has written to files. The guest must not run again. */
  flush(): void {
    this.use((exports) => exports.plwasm_stop(World.New));
  }

  /** Puts a message in the mailbox, and says whether there was room. */
  post(message: Uint8Array): boolean {
    return this.use((exports, memory) => {
      const fits = message.length <= memory.u32(this.#mailbox + Mailbox.Room);
      if (!fits && !exports.plwasm_reserve(message.length)) return false;
      memory.bytes(memory.u32(this.#mailbox + Mailbox.Address), message.length).set(message);
      return true;
    });
  }

  /** Reads the message in the mailbox. */
  collect(exact: boolean): Decoded {
    return this.use((_, memory) => {
      const address = memory.u32(this.#mailbox + Mailbox.Address);
      return decode(memory.bytes(address, memory.u32(this.#mailbox + Mailbox.Length)), exact);
    });
  }

  resume(request: Request, length: number): Reply {
    return this.use((exports) => exports.plwasm_resume(request, length));
  }

  /** Breaks into a paused machine, and says whether it could. */
  interrupt(reason: Reason): boolean {
    return this.use((exports) => exports.plwasm_interrupt(reason)) !== 0;
  }

  #begin(world: World): void {
    const pages = Math.min(Math.floor((this.system.options.memoryLimit ?? 0) / pageSize), maxPages);
    this.#mailbox = this.use((exports) => exports.plwasm_start(pages, world));
    if (this.#mailbox === 0) throw this.refuse(new LimitError('memory'));
  }

  /** Lends the instance to an action. If that throws, the guest does no more work. */
  use<Result>(action: (exports: Exports, memory: Memory) => Result): Result {
    if (this.#instance instanceof Error) throw this.#instance;
    try {
      return action(this.#instance.exports, this.#instance.memory);
    } catch (cause) {
      throw this.refuse(new TrapError(cause));
    }
  }
}
