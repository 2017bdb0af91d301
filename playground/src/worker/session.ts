import { messageOf } from '../../../host/js/src/errors.js';
import { World } from '../../../host/js/src/guest.js';
import {
  HaltError,
  LoadError,
  type Machine,
  type Options,
  PrologString,
  TrapError,
} from '../../../host/js/src/index.js';
import type {
  Answer,
  Batch,
  BatchResult,
  Command,
  Cost,
  Ending,
  Extension,
  Mode,
  Port,
  ProfileRow,
  Report,
  Run,
} from '../protocol.js';
import { diagnose, loadProgram, startMachine } from './load.js';
import helper from './playground.pl';
import { Printer } from './printer.js';
import { Tier } from './tier.js';

/** "All" waits again after this much text, so that endless answers cannot flood the page. */
const charactersPerBatch = 200_000;
const largestCheckpoint = 64 << 20;

type Reply<Kind> = Command & { kind: Kind };

/** A program's machine, which runs one query at a time. Each run ends in one report of kind "ended". */
export class Session {
  readonly #printer: Printer;
  #machine: Machine | undefined;
  #inputHasEnded = false;

  /** The machine's, unless that runs a built module. */
  #tier: Tier | undefined;
  #compiling: { ticket: number; receive: (result: BatchResult) => void } | undefined;

  #controller = new AbortController();
  #awaited: { kind: Command['kind']; resolve: (reply?: Command) => void } | undefined;
  /** When the query would have started, had it never waited for the user. */
  #started = 0;

  constructor(readonly send: (report: Report, transfer?: Transferable[]) => void) {
    this.#printer = new Printer(send);
  }

  /** Under a tool, the cost would be mostly the tool's. */
  #cost(mode: Mode, inferences: unknown): Cost | undefined {
    if (mode !== 'run') return undefined;
    const milliseconds = Math.max(performance.now() - this.#started, 0);
    return { milliseconds, inferences: Number(inferences), compiled: this.#tier?.countCompiled() ?? 0 };
  }

  obey(command: Command): void {
    if (command.kind === 'run') {
      void this.#run(command).then((ending) => this.#printer.report({ kind: 'ended', ...ending }));
    } else if (command.kind === 'stop') {
      this.#controller.abort();
      this.#awaited?.resolve();
    } else if (command.kind === 'compiled') {
      if (command.ticket === this.#compiling?.ticket) this.#compiling.receive(command.result);
    } else if (command.kind === this.#awaited?.kind) {
      this.#awaited.resolve(command);
    }
  }

  /** Reports, and waits for the user's reply. Gives undefined if the query is stopped instead. */
  async #ask<Kind extends Command['kind']>(report: Report, kind: Kind): Promise<Reply<Kind> | undefined> {
    if (this.#controller.signal.aborted) return undefined;
    const asked = performance.now();
    this.#printer.report(report);
    const reply = await new Promise<Command | undefined>((resolve) => {
      this.#awaited = { kind, resolve };
    });
    this.#awaited = undefined;
    this.#started += performance.now() - asked;
    this.#printer.renew();
    return reply as Reply<Kind> | undefined;
  }

  async #run(run: Run): Promise<Ending> {
    this.#controller = new AbortController();
    this.#printer.renew();
    try {
      const machine = await this.#prepare(run);
      return await this.#solve(machine, run);
    } catch (error) {
      if (error instanceof HaltError || error instanceof TrapError) this.#machine = undefined;
      const needsReload = !this.#machine;
      if (error === this.#controller.signal.reason) return { outcome: 'stopped', needsReload };
      return { outcome: error instanceof HaltError ? 'stopped' : 'error', message: messageOf(error), needsReload };
    } finally {
      this.#awaited?.resolve();
    }
  }

  async #prepare(run: Run): Promise<Machine> {
    if (run.reload || !this.#machine) {
      this.#machine = undefined;
      this.#printer.report({ kind: 'checkpoint' });
      this.#machine = await this.#load(run);
    } else if (this.#inputHasEnded) {
      this.#machine = await this.#machine.clone(this.#freshConsole());
      if (this.#tier) this.#watch(this.#machine, this.#tier.extensions);
    }
    const state = this.#machine.snapshot(World.Same);
    const checkpoint = { state, extensions: this.#tier?.extensions ?? [] };
    this.#printer.report({
      kind: 'checkpoint',
      checkpoint: state.length <= largestCheckpoint ? checkpoint : undefined,
    });
    return this.#machine;
  }

  async #load({ module, isBuilt, source, checkpoint }: Run): Promise<Machine> {
    const { signal } = this.#controller;
    const machine = await startMachine(module, source, this.#freshConsole(), checkpoint?.state);
    this.#tier = undefined;
    if (!isBuilt) this.#watch(machine, checkpoint?.extensions ?? []);
    // As a library, it stays out of listings, backtraces and the debugger.
    const install = "assertz(system:'$library_file'(playground, text(_Text))), use_module(library(playground))";
    if (!checkpoint) await machine.once(install, { _Text: new PrologString(helper) });
    if (checkpoint) return machine;
    const diagnostics = isBuilt ? [] : await diagnose(machine, loadProgram, signal);
    try {
      await machine.load('initialize', { signal });
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      diagnostics.push(...error.diagnostics);
    }
    for (const { severity, rendered } of diagnostics) if (severity === 'error') this.#printer.print('stderr', rendered);
    return machine;
  }

  #watch(machine: Machine, extensions: Extension[]): void {
    this.#tier = new Tier(machine.guest, extensions, (batch, receive) => this.#compile(batch, receive));
  }

