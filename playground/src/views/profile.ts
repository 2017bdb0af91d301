import { element } from '../dom.js';
import type { ProfileRow } from '../protocol.js';

const shownRows = 100;

export function showProfile(root: HTMLElement, rows: ProfileRow[]): void {
  const busiest = rows.toSorted((a, b) => b.calls + b.redos - a.calls - a.redos).slice(0, shownRows);
  const [top] = busiest;
  if (!top) {
    root.replaceChildren(element('p', 'hint', 'The query called no predicate of the program.'));
    return;
  }
  const bar = (className: string, count: number) => {
    const made = element('span', className);
    made.style.width = `${(100 * count) / (top.calls + top.redos)}%`;
    return made;
  };
  const heads = [
    element('th', '', 'Predicate'),
    element('th', '', element('span', 'key call', 'calls'), ' ', element('span', 'key redo', 'redos')),
    ...['Calls', 'Redos', 'Choices'].map((title) => element('th', 'count', title)),
  ];
  const body = busiest.map(({ predicate, calls, redos, choices, callers }) => {
    const from = callers.map(([caller, count]) => `${caller} ×${count.toLocaleString('en')}`).join(', ');
    return element(
      'tr',
      '',
      element('td', 'predicate', predicate),
      element(
        'td',
        '',
        element('div', 'bars', bar('call', calls), bar('redo', redos)),
        element('div', 'callers', from && `from ${from}`),
      ),
      ...[calls, redos, choices].map((count) => element('td', 'count', count.toLocaleString('en'))),
    );
  });
  root.replaceChildren(
    element('table', '', element('thead', '', element('tr', '', ...heads)), element('tbody', '', ...body)),
  );
}
