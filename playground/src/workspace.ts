import { examples } from './examples.js';
import { fragmentOf, isWork, type Work, workOf } from './link.js';
import { Shelf } from './shelf.js';

/** A shared program or an example, which is open in place of the user's own work. */
interface Visit extends Work {
  /** Where it came from, or '' for an example. */
  fragment: string;
}

const isVisit = (value: unknown): value is Visit => isWork(value) && typeof Object(value).fragment === 'string';

/** Decides what the page shows, and where changes go. A visit lasts as long as the tab, and never touches own work. */
export class Workspace {
  readonly #own = new Shelf('localStorage', 'work', isWork);
  readonly #visit = new Shelf('sessionStorage', 'visit', isVisit);
  #visited: string | undefined;

  get visiting(): 'link' | 'example' | undefined {
    if (this.#visited === undefined) return undefined;
    return this.#visited ? 'link' : 'example';
  }

  /** Returns what the address asks for. It throws if that is a link that cannot be read. */
  async open(): Promise<Work> {
    const visit = this.#visit.read();
    if (visit?.fragment === location.hash) return this.#beginVisit(visit);
    const [shared, own] = [await workOf(location.hash), this.#own.read()];
    if (!shared || (shared.program === own?.program && shared.query === own.query)) return this.goHome();
    return this.#beginVisit({ ...shared, fragment: location.hash });
  }

  openExample(example: Work): Work {
    const own = this.#own.read();
    setFragment('');
    if (own && !examples.some(({ program }) => program === own.program))
      return this.#beginVisit({ ...example, fragment: '' });
    this.adopt(example);
    return example;
  }

  goHome(): Work {
    this.#endVisit();
    return this.#own.read() ?? examples[0];
  }

  /** Makes the work the user's own, in place of what was. */
  adopt(work: Work): boolean {
    this.#endVisit();
    return this.save(work);
  }

  /** Says whether the work could be stored. */
  save({ program, query }: Work): boolean {
    if (this.#visited !== undefined) return this.#visit.write({ program, query, fragment: this.#visited });
    setFragment('');
    return this.#own.write({ program, query });
  }

  /** Returns a link to the work, which also becomes the page's address. */
  async share(work: Work): Promise<string> {
    const fragment = await fragmentOf(work);
    if (this.#visited !== undefined) this.#visited = fragment;
    this.save(work);
    setFragment(fragment);
    return location.href;
  }

  #beginVisit(visit: Visit): Work {
    this.#visited = visit.fragment;
    this.save(visit);
    return visit;
  }

  #endVisit(): void {
    this.#visited = undefined;
    this.#visit.write(undefined);
    setFragment('');
  }
}

function setFragment(fragment: string): void {
  if (location.hash !== fragment) history.replaceState(null, '', location.pathname + location.search + fragment);
}