  #compile(batch: Batch, receive: (result: BatchResult) => void): void {
    const ticket = (this.#compiling?.ticket ?? 0) + 1;
    this.#compiling = { ticket, receive };
    this.send({ kind: 'hot', ticket, batch }, [batch.lower.buffer, batch.upper.buffer]);
  }

  #freshConsole(): Options {
    this.#inputHasEnded = false;
    return {
      stdout: (text) => this.#printer.print('stdout', text),
      stderr: (text) => this.#printer.print('stderr', text),
      stdin: this.#typedLines(),
    };
  }

  async *#typedLines(): AsyncGenerator<string> {
    for (;;) {
      const reply = await this.#ask({ kind: 'reading' }, 'input');
      if (reply && reply.text === undefined) break;
      yield reply?.text ?? '';
    }
    this.#inputHasEnded = true;
  }

  async #solve(machine: Machine, { query, mode, count }: Run): Promise<Ending> {
    const { signal } = this.#controller;
    if (this.#tier) this.#tier.isSuspended = mode !== 'run';
    if (mode === 'debug') await machine.register('$playground_port', 2, (port) => this.#visit(port));
    const vars = { _Query: new PrologString(query), _Mode: mode };
    let [answersLeft, charactersLeft] = [count, charactersPerBatch];
    let cost: Cost | undefined;
    this.#started = performance.now();
    try {
      for await (const found of machine.query(
        "'$playground':result(_Query, _Mode, State, Inferences, Time, Shown)",
        vars,
        {
          signal,
        },
      )) {
        this.#started += Date.now() - Number(found.Time) * 1000; // showing the answer does not count
        cost = this.#cost(mode, found.Inferences);
        if (found.State === 'raised') return { outcome: 'error', cost };
        if (found.State === 'failed') break;
        const answer = recordOf<Answer>(found.Shown);
        this.#printer.report({ kind: 'answer', answer });
        if (found.State === 'last') break;
        charactersLeft -= JSON.stringify(answer).length;
        if (--answersLeft > 0 && charactersLeft > 0) continue;
        const more = await this.#ask({ kind: 'suspended', cost }, 'more');
        if (!more) return { outcome: 'stopped', cost };
        [answersLeft, charactersLeft] = [more.count, charactersPerBatch];
      }
      return { outcome: 'exhausted', cost };
    } catch (error) {
      if (error !== signal.reason) throw error;
      const spent = await machine.once("'$playground':inferences_so_far(Inferences)");
      return { outcome: 'stopped', cost: this.#cost(mode, spent?.Inferences) };
    } finally {
      if (mode === 'profile') await this.#reportProfile(machine);
    }
  }

  async #visit(term: unknown) {
    const port = recordOf<Port>(term);
    const reply = await this.#ask({ kind: 'port', port }, 'step');
    return reply && [reply.step, reply.marks.lines, reply.marks.spied.match(/[^\s,]+/g) ?? []];
  }

  async #reportProfile(machine: Machine): Promise<void> {
    const found = await machine.once("'$playground':profile_rows(Rows)");
    const rows = ((found?.Rows ?? []) as unknown[]).map(recordOf<ProfileRow>);
    this.#printer.report({ kind: 'profile', rows });
  }
}

/** playground.pl gives a record as a list of [Key, Value]. */
function recordOf<Fields>(term: unknown): Fields {
  return Object.fromEntries(term as [string, unknown][]) as Fields;
}
