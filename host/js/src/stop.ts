/** How many milliseconds cleanup handlers may run once a query has been told to stop. */
const grace = 100;

/**
 * The wish that a query end. It is delivered to the machine once, so that
 * cleanup handlers run, and is overdue when they have used up their grace.
 */
export class Stop {
  state: 'none' | 'due' | 'delivered' | 'overdue' = 'none';
  reason: unknown;

  #controller: AbortController | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #endWait = () => {};

  get requested(): boolean {
    return this.state !== 'none';
  }

  /** Made on demand, because it costs more than a small query does. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.requested) this.#controller.abort(this.reason);
    return this.#controller.signal;
  }

  request(reason: unknown): void {
    if (this.requested) return;
    this.state = 'due';
    this.reason = reason;
    this.#endWait();
    this.#controller?.abort(reason);
  }

  /** Says whether the machine should be told now, and if so takes it as told. */
  deliver(): boolean {
    if (this.state !== 'due') return false;
    this.state = 'delivered';
    this.#timer = setTimeout(() => {
      this.state = 'overdue';
      this.#endWait();
    }, grace);
    return true;
  }

  /** Waits for a promise that cannot reject, but gives undefined as soon as the stop is due or overdue. */
  race<Result>(promise: Promise<Result>): Promise<Result | undefined> {
    return new Promise((resolve) => {
      this.#endWait = () => resolve(undefined);
      if (this.state === 'due' || this.state === 'overdue') this.#endWait();
      promise.then(resolve);
    });
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }
}
