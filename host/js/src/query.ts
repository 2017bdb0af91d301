import { type Diagnostic, HaltError, LimitError, PrologError, TrapError } from './errors.js';
import { ForeignCalls, type ForeignPredicate, type Message, message, raising } from './foreign.js';
import type { Guest } from './guest.js';
import { packagedLibrary, supplier, supplierKey } from './libraries.js';
import { breathe } from './pacing.js';
import { Stop } from './stop.js';
import { argsOf, compound, type Term, type Value } from './term.js';
import type { Turns } from './turns.js';
import { Reason, Reply, Request } from './wire.js';

export interface QueryOptions {
  /** Stops the query, whatever it catches. The query rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gives floats as Float, and Prolog strings as PrologString, so that an answer can go back unchanged. */
  exact?: boolean;
}

/** What the queries of one machine share. */
export interface Shared {
  readonly guest: Guest;
  readonly turns: Turns<Query>;
  /** By Name/Arity. */
  readonly predicates: Map<string, ForeignPredicate>;
  /** The goals that were posted and have not run. */
  readonly events: Value[];
}

const abortMessage = message(Request.Throw, compound('$abort', 'stop'));
const noRoomMessage = message(Request.Throw, compound('error', compound('resource_error', 'memory'), null));

/** One conversation with the machine, from a task to its last solution. */
export class Query {
  /** If set, it gets the diagnostics that would otherwise go to standard error. */
  diagnostics: Diagnostic[] | undefined;

  readonly #guest: Guest;
  readonly #turns: Turns<Query>;
  readonly #stop = new Stop();
  readonly #calls = new ForeignCalls(this.#stop);
  #state: 'running' | 'suspended' | 'over' = 'running';
  #closed: Promise<unknown> | undefined;
  #giveUp: (reason: unknown) => void = () => {};
  readonly #onAbort = () => this.#abort(this.options.signal?.reason);

  constructor(
    readonly shared: Shared,
    readonly options: QueryOptions,
  ) {
    this.#guest = shared.guest;
    this.#turns = shared.turns;
  }

