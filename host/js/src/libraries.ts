import type { ForeignPredicate } from './foreign.js';
import { PrologString } from './term.js';

/** Gives the source text of a library, such as "dcg/basics", or undefined if there is none. */
export type LibrarySource = (name: string) => string | undefined | Promise<string | undefined>;

/** The foreign predicate with which a module asks for a library that it does not hold. */
export const supplierKey = '$supply_library/2';

export function supplier(source: LibrarySource): ForeignPredicate {
  const run = async (name: unknown) => {
    // The name comes from the module, and must not lead to any other file.
    const text = typeof name === 'string' && /^\w+(\/\w+)*$/.test(name) ? await source(name) : undefined;
    return text === undefined ? undefined : new PrologString(text);
  };
  return { name: '$supply_library', arity: 2, inputs: 1, exact: false, run };
}

/** Reads one of the libraries that lie beside this file. */
export async function packagedLibrary(name: string): Promise<string | undefined> {
  const here = import.meta.url; // by way of a variable, so that bundlers leave the folder alone
  const url = new URL(`library/${name}.pl`, here);
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  if (files && url.protocol === 'file:') return files.existsSync(url) ? files.readFileSync(url, 'utf8') : undefined;
  const response = await fetch(url);
  // Some servers answer for any missing file with their front page.
  if (response.status === 404 || response.headers.get('Content-Type')?.startsWith('text/html')) return undefined;
  if (!response.ok) throw new Error(`could not fetch ${url}: status ${response.status}`);
  return response.text();
}
