const version = 1;

/** One value in the browser's storage, kept as {"version": 1, "value": ...}. */
export class Shelf<Value> {
  readonly #key: string;

  constructor(
    readonly area: 'localStorage' | 'sessionStorage',
    name: string,
    readonly isValid: (value: unknown) => value is Value,
  ) {
    this.#key = `plwasm.${name}`;
  }

  read(): Value | undefined {
    const stored = this.#stored();
    return stored?.version === version && this.isValid(stored.value) ? stored.value : undefined;
  }

  /** Says whether it could. What a later release stored is left alone. */
  write(value: Value | undefined): boolean {
    if (Number(this.#stored()?.version) > version) return false;
    try {
      window[this.area].setItem(this.#key, JSON.stringify({ version, value }));
      return true;
    } catch {
      return false; // storage is full or forbidden
    }
  }

  #stored(): { version?: unknown; value?: unknown } | null {
    try {
      return JSON.parse(window[this.area].getItem(this.#key) ?? 'null');
    } catch {
      return null;
    }
  }
}
