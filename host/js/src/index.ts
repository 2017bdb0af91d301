export { type Diagnostic, HaltError, LimitError, LoadError, PrologError, TrapError } from './errors.js';
export type { ForeignContext, ForeignFunction, ForeignOptions } from './foreign.js';
export { type Answer, type ConsultOptions, type Machine, residuals, type Vars } from './machine.js';
export { load, type ModuleSource, type Program, type StartOptions } from './program.js';
export type { QueryOptions } from './query.js';
export { Compound, Float, PrologString, Rational, type Term, termText, type Value, Variable } from './term.js';
export type { InputSource } from './wasi/console.js';
export type { Options } from './wasi/system.js';
export type { Files } from './wasi/tree.js';
