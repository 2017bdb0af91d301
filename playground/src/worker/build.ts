// The jobs of the compiler, which is Go built for WASI.

import { World } from '../../../host/js/src/guest.js';
import { HaltError } from '../../../host/js/src/index.js';
import { Errno } from '../../../host/js/src/wasi/errno.js';
import { Memory } from '../../../host/js/src/wasi/memory.js';
import { System } from '../../../host/js/src/wasi/system.js';
import { type BatchResult, type Built, type Job, programFile } from '../protocol.js';
import { startMachine } from './load.js';

/** Builds a module as plwasm.Build does: the runtime loads the program, and the compiler links the snapshot. */
export async function build({ source, runtime, compiler }: Job & { kind: 'build' }): Promise<Built> {
  const snapshot = await snapshotOf(await WebAssembly.compile(runtime.slice()), source);
  const files = await runCommand(compiler, { 'runtime.wasm': runtime, snapshot });
  return {
    wasm: files.read('program.wasm').slice(),
    sam: files.readText('program.sam'),
    wat: files.readText('program.wat'),
  };
}

export async function compileBatch({ batch, runtime, compiler }: Job & { kind: 'batch' }): Promise<BatchResult> {
  const { lower, upper, upperStart, block, blockEnd } = batch;
  const args = [upperStart, block, blockEnd].map(String);
  const files = await runCommand(compiler, { 'runtime.wasm': runtime, lower, upper }, args);
  const wasm = files.read('extension.wasm').slice();
  const triples = (name: string) => new Uint32Array(files.read(name).slice().buffer);
  return {
    module: await WebAssembly.compile(wasm),
    expected: triples('expected'),
    written: triples('written'),
    entries: triples('entries'),
    blockRest: Number(files.readText('block-rest')),
  };
}

/** What the toolchain calls the working directory of any build: see wasi.Disguise. */
const buildFolder = `/plwasm-build/0${'/%'.repeat(12)}`;

/** Every message leaves its trace in memory, so these are the very ones that the toolchain sends. */
async function snapshotOf(module: WebAssembly.Module, source: string): Promise<Uint8Array> {
  let errors = '';
  const stderr = (text: string) => {
    errors = (errors + text).slice(0, 2000);
  };
  const machine = await startMachine(module, source, {
    memoryLimit: undefined,
    repeatable: true,
    env: { PWD: buildFolder },
    files: { [`${buildFolder}/${programFile}`]: source },
    stderr,
  });
  await machine.load('initialize', {});
  const vars = { _Files: [programFile], _Goals: [], _ISO: false };
  const loaded = await machine.once("'$load_command'(_Files, _ISO, _Goals, Errors)", vars);
  if (loaded?.Errors !== 0) throw new Error(`The program has errors.\n${errors}`);
  await machine.once("'$prepare_snapshot'");
  machine.snapshot(World.Same); // the toolchain takes a copy here, for its checker
  await machine.once("'$finish_build'");
  return machine.snapshot(World.New);
}

async function runCommand(command: WebAssembly.Module, files: Record<string, Uint8Array>, args: string[] = []) {
  let complaint = '';
  const system = new System({ files, args, stderr: (text) => (complaint += text) });
  const imports = {
    // Go asks for more calls than a plwasm module does, and does without them.
    ...Object.fromEntries(WebAssembly.Module.imports(command).map(({ name }) => [name, () => Errno.NotSupported])),
    ...system.imports(() => memory).wasi_snapshot_preview1,
    proc_exit(status: number) {
      throw new HaltError(status);
    },
  };
  const { exports } = await WebAssembly.instantiate(command, { wasi_snapshot_preview1: imports });
  const memory: Memory = new Memory(exports.memory as WebAssembly.Memory);
  try {
    (exports._start as () => void)();
  } catch (error) {
    system.deliverOutput();
    if (!(error instanceof HaltError && error.status === 0))
      throw new Error(`The compiler failed: ${complaint || error}`);
  }
  return system.files;
}
