import type { Report } from '../protocol.js';

type Stream = 'stdout' | 'stderr';

/** What one stream may print between two of the user's actions. A line or a batch costs `lineCost` more. */
const allowance = 100_000;
const lineCost = 40;
const batchMilliseconds = 30;

/** Sends reports in order. It gathers output into few of them, and drops what the page could not bear. */
export class Printer {
  #left = { stdout: allowance, stderr: allowance };
  #batch: { stream: Stream; text: string } | undefined;

  constructor(readonly send: (report: Report) => void) {}

  renew(): void {
    this.#left = { stdout: allowance, stderr: allowance };
  }

  print(stream: Stream, text: string): void {
    if (this.#left[stream] < 0) return;
    let kept = '';
    for (const line of text.slice(0, allowance + 1).split(/(?<=\n)/)) {
      kept += line.slice(0, this.#left[stream]);
      this.#left[stream] -= line.length + (line.endsWith('\n') ? lineCost : 0);
      if (this.#left[stream] < 0) break;
    }
    if (this.#batch?.stream !== stream) {
      this.#flush();
      this.#batch = { stream, text: '' };
      this.#left[stream] -= lineCost;
      setTimeout(() => this.#flush(), batchMilliseconds);
    }
    this.#batch.text += kept;
    if (this.#left[stream] < 0)
      this.report({ kind: 'output', stream: 'note', text: 'Too much output: the rest is cut off.' });
  }

  report(report: Report): void {
    this.#flush();
    this.send(report);
  }

  #flush(): void {
    if (this.#batch) this.send({ kind: 'output', ...this.#batch });
    this.#batch = undefined;
  }
}
