import { decode } from './decode.js';
import { encode } from './encode.js';
import { type Diagnostic, LoadError } from './errors.js';
import type { ForeignFunction, ForeignOptions } from './foreign.js';
import { Guest, type World } from './guest.js';
import { Query, type QueryOptions, type Shared } from './query.js';
import { argsOf, compound, PrologString, type Term, type Value } from './term.js';
import { Turns } from './turns.js';
import { type Options, System } from './wasi/system.js';
import type { Files, Tree } from './wasi/tree.js';

/** Values for the variables of a query, by name. They travel as terms, and never become part of its text. */
export type Vars = Readonly<Record<string, Value>>;

/** The values of a query's variables, but for those whose names start with an underscore. */
export type Answer = Record<string, Term>;

export interface ConsultOptions {
  /** What diagnostics call the text. Text consulted again under one name replaces what was there. */
  name?: string;
  signal?: AbortSignal;
}

/**
 * A running program with a database of its own.
 *
 * Queries nest: a foreign predicate, or the body of a loop over answers, may run
 * others. An outer query goes on only when those have ended.
 */
export class Machine {
  readonly #module: WebAssembly.Module;
  readonly #shared: Shared;
  #unnamedTexts = 0;

  private constructor(module: WebAssembly.Module, guest: Guest) {
    this.#module = module;
    this.#shared = { guest, turns: new Turns(), predicates: new Map(), events: [] };
  }

  /** @internal */
  static async start(module: WebAssembly.Module, options: Options, files?: Tree, state?: Uint8Array): Promise<Machine> {
    for (const limit of ['memoryLimit', 'inferenceLimit'] as const) {
      const value = options[limit] ?? 1;
      if (!Number.isSafeInteger(value) || value < 1)
        throw new RangeError(`${limit} must be a positive integer, not ${value}`);
    }
    const guest = new Guest(new System(options, files));
    await guest.start(module, state);
    return new Machine(module, guest);
  }

  /** @internal */
  get guest(): Guest {
    return this.#shared.guest;
  }

  get files(): Files {
    return this.#shared.guest.system.files;
  }

