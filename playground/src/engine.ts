import { messageOf } from '../../host/js/src/errors.js';
import { runtime, startWorker } from './assets.js';
import { build, compileBatch } from './jobs.js';
import type { Batch, Checkpoint, Command, Ending, Mode, Report } from './protocol.js';

/** How long a worker may take to obey a stop. Only one long built-in makes it take longer. */
const graceMilliseconds = 700;

export interface Request {
  source: string;
  query: string;
  mode: Mode;
  count: number;
  compiled: boolean;
}

/** The page's handle on the worker that runs queries. The database lasts until the program changes. */
export class Engine {
  #worker: Worker | undefined;
  #loaded: Pick<Request, 'source' | 'compiled'> | undefined;
  #checkpoint: Checkpoint | undefined;
  #module: WebAssembly.Module | undefined;

  #query: { listen: (report: Report) => void; isSent: boolean } | undefined;
  #ended: Promise<void> = Promise.resolve();
  #deadline: ReturnType<typeof setTimeout> | undefined;
  #lastTicket = 0;

  /** Stops the open query, then calls `begin` for the listener to the new one, unless a later run overtakes it. */
  async run(request: Request, begin: () => (report: Report) => void): Promise<void> {
    const ticket = ++this.#lastTicket;
    this.stop();
    await this.#ended;
    if (ticket !== this.#lastTicket) return;
    const listen = begin();
    this.#ended = new Promise((resolve) => {
      this.#query = {
        isSent: false,
        listen(report) {
          listen(report);
          if (report.kind === 'ended') resolve();
        },
      };
    });
    await this.#start(request);
  }

  async #start({ source, compiled, ...task }: Request): Promise<void> {
    const query = this.#query;
    const reload = this.#loaded?.source !== source || this.#loaded.compiled !== compiled;
    try {
      const module = (!reload && this.#module) || (await moduleFor(source, compiled));
      if (!query || query !== this.#query) return;
      const checkpoint = reload || this.#worker ? undefined : this.#checkpoint;
      [this.#loaded, this.#module, query.isSent] = [{ source, compiled }, module, true];
      this.#worker ??= this.#newWorker();
      this.send({ kind: 'run', ...task, module, isBuilt: compiled, source, reload, checkpoint });
    } catch (error) {
      if (query === this.#query) this.#end({ outcome: 'error', message: messageOf(error) });
    }
  }

  send(command: Command): void {
    this.#worker?.postMessage(command);
  }

  stop(): void {
    if (!this.#query) return;
    if (!this.#query.isSent) {
      this.#end({ outcome: 'stopped' });
      return;
    }
    this.send({ kind: 'stop' });
    this.#deadline ??= setTimeout(() => {
      const database = this.#checkpoint ? 'is as it was before this query' : 'will be loaded afresh';
      this.#abandon({ outcome: 'stopped', message: `the query was ended by force, and the database ${database}` });
    }, graceMilliseconds);
  }

  #newWorker(): Worker {
    const worker = startWorker('engine');
    worker.onmessage = ({ data: report }: MessageEvent<Report>) => {
      if (worker !== this.#worker) return;
      if (report.kind === 'checkpoint') this.#checkpoint = report.checkpoint;
      else if (report.kind === 'hot') void this.#compileFor(worker, report.ticket, report.batch);
      else if (report.kind === 'ended') this.#end(report);
      else this.#query?.listen(report);
    };
    worker.onerror = () => this.#abandon({ outcome: 'error', message: 'the worker failed' });
    return worker;
  }

  async #compileFor(worker: Worker, ticket: number, batch: Batch): Promise<void> {
    const result = await compileBatch(batch);
    if (worker === this.#worker) this.send({ kind: 'compiled', ticket, result });
  }

  #abandon(ending: Ending): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#end({ ...ending, needsReload: !this.#checkpoint });
  }

  #end(ending: Ending): void {
    const query = this.#query;
    clearTimeout(this.#deadline);
    this.#deadline = this.#query = undefined;
    if (ending.needsReload) this.#loaded = undefined;
    query?.listen({ kind: 'ended', ...ending });
  }
}

async function moduleFor(source: string, compiled: boolean): Promise<WebAssembly.Module> {
  return compiled ? WebAssembly.compile((await build(source)).wasm) : runtime();
}
