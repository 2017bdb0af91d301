// A link's fragment is "v1." and then, in base64url, the raw deflate of {"program": ..., "query": ...}.

import { transform } from './assets.js';

export interface Work {
  program: string;
  query: string;
}

const version = '1';
const largestWork = 4 << 20;

export function isWork(value: unknown): value is Work {
  const { program, query } = Object(value);
  return typeof program === 'string' && typeof query === 'string';
}

export async function fragmentOf({ program, query }: Work): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ program, query }));
  if (json.length > largestWork) throw new Error('The program is too large for a link.');
  const bytes = await transform(json, new CompressionStream('deflate-raw'));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#v${version}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Gives undefined for a fragment that is not a shared program at all. */
export async function workOf(fragment: string): Promise<Work | undefined> {
  const [, found, payload = ''] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (found === undefined) return undefined;
  if (found !== version)
    throw new Error(`This link has version ${found}, and this playground reads version ${version}.`);
  try {
    const bytes = Uint8Array.from(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), (char) =>
      char.charCodeAt(0),
    );
    const json = await transform(bytes, new DecompressionStream('deflate-raw'), largestWork);
    const work: unknown = JSON.parse(new TextDecoder().decode(json));
    if (isWork(work)) return { program: work.program, query: work.query };
  } catch {
    // Every way of being unreadable has the same remedy.
  }
  throw new Error('This link is damaged. Check that all of it was copied.');
}
