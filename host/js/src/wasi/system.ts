import type { LibrarySource } from '../libraries.js';
import { Input, type InputSource, Output } from './console.js';
import { fileCalls } from './descriptors.js';
import { Errno, SystemError } from './errno.js';
import type { Memory } from './memory.js';
import { Tree } from './tree.js';

/** What a machine may use of the world outside it. It has nothing that is not given here, but for the clock. */
export interface Options {
  /** Gets what the program writes to standard output. By default that is dropped. */
  stdout?: (text: string) => void;
  /** The same for standard error. */
  stderr?: (text: string) => void;
  /** Empty by default. A read that has to wait does not block the event loop. */
  stdin?: InputSource;
  /** The files to start with, by path. */
  files?: Readonly<Record<string, string | Uint8Array>>;
  /** The flag argv, after the program's name. */
  args?: readonly string[];
  /** What getenv/2 sees. */
  env?: Readonly<Record<string, string>>;
  /** Bounds the module's memory, in bytes, and separately the size of its files. By default the module's own limit. */
  memoryLimit?: number;
  /** Bounds the inferences of each query. By default there is no bound. */
  inferenceLimit?: number;
  /** Supplies the libraries that the module does not hold. By default they are read from this package. */
  libraries?: LibrarySource;
  /** @internal Gives the pretend clock and the fixed random bytes that the toolchain gives to a build. */
  repeatable?: boolean;
}

const defaultCapacity = 1 << 30;

/** The part of WASI preview 1 that plwasm modules import. No call blocks, and none runs the user's code. */
export class System {
  readonly files: Tree;
  readonly input: Input;

  /** For how many milliseconds the module last asked to wait. Whoever does the waiting clears it. */
  wait: number | undefined;

  /** Says whether a long built-in should give up. */
  shouldStop = () => false;

  #written: [to: 'stdout' | 'stderr', text: string][] = [];

  constructor(
    readonly options: Options,
    inherited?: Tree,
  ) {
    this.input = new Input(options.stdin ?? '');
    this.files = new Tree(options.memoryLimit ?? defaultCapacity);
    if (inherited) this.files.copy(inherited);
    for (const [path, contents] of Object.entries(options.files ?? {})) this.files.write(path, contents);
  }

  print(to: 'stdout' | 'stderr', text: string): void {
    if (this.options[to]) this.#written.push([to, text]);
  }

  /** Hands what has been printed to the user's functions, which may throw. */
  deliverOutput(): void {
    if (this.#written.length === 0) return;
    for (const [to, text] of this.#written.splice(0)) this.options[to]?.(text);
  }

  imports(memory: () => Memory): WebAssembly.Imports {
    const stdout = new Output((text) => this.print('stdout', text));
    const stderr = new Output((text) => this.print('stderr', text));
    const args = stringTable(memory, ['plwasm', ...(this.options.args ?? [])]);
    const env = stringTable(
      memory,
      Object.entries(this.options.env ?? {}).map(([name, value]) => `${name}=${value}`),
    );
    const [now, randomBytes] = this.options.repeatable ? [pretendClock(), fixedBytes] : [realClock, unpredictableBytes];
    const calls = {
      ...fileCalls(memory, this.files, [this.input, stdout, stderr]),
      args_sizes_get: args.sizes,
      args_get: args.get,
      environ_sizes_get: env.sizes,
      environ_get: env.get,
      clock_time_get: (clock: number, _precision: bigint, result: number) => memory().setU64(result, now(clock)),
      random_get: (buffer: number, size: number) => {
        const most = 1 << 16; // that crypto gives at once
        const bytes = memory().bytes(buffer, size);
        for (let at = 0; at < bytes.length; at += most) bytes.set(randomBytes(Math.min(most, bytes.length - at)), at);
      },
      sched_yield: () => (this.shouldStop() ? Errno.Interrupted : Errno.Success),
      poll_oneoff: (subscriptions: number, events: number, count: number, result: number) =>
        this.#poll(memory(), now, subscriptions, events, count, result),
      proc_exit: () => {
        throw new Error('it called proc_exit');
      },
    };
    return { wasi_snapshot_preview1: Object.fromEntries(Object.entries(calls).map(withErrno)) };
  }

  /** Reports input that is ready. Otherwise it notes the wait, and the module pauses. */
  #poll(memory: Memory, now: Clocks, subscriptions: number, events: number, count: number, result: number): Errno {
    const subscriptionSize = 48;
    const [clockKind, readKind, writeKind] = [0, 1, 2];
    const isAbsolute = 1;
    if (count === 0) return Errno.Invalid;
    let wait: number | undefined;
    for (let at = subscriptions; at < subscriptions + count * subscriptionSize; at += subscriptionSize) {
      const [kind, subject] = [memory.u32(at + 8) & 0xff, memory.u32(at + 16)];
      if (kind > writeKind) return Errno.Invalid;
      if (kind === clockKind) {
        const nanoseconds = memory.u64(at + 24) - (memory.u32(at + 40) & isAbsolute ? now(subject) : 0n);
        wait = Math.min(wait ?? Number.POSITIVE_INFINITY, Math.max(Number(nanoseconds) / 1e6, 0));
      } else if (kind !== readKind || subject !== 0 || this.input.poll()) {
        memory.setU64(events, memory.u64(at), kind << 16, 0, 0);
        memory.setU32(result, 1);
        return Errno.Success;
      }
    }
    this.wait = wait ?? 0;
    return Errno.TryAgain;
  }
}

/** Reads a clock, in nanoseconds. */
type Clocks = (clock: number) => bigint;

type Call = (...args: never[]) => unknown;

function withErrno([name, call]: [string, Call]): [string, Call] {
  const guarded: Call = (...args) => {
    try {
      return call(...args) ?? Errno.Success;
    } catch (error) {
      if (error instanceof SystemError) return error.errno;
      throw error;
    }
  };
  return [name, guarded];
}

const unpredictableBytes = (size: number) => crypto.getRandomValues(new Uint8Array(size));
const fixedBytes = (size: number) => Uint8Array.from({ length: size }, (_, i) => i + 1);

/** It starts in the year 2000, and gains a millisecond whenever it is read. */
function pretendClock(): Clocks {
  let milliseconds = Date.UTC(2000, 0);
  return () => BigInt(++milliseconds) * 1_000_000n;
}

function realClock(clock: number): bigint {
  const [realtime, monotonic, lastClock] = [0, 1, 3];
  if (clock === realtime) return BigInt(Date.now()) * 1_000_000n;
  if (clock !== monotonic) throw new SystemError(clock >>> 0 > lastClock ? Errno.Invalid : Errno.NotSupported);
  return BigInt(Math.round((performance.timeOrigin + performance.now()) * 1000)) * 1000n;
}

/** Returns the pair of calls that hands over the arguments or the environment. */
function stringTable(memory: () => Memory, strings: string[]) {
  const entries = strings.map((text) => new TextEncoder().encode(`${text}\0`));
  return {
    sizes(count: number, size: number) {
      memory().setU32(count, entries.length);
      memory().setU32(
        size,
        entries.reduce((sum, entry) => sum + entry.length, 0),
      );
    },
    get(pointers: number, text: number) {
      let at = text;
      for (const [i, entry] of entries.entries()) {
        memory().setU32(pointers + 4 * i, at);
        memory().bytes(at, entry.length).set(entry);
        at += entry.length;
      }
    },
  };
}
