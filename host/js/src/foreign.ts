import type { Decoded } from './decode.js';
import { encode } from './encode.js';
import { LimitError, messageOf, PrologError } from './errors.js';
import { compound, PrologString, type Term, type Value, type Variable } from './term.js';
import { Request } from './wire.js';

/** What a foreign predicate gets as `this`. */
export interface ForeignContext {
  /** Aborts when the calling query does. Pass it on to fetch, and to queries that the predicate runs. */
  readonly signal: AbortSignal;
}

/**
 * A predicate in JavaScript. Its parameters are the inputs. It returns the one
 * output, or an array of several, and fails by returning undefined; with no
 * outputs, it fails by returning false. It may be async, and a generator gives
 * a solution for each value that it yields.
 */
// biome-ignore lint/suspicious/noExplicitAny: the function itself says which terms it expects
export type ForeignFunction = (this: ForeignContext, ...inputs: any[]) => unknown;

export interface ForeignOptions {
  /** How many of the arguments are inputs. By default, the function's length. */
  inputs?: number;
  /** Gives the function floats as Float, and Prolog strings as PrologString. */
  exact?: boolean;
}

export interface ForeignPredicate extends Required<ForeignOptions> {
  name: string;
  arity: number;
  run: ForeignFunction;
}

/** What the host says next. */
export interface Message {
  kind: Request;
  bytes: Uint8Array;
}

const nothing = encode([]);

export function message(kind: Request, value?: Value, known?: readonly Variable[]): Message {
  return { kind, bytes: value === undefined ? nothing : encode(value, known) };
}

type Solutions = Iterator<unknown> | AsyncIterator<unknown>;

interface Call {
  predicate: ForeignPredicate;
  variables: Variable[];
}

/** Only the latest errors are kept, so that a query that catches errors for ever needs bounded memory. */
const keptCauses = 256;

let lastNumber = 0;

/** The foreign calls of one query. Its methods neither throw nor reject, and return a promise only if they must. */
export class ForeignCalls {
  readonly #unfinished = new Map<Term, Call & { solutions: Solutions }>();
  readonly #causes = new Map<Term | undefined, unknown>();

  constructor(readonly context: ForeignContext) {}

  call(predicate: ForeignPredicate, inputs: Term[], { variables }: Decoded): Message | Promise<Message> {
    const call = { predicate, variables };
    return this.#attempt(
      call,
      () => predicate.run.apply(this.context, inputs),
      (result) => {
        if (!isIterator(result)) return answer(call, result);
        this.#unfinished.set(++lastNumber, { ...call, solutions: result });
        return message(Request.Offer, lastNumber);
      },
    );
  }

  redo(handle: Term): Message | Promise<Message> {
    const call = this.#unfinished.get(handle);
    if (!call) return message(Request.Fail);
    return this.#attempt(
      call,
      () => call.solutions.next(),
      (step) => {
        const { done, value } = step as IteratorResult<unknown>;
        if (done) return message(Request.Fail);
        if (value === undefined && call.predicate.inputs < call.predicate.arity) {
          throw new TypeError('a generator must yield the outputs, not undefined');
        }
        return answer(call, call.predicate.inputs === call.predicate.arity ? true : value);
      },
    );
  }

  /** Stops a generator. As for any cleanup handler, the machine drops an error from it. */
  prune(handle: Term): Message | Promise<Message> {
    const call = this.#unfinished.get(handle);
    this.#unfinished.delete(handle);
    if (!call) return message(Request.Succeed);
    return this.#attempt(
      call,
      () => call.solutions.return?.(),
      () => message(Request.Succeed),
    );
  }

  pruneAll(): void {
    for (const handle of this.#unfinished.keys()) void this.prune(handle);
  }

  /** Returns what was thrown for a host_error(Message, Number). */
  causeOf(number: Term | undefined): unknown {
    return this.#causes.get(number);
  }

  #attempt(call: Call, run: () => unknown, finish: (result: unknown) => Message): Message | Promise<Message> {
    try {
      const result = run();
      if (!isThenable(result)) return finish(result);
      return Promise.resolve(result)
        .then(finish)
        .catch((error) => this.#throwing(call, error));
    } catch (error) {
      return this.#throwing(call, error);
    }
  }

  #throwing(call: Call, error: unknown): Message {
    if (error instanceof PrologError) {
      try {
        return message(Request.Throw, error.term, call.variables);
      } catch (unsendable) {
        return this.#throwing(call, unsendable);
      }
    }
    const { name, arity } = call.predicate;
    const formal = error instanceof LimitError ? compound('resource_error', error.resource) : this.#hostError(error);
    return raising(formal, name, arity);
  }

  #hostError(error: unknown): Value {
    if (this.#causes.size === keptCauses) this.#causes.delete(this.#causes.keys().next().value);
    this.#causes.set(++lastNumber, error);
    return compound('host_error', new PrologString(messageOf(error)), lastNumber);
  }
}

export function raising(formal: Value, name: string, arity: number): Message {
  return message(Request.Throw, compound('error', formal, compound('context', compound('/', name, arity), null)));
}

function answer({ predicate, variables }: Call, result: unknown): Message {
  const outputs = predicate.arity - predicate.inputs;
  if (outputs === 0) return message(result === false ? Request.Fail : Request.Succeed);
  if (result === undefined) return message(Request.Fail);
  if (outputs > 1 && !(Array.isArray(result) && result.length === outputs)) {
    throw new TypeError(`the result must be an array of ${outputs} outputs`);
  }
  return message(Request.Succeed, (outputs === 1 ? [result] : result) as Value, variables);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === 'function';
}

function isIterator(value: unknown): value is Solutions {
  return typeof (value as Solutions | null)?.next === 'function';
}
