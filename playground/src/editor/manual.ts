import { fetchUnpacked, lazily } from '../assets.js';
import { element } from '../dom.js';

/** Written by internal/playground/generate. */
interface Entry {
  name: string;
  header: string;
  text: string;
  library?: string;
}

const load = lazily(async () => {
  const entries: Entry[] = JSON.parse(new TextDecoder().decode(await fetchUnpacked('predicates.json.gz')));
  const byName = new Map<string, Entry[]>();
  for (const entry of entries) byName.set(entry.name, [...(byName.get(entry.name) ?? []), entry]);
  return byName;
});

/** The documentation of the public predicates, by name. It is empty while it cannot be fetched. */
export const manual = () => load().catch(() => new Map<string, Entry[]>());

export function describe(entries: Entry[]): HTMLElement {
  const parts = entries.flatMap(({ header, text, library }, i) => {
    const title = element('div', 'header', header, element('span', 'muted', library ? `  library(${library})` : ''));
    const prose = text.split('`').map((piece, n) => (n % 2 ? element('code', '', piece) : piece));
    return text === entries[i + 1]?.text ? [title] : [title, element('p', '', ...prose)];
  });
  return element('div', 'manual', ...parts);
}