  /** Returns the first solution of a task, or undefined. Unless only one is wanted, close must follow. */
  async first(task: Value, wanted: 'once' | 'all'): Promise<Term | undefined> {
    const request = message(
      Request.Solve,
      compound('solve', task, wanted, this.#guest.system.options.inferenceLimit ?? 0),
    );
    this.options.signal?.throwIfAborted();
    this.options.signal?.addEventListener('abort', this.#onAbort);
    return this.#advance(request);
  }

  async next(): Promise<Term | undefined> {
    if (this.#stop.requested) throw this.#stop.reason;
    return this.#state === 'suspended' ? this.#advance(message(Request.Next)) : undefined;
  }

  /** Cuts the query if it has solutions left. Under a later query that is still open, it does so afterwards. */
  async close(): Promise<void> {
    // Nobody is left to hear of a problem.
    if (this.#state === 'suspended') this.#closed = this.#advance(message(Request.Close)).catch(() => {});
    if (this.#turns.isInnermost(this)) await this.#closed;
  }

  /** Ends a query whose place on the machine's stacks is gone. */
  lose(reason: unknown): void {
    this.#stop.request(reason);
    this.#end();
    this.#giveUp(this.#stop.reason);
  }

  #abort(reason: unknown): void {
    this.#stop.request(reason);
    // Its cleanup has to wait for other queries, but its caller need not.
    if (!this.#turns.isInnermost(this)) this.#giveUp(reason);
    void this.close();
  }

  #end(): void {
    this.#state = 'over';
    this.options.signal?.removeEventListener('abort', this.#onAbort);
    this.#stop.dispose();
    this.#calls.pruneAll();
  }

  #advance(request: Message): Promise<Term | undefined> {
    this.#state = 'running';
    return new Promise((resolve, reject) => {
      this.#giveUp = reject;
      this.#takeTurn(request).then(resolve, reject);
    });
  }

  async #takeTurn(request: Message): Promise<Term | undefined> {
    await (request.kind === Request.Solve ? this.#turns.arrive(this) : this.#turns.return(this));
    let reply: Reply | undefined;
    try {
      if (!(this.#stop.requested && request.kind === Request.Solve)) reply = await this.#converse(request);
      const solution = this.#outcome(reply);
      if (reply === Reply.Solution) this.#state = 'suspended';
      return solution;
    } finally {
      if (this.#state === 'suspended') {
        this.#turns.pass(this);
      } else {
        if (this.#guest.refusal) this.#loseAll(this.#guest.refusal);
        this.#end();
        this.#turns.leave(this);
      }
    }
  }

  /** Sends a request, and serves the machine until it has an answer to the query. */
  async #converse(first: Message): Promise<Reply> {
    let request = first.kind !== Request.Solve && this.#stop.deliver() ? message(Request.Close) : first;
    for (;;) {
      let reply = this.#send(request);
      for (;;) {
        const pause = (reply === Reply.Paused && this.#wait()) || breathe();
        if (pause) await pause;
        if (reply !== Reply.Paused) break;
        reply = this.#continue();
      }
      const answer = this.#serve(reply);
      if (!answer) return reply;
      request = answer instanceof Promise ? await this.#outside(answer) : answer;
      // A query that spends its time in JavaScript may not reach a pause for a long while.
      if ((reply === Reply.Call || reply === Reply.Redo) && this.#stop.deliver()) request = abortMessage;
    }
  }

  #send(wanted: Message): Reply {
    if (this.#stop.state === 'overdue') return Reply.Lost;
    let request = wanted;
    if (!this.#guest.post(request.bytes)) {
      if (request.kind === Request.Solve) throw new LimitError('memory');
      request = noRoomMessage;
      this.#guest.post(request.bytes);
    }
    return this.#resume(request.kind, request.bytes.length);
  }

  #continue(): Reply {
    const { system } = this.#guest;
    if (this.#stop.state === 'overdue') return Reply.Lost;
    if (this.#stop.state === 'due') {
      // A built-in that waits reaches no poll, and learns of the stop from sched_yield.
      if (system.wait === undefined && this.#guest.interrupt(Reason.ToStop)) this.#stop.deliver();
    } else if (this.shared.events.length > 0) {
      this.#guest.interrupt(Reason.ForEvent);
    } else if (system.wait === undefined) {
      this.#guest.onPause?.();
    }
    return this.#resume(Request.Continue, 0);
  }

  #resume(kind: Request, length: number): Reply {
    const { system } = this.#guest;
    system.wait = undefined;
    system.shouldStop = () => this.#stop.deliver();
    const reply = this.#guest.resume(kind, length);
    try {
      system.deliverOutput();
    } catch (error) {
      this.#abort(error);
    }
    return reply;
  }

  /** Does the waiting that a paused machine has asked for, if any. */
  #wait(): Promise<unknown> | undefined {
    const { wait, input } = this.#guest.system;
    if (wait === undefined) return undefined;
    return this.#stop.race(
      new Promise<void>((resolve) => {
        input.onArrival = resolve;
        setTimeout(resolve, wait);
      }),
    );
  }

  /** Waits for the user's code, which may run queries of its own meanwhile. */
  async #outside(answer: Promise<Message>): Promise<Message> {
    this.#turns.pass(this);
    const request = await this.#stop.race(answer);
    if (this.#state === 'over') throw this.#stop.reason;
    await this.#turns.return(this);
    return request ?? message(Request.Fail);
  }

  /** Does what the machine asks, or returns undefined if the reply asks nothing. */
  #serve(reply: Reply): Message | Promise<Message> | undefined {
    switch (reply) {
      case Reply.Solution:
        if (!this.#stop.requested) return undefined;
        this.#stop.deliver();
        return message(Request.Close);
      case Reply.Call:
        return this.#call();
      case Reply.Redo:
        return this.#calls.redo(this.#guest.collect(false).term);
      case Reply.Prune:
        return this.#calls.prune(this.#guest.collect(false).term);
      case Reply.Event:
        return message(Request.Succeed, this.shared.events.splice(0));
      case Reply.Diagnostic:
        this.#report(diagnosticOf(this.#guest.collect(false).term));
        return message(Request.Succeed);
      default:
        return undefined;
    }
  }

  #predicate(key: string): ForeignPredicate | undefined {
    if (key === supplierKey) return supplier(this.#guest.system.options.libraries ?? packagedLibrary);
    return this.shared.predicates.get(key);
  }

  #call(): Message | Promise<Message> {
    const plain = this.#guest.collect(false);
    const [name, arity] = plain.term as Term[];
    const predicate = this.#predicate(`${name}/${arity}`);
    if (!predicate) {
      const indicator = compound('/', String(name), Number(arity));
      return raising(compound('existence_error', 'foreign_procedure', indicator), String(name), Number(arity));
    }
    const decoded = predicate.exact ? this.#guest.collect(true) : plain;
    return this.#calls.call(predicate, (decoded.term as Term[]).slice(2), decoded);
  }

  #report(diagnostic: Diagnostic): void {
    if (this.diagnostics) this.diagnostics.push(diagnostic);
    else this.#guest.system.print('stderr', `${diagnostic.rendered.trimEnd()}\n`);
  }

  /** Returns the solution in the machine's last reply, or throws the error that it stands for. */
  #outcome(reply: Reply | undefined): Term | undefined {
    if (reply === Reply.Halted) throw this.#guest.refuse(new HaltError(Number(this.#guest.collect(false).term)));
    if (reply === Reply.Lost) {
      this.#guest.restart();
      this.#stop.request(new LimitError('memory'));
      this.#loseAll(new Error('another query on the machine would not stop', { cause: this.#stop.reason }));
    }
    if (this.#stop.requested) throw this.#stop.reason;
    switch (reply) {
      case Reply.Solution:
      case Reply.Last:
        return this.#guest.collect(this.options.exact ?? false).term;
      case Reply.Failed:
        return undefined;
      case Reply.Exception:
        throw this.#exception(this.#guest.collect(true).term);
      case Reply.Aborted: {
        const why = this.#guest.collect(false).term;
        if (why === 'inferences' || why === 'memory') throw new LimitError(why);
        throw new PrologError(compound('$abort', why), 'the query was aborted');
      }
      default:
        throw this.#guest.refuse(new TrapError(`it sent a reply of unknown kind ${reply}`));
    }
  }

  #exception(report: Term): Error {
    const [ball = report, text = ''] = argsOf(report, '-');
    const [formal] = argsOf(ball, 'error');
    const [resource] = argsOf(formal, 'resource_error');
    if (resource !== undefined) return new LimitError(String(resource));
    const [hostText, number] = argsOf(formal, 'host_error');
    if (hostText !== undefined) return new PrologError(ball, String(hostText), { cause: this.#calls.causeOf(number) });
    return new PrologError(ball, String(text) || undefined);
  }

  #loseAll(reason: unknown): void {
    for (const query of this.#turns.clear()) if (query !== this) query.lose(reason);
  }
}

function diagnosticOf(term: Term): Diagnostic {
  const [severity, id, file, line, column, text, rendered] = argsOf(term, 'diagnostic');
  return {
    severity: severity === 'error' ? 'error' : 'warning',
    id: String(id),
    file: String(file),
    line: Number(line),
    column: Number(column),
    message: String(text),
    rendered: String(rendered),
  };
}