  /**
   * Gives the answers to a goal, each computed on demand. Leaving the loop early
   * cuts the goal. The final dot is optional. An uncaught exception is a PrologError.
   */
  async *query(goal: string, vars: Vars = {}, options: QueryOptions = {}): AsyncGenerator<Answer, void, undefined> {
    const task = textTask(goal, vars);
    if (this.#shared.events.length > 0) await this.#runEvents(options);
    const query = new Query(this.#shared, options);
    try {
      for (let bindings = await query.first(task, 'all'); bindings !== undefined; bindings = await query.next()) {
        yield answerOf(bindings);
      }
    } finally {
      await query.close();
    }
  }

  /** Returns the first answer to a goal, or undefined if it has none. */
  async once(goal: string, vars: Vars = {}, options: QueryOptions = {}): Promise<Answer | undefined> {
    const bindings = await this.perform(textTask(goal, vars), options);
    return bindings === undefined ? undefined : answerOf(bindings);
  }

  /** Loads source text, and returns its warnings. The sound clauses are kept even if it throws a LoadError. */
  async consult(source: string, options: ConsultOptions = {}): Promise<Diagnostic[]> {
    const name = options.name ?? `text${++this.#unnamedTexts}`;
    return this.load(compound('consult', name, new PrologString(source)), options);
  }

  /** Adds the fact name(...args) after the others of its predicate. */
  async assert(name: string, ...args: Value[]): Promise<void> {
    // With a body of its own, the clause is a fact even if its name is :- or the like.
    const clause = compound(':-', args.length > 0 ? compound(name, ...args) : name, true);
    await this.perform(
      compound('goal', compound(':', 'system', compound('assertz', compound(':', 'user', clause))), []),
    );
  }

  /**
   * Defines name/arity as a function. Later queries see it whether or not the
   * result is awaited, which rejects if the name is taken.
   */
  async register(name: string, arity: number, run: ForeignFunction, options: ForeignOptions = {}): Promise<void> {
    const { inputs = run.length, exact = false } = options;
    if (!Number.isInteger(arity) || !Number.isInteger(inputs) || inputs < 0 || inputs > arity) {
      throw new RangeError(`${name}/${arity} cannot have ${inputs} inputs`);
    }
    const { predicates } = this.#shared;
    const key = `${name}/${arity}`;
    const previous = predicates.get(key);
    predicates.set(key, { name, arity, run, inputs, exact });
    try {
      await new Query(this.#shared, {}).first(compound('foreign', name, arity, inputs), 'once');
    } catch (error) {
      if (previous) predicates.set(key, previous);
      else predicates.delete(key);
      throw error;
    }
  }

  /**
   * Runs a goal once, between two steps of the running query or else before the
   * next one. Its failure is ignored, and its exception is raised in that query.
   */
  post(goal: Value): void {
    if (this.#shared.guest.refusal) throw this.#shared.guest.refusal;
    // A copy refuses a bad value now, and cannot change before it is sent.
    this.#shared.events.push(decode(encode(goal), true).term);
  }

  /**
   * Returns an independent machine with the same database, flags, foreign
   * predicates, files and options, but for those given and standard input. No
   * query may be open.
   */
  async clone(options: Options = {}): Promise<Machine> {
    const { guest, turns, predicates } = this.#shared;
    if (!turns.idle) throw new Error('a machine cannot be cloned while a query is open');
    const { stdin: _stdin, files: _files, ...inherited } = guest.system.options;
    const twin = await Machine.start(this.#module, { ...inherited, ...options }, guest.system.files, guest.snapshot());
    twin.#unnamedTexts = this.#unnamedTexts;
    for (const [key, predicate] of predicates) twin.#shared.predicates.set(key, predicate);
    return twin;
  }

  /** Flushes the program's open files, ends all queries and frees the memory. The files stay readable. */
  close(): void {
    const { guest, turns } = this.#shared;
    if (!guest.refusal) guest.flush();
    const reason = guest.refuse(new Error('the machine is closed'));
    for (const query of turns.clear()) query.lose(reason);
  }

  /** @internal Returns the state from which Machine.start makes a copy. No query may be open. */
  snapshot(world: World): Uint8Array {
    return this.#shared.guest.snapshot(world);
  }

  /** @internal Runs a task of the module's interface to its first solution. */
  async perform(task: Value, options: QueryOptions = {}, diagnostics?: Diagnostic[]): Promise<Term | undefined> {
    if (this.#shared.events.length > 0) await this.#runEvents(options);
    const query = new Query(this.#shared, options);
    query.diagnostics = diagnostics;
    return query.first(task, 'once');
  }

  /** @internal Runs a task whose result is 0 if all went well. */
  async load(task: Value, options: QueryOptions): Promise<Diagnostic[]> {
    const diagnostics: Diagnostic[] = [];
    if ((await this.perform(task, options, diagnostics)) !== 0) throw new LoadError(diagnostics);
    return diagnostics;
  }

  async #runEvents(options: QueryOptions): Promise<void> {
    options.signal?.throwIfAborted();
    await this.perform(compound('events', this.#shared.events.splice(0)), options);
  }
}

function textTask(goal: string, vars: Vars): Value {
  const given = Object.entries(vars).map(([name, value]) => compound('=', name, value));
  return compound('text', new PrologString(goal), given);
}

const residualsByAnswer = new WeakMap<Answer, Term[]>();

/** Returns the goals that still constrain the variables of an answer, such as those that dif/2 and freeze/2 delay. */
export function residuals(answer: Answer): Term[] {
  return residualsByAnswer.get(answer) ?? [];
}

function answerOf(result: Term): Answer {
  const parts = result as Term[];
  const [goals] = argsOf(parts.at(-1), 'residual');
  const bindings = goals === undefined ? parts : parts.slice(0, -1);
  const answer: Answer = Object.fromEntries(bindings.map((binding) => argsOf(binding, '=')));
  if (goals !== undefined) residualsByAnswer.set(answer, goals as Term[]);
  return answer;
}
