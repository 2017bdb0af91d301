// Checking, building and compiling what is hot, each in a worker of its own, so that none waits for a query.

import { runtime, startWorker, toolchain } from './assets.js';
import type { Batch, BatchResult, Built, Diagnostic, Job, JobReply, JobResults } from './protocol.js';

/** Does one job at a time. A later job ends the one that is running. */
class Workshop {
  #worker: Worker | undefined;
  #abandon: ((reason: string) => void) | undefined;

  constructor(readonly seconds: number) {}

  perform<Kind extends Job['kind']>(
    job: Job & { kind: Kind },
    transfer: Transferable[] = [],
  ): Promise<JobResults[Kind]> {
    this.#abandon?.('The program changed meanwhile.');
    this.#worker ??= startWorker('workshop');
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      const settle = (reply: JobReply) => {
        clearTimeout(timer);
        this.#abandon = undefined;
        if ('error' in reply) reject(new Error(reply.error));
        else resolve(reply.result as JobResults[Kind]);
      };
      const abandon = (error: string) => {
        worker.terminate();
        this.#worker = undefined;
        settle({ error });
      };
      const timer = setTimeout(abandon, this.seconds * 1000, `Loading the program took over ${this.seconds} seconds.`);
      this.#abandon = abandon;
      worker.onmessage = ({ data }) => settle(data);
      worker.onerror = () => abandon('The worker could not start.');
      worker.postMessage(job, transfer);
    });
  }
}

const checker = new Workshop(10);
const builder = new Workshop(60);
const batcher = new Workshop(60);

export async function check(source: string): Promise<Diagnostic[]> {
  return checker.perform({ kind: 'check', module: await runtime(), source });
}

let latest: { source: string; built: Promise<Built> } | undefined;

export function build(source: string): Promise<Built> {
  if (latest?.source === source) return latest.built;
  const built = toolchain().then((tools) => builder.perform({ kind: 'build', source, ...tools }));
  latest = { source, built };
  built.catch(() => {
    if (latest?.built === built) latest = undefined;
  });
  return built;
}

export function compileBatch(batch: Batch): Promise<BatchResult> {
  return toolchain()
    .then((tools) => batcher.perform({ kind: 'batch', batch, ...tools }, [batch.lower.buffer, batch.upper.buffer]))
    .catch(() => 'failed');
}
