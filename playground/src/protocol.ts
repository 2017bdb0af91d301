// The messages between the page and its workers. Terms travel only as text.

import type { Diagnostic } from '../../host/js/src/index.js';

export type { Diagnostic };

/** The name under which the program is loaded. */
export const programFile = 'program.pl';

export type Mode = 'run' | 'debug' | 'profile';
export type Step = 'creep' | 'skip' | 'leap' | 'retry';

/** Where a leap ends. */
export interface Marks {
  lines: number[];
  /** Predicates, each as Name or Name/Arity, with commas between them. */
  spied: string;
}

/** A machine's memory, and the compiled code that it refers to. */
export interface Checkpoint {
  state: Uint8Array;
  extensions: Extension[];
}

/** What the compiler needs of a running machine. internal/playground/compiler/batch.go describes the parts. */
export interface Batch {
  lower: Uint8Array<ArrayBuffer>;
  upper: Uint8Array<ArrayBuffer>;
  upperStart: number;
  block: number;
  blockEnd: number;
}

/** A compiled batch. The arrays are those of an image.Patch, as triples of address, mask and value. */
export interface Extension {
  module: WebAssembly.Module;
  expected: Uint32Array;
  written: Uint32Array;
  entries: Uint32Array;
  /** Where the unused part of the block starts. */
  blockRest: number;
}

export type BatchResult = Extension | 'failed';

export interface Run {
  kind: 'run';
  /** The bare runtime, which will load the source, or else a module that was built from it. */
  module: WebAssembly.Module;
  isBuilt: boolean;
  source: string;
  /** Whether to forget the database and load the program afresh. */
  reload: boolean;
  /** What a worker that had to be ended last knew. */
  checkpoint?: Checkpoint;
  query: string;
  mode: Mode;
  /** How many answers to find before waiting. */
  count: number;
}

export type Command =
  | Run
  | { kind: 'more'; count: number }
  | { kind: 'stop' }
  | { kind: 'compiled'; ticket: number; result: BatchResult }
  | { kind: 'input'; text: string | undefined }
  | { kind: 'step'; step: Step; marks: Marks };

export type Binding = [name: string, value: string];

export interface Answer {
  bindings: Binding[];
  residuals: string[];
  isAbridged: boolean;
}

export interface Cost {
  milliseconds: number;
  inferences: number;
  /** How many predicates have been compiled for being hot, and still are. */
  compiled: number;
}

export interface Port {
  name: 'call' | 'unify' | 'exit' | 'redo' | 'fail' | 'exception' | 'delay' | 'wake';
  invocation: number;
  depth: number;
  goal: string;
  /** In the program, or 0. */
  line: number;
  bindings: Binding[];
  ancestors: string[];
  sleeping: string[];
}

export interface ProfileRow {
  predicate: string;
  calls: number;
  redos: number;
  choices: number;
  callers: [predicate: string, calls: number][];
}

export interface Ending {
  outcome: 'exhausted' | 'stopped' | 'error';
  message?: string;
  cost?: Cost;
  /** Whether the next query must load the program again. */
  needsReload?: boolean;
}

export type Report =
  | { kind: 'checkpoint'; checkpoint?: Checkpoint }
  | { kind: 'hot'; ticket: number; batch: Batch }
  | { kind: 'output'; stream: 'stdout' | 'stderr' | 'note'; text: string }
  | { kind: 'answer'; answer: Answer }
  | { kind: 'suspended'; cost?: Cost }
  | { kind: 'reading' }
  | { kind: 'port'; port: Port }
  | { kind: 'profile'; rows: ProfileRow[] }
  | ({ kind: 'ended' } & Ending);

export interface Toolchain {
  runtime: Uint8Array;
  compiler: WebAssembly.Module;
}

export type Job =
  | { kind: 'check'; module: WebAssembly.Module; source: string }
  | ({ kind: 'build'; source: string } & Toolchain)
  | ({ kind: 'batch'; batch: Batch } & Toolchain);

export interface Built {
  wasm: Uint8Array<ArrayBuffer>;
  sam: string;
  wat: string;
}

export interface JobResults {
  check: Diagnostic[];
  build: Built;
  batch: BatchResult;
}

export type JobReply = { result: JobResults[keyof JobResults] } | { error: string };
