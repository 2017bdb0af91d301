import { Compound, type Diagnostic, type Options, type Value } from '../../../host/js/src/index.js';
import { Machine } from '../../../host/js/src/machine.js';
import { library } from '../assets.js';
import { programFile } from '../protocol.js';

/** Low enough that endless recursion ends in an error before a phone ends the page. */
const memoryLimit = 256 << 20;

/** Starts a machine whose one file is the program, which it has yet to load. */
export function startMachine(module: WebAssembly.Module, source: string, options: Options = {}, state?: Uint8Array) {
  const defaults = { memoryLimit, files: { [programFile]: source }, libraries: library };
  return Machine.start(module, { ...defaults, ...options }, undefined, state);
}

/** Runs a goal for the sake of its effects and its diagnostics. */
export async function diagnose(machine: Machine, goal: Value, signal?: AbortSignal): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  await machine.perform(new Compound('goal', [goal, []]), { signal }, diagnostics);
  return diagnostics;
}

export const loadProgram = new Compound('$load_program', [[programFile], null]);

/** Gives what `plwasm check` would. */
export async function check(module: WebAssembly.Module, source: string): Promise<Diagnostic[]> {
  const machine = await startMachine(module, source);
  return diagnose(machine, new Compound('check_files', [[programFile]]));
}
