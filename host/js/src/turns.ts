/**
 * Decides which of several callers may run a machine. The machine keeps its open
 * queries on one stack: a new one can start whenever nothing is running, but an
 * older one goes on only when all that started after it have ended.
 */
export class Turns<Query> {
  readonly #open: Query[] = [];
  readonly #returning = new Map<Query, () => void>();
  readonly #arriving = new Map<Query, () => void>();
  #running: Query | undefined;

  get idle(): boolean {
    return this.#open.length === 0;
  }

  isInnermost(query: Query): boolean {
    return this.#open.at(-1) === query;
  }

  /** Opens a query, and gives it a turn. Returns a promise only if it must wait. */
  arrive(query: Query): Promise<void> | undefined {
    return this.#wait(this.#arriving, query);
  }

  /** Gives an open query another turn. Returns a promise only if it must wait. */
  return(query: Query): Promise<void> | undefined {
    return this.#wait(this.#returning, query);
  }

  /** Ends the turn of a query that stays open. */
  pass(query: Query): void {
    if (this.#running !== query) return;
    this.#running = undefined;
    this.#dispatch();
  }

  /** Ends the turn of a query, and closes it. */
  leave(query: Query): void {
    if (this.isInnermost(query)) this.#open.pop();
    this.pass(query);
  }

  /** Closes every open query, and returns them. Those that wait for a turn never get one. */
  clear(): Query[] {
    this.#returning.clear();
    return this.#open.splice(0);
  }

  #wait(queue: Map<Query, () => void>, query: Query): Promise<void> | undefined {
    let wake = () => {};
    queue.set(query, () => wake());
    this.#dispatch();
    if (this.#running === query) return undefined;
    return new Promise((resolve) => {
      wake = resolve;
    });
  }

  #dispatch(): void {
    if (this.#running !== undefined) return;
    const innermost = this.#open.at(-1);
    const returns = innermost !== undefined && this.#returning.has(innermost);
    const queue = returns ? this.#returning : this.#arriving;
    this.#running = returns ? innermost : queue.keys().next().value;
    if (this.#running === undefined) return;
    if (!returns) this.#open.push(this.#running);
    queue.get(this.#running)?.();
    queue.delete(this.#running);
  }
}
