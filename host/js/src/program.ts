import { isDamaged } from './checksum.js';
import { HaltError, messageOf } from './errors.js';
import { Machine } from './machine.js';
import type { Options } from './wasi/system.js';
import { interfaceVersion, sectionName } from './wire.js';

/** Where a module is. In Node, a string that is no http, https or file URL is a path. */
export type ModuleSource = string | URL | Response | ArrayBuffer | ArrayBufferView | WebAssembly.Module;

export interface StartOptions extends Options {
  /** Stops the initialization goals or, for Program.run, the whole run. */
  signal?: AbortSignal;
}

/** A compiled module, from which any number of machines can start. */
export class Program {
  /** Post this to a worker and load it there, to share the compiled code. */
  readonly module: WebAssembly.Module;

  /** @internal */
  constructor(module: WebAssembly.Module) {
    this.module = module;
  }

  /** Returns a machine that has run the program's initialization goals. Their failure is a LoadError. */
  async create(options: StartOptions = {}): Promise<Machine> {
    const machine = await Machine.start(this.module, options);
    await machine.load('initialize', options);
    return machine;
  }

  /**
   * Runs the program as a command: its initialization goals, then its entry goals
   * or else a top level. Returns the exit status.
   */
  async run(options: StartOptions = {}): Promise<number> {
    const machine = await Machine.start(this.module, options);
    try {
      await machine.perform('command', options);
      return 0;
    } catch (error) {
      if (error instanceof HaltError) return error.status;
      throw error;
    }
  }
}

/** Compiles a module that plwasm built or, with no argument, the bare runtime. It refuses all else. */
export async function load(source: ModuleSource = new URL('./runtime.wasm', import.meta.url)): Promise<Program> {
  const module = source instanceof WebAssembly.Module ? source : await compile(await bytesOf(source));
  const [section] = WebAssembly.Module.customSections(module, sectionName);
  const [version] = new Uint8Array(section ?? new ArrayBuffer(0));
  if (version === undefined) throw new Error('not a plwasm module: it is WebAssembly, but plwasm did not build it');
  if (version !== interfaceVersion) {
    throw new Error(
      `the module's interface has version ${version}, and this host knows only version ${interfaceVersion}`,
    );
  }
  return new Program(module);
}

async function bytesOf(source: ModuleSource): Promise<BufferSource> {
  if (typeof source === 'string' || source instanceof URL) {
    // Asking Node for the module at run time keeps it out of sight of bundlers and browsers.
    const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
    if (!files || /^(https?|data|blob):/i.test(String(source))) return bytesOf(await fetch(source));
    return files.readFile(/^file:/i.test(String(source)) ? new URL(source) : source) as Promise<BufferSource>;
  }
  if (!(source instanceof Response)) return source as BufferSource;
  if (!source.ok) throw new Error(`could not fetch ${source.url}: status ${source.status}`);
  return source.arrayBuffer();
}

async function compile(bytes: BufferSource): Promise<WebAssembly.Module> {
  if (isDamaged(bytes)) throw new Error('the module is damaged or cut short: it does not match its checksum');
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new Error(`not a plwasm module, or one that this engine cannot run: ${messageOf(cause)}`, { cause });
  }
}
