import { type Term, termText, type Value } from './term.js';

/** A Prolog exception that nothing caught. A foreign predicate throws one to raise its term. */
export class PrologError<Ball extends Value = Term> extends Error {
  override readonly name = 'PrologError';
  readonly term: Ball;

  constructor(term: Ball, message = termText(term), options?: ErrorOptions) {
    super(message, options);
    this.term = term;
  }
}

/** Something that the loader says about source text. */
export interface Diagnostic {
  severity: 'warning' | 'error';
  /** A stable name for this kind of diagnostic. */
  id: string;
  file: string;
  /** Counted from 1, or 0 if unknown. */
  line: number;
  /** Counted from 1, or 0 if unknown. */
  column: number;
  message: string;
  /** The whole text, with the source line and a caret. */
  rendered: string;
}

/** Source text has errors, or a goal in it failed or raised an exception. */
export class LoadError extends Error {
  override readonly name = 'LoadError';
  /** The warnings too, in order. */
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ rendered }) => rendered.trimEnd());
    super(errors.join('\n') || 'a directive or an initialization goal did not succeed');
    this.diagnostics = diagnostics;
  }
}

/** A query ran out of a resource, such as "memory" or "inferences". The machine stays usable. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
  readonly resource: string;

  constructor(resource: string) {
    super(`the query passed its limit on ${resource}`);
    this.resource = resource;
  }
}

/** The program called halt/0,1. The machine does no more work. */
export class HaltError extends Error {
  override readonly name = 'HaltError';
  readonly status: number;

  constructor(status: number) {
    super(`the program halted with status ${status}`);
    this.status = status;
  }
}

/** The module trapped, or broke the rules of its interface. The machine does no more work. */
export class TrapError extends Error {
  override readonly name = 'TrapError';

  constructor(cause: unknown) {
    super(`the module is broken: ${messageOf(cause)}`, { cause });
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
