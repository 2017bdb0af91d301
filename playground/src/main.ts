// Puts the page together.

import { messageOf } from '../../host/js/src/errors.js';
import { runtime } from './assets.js';
import { Console } from './console.js';
import { button, byId, element } from './dom.js';
import { Editor } from './editor/editor.js';
import { examples, suggestedQueries } from './examples.js';
import { build } from './jobs.js';
import type { Work } from './link.js';
import type { Mode } from './protocol.js';
import { Listing } from './views/listing.js';
import { Problems } from './views/problems.js';
import { QueryBox } from './views/query-box.js';
import { Tabs } from './views/tabs.js';
import { bindThemeToggle } from './views/theme.js';
import { Workspace } from './workspace.js';

const pauseInTyping = 400;

const workspace = new Workspace();
const editor = new Editor(byId('editor'), onProgramEdit);
const queryBox = new QueryBox(byId('query'), () => run('run'), onQueryEdit);
const queries = new Console(editor);
const problems = new Problems(byId('check'), byId('problems'), editor);
const listings = [new Listing(byId('sam'), 'sam'), new Listing(byId('wat'), 'wat')];
const tabs = new Tabs(byId('tabs'), onTab);
const exampleChoice = byId<HTMLSelectElement>('examples');

let typingTimer: ReturnType<typeof setTimeout> | undefined;
/** Checking and compiling run directives, so a shared program waits for the user to act. */
let isHeld = false;
let isQueryEdited = false;

const work = (): Work => ({ program: editor.text, query: queryBox.text });

function notify(...content: (Node | string)[]): void {
  const dismiss = button('quiet', () => byId('notice').replaceChildren(), 'Dismiss');
  byId('notice').replaceChildren(element('div', 'banner', element('p', '', ...content), dismiss));
}

const complain = (error: unknown) => notify(messageOf(error));

function show({ program, query }: Work): void {
  queries.stop();
  editor.open(program);
  queryBox.text = query;
  isQueryEdited = true;
  isHeld = workspace.visiting === 'link';
  byId('notice').replaceChildren();
  showVisit();
  if (isHeld) problems.say('Not checked until you run or edit it');
  refresh();
}

function showVisit(): void {
  byId('visit').hidden = !workspace.visiting;
  byId('visit-kind').textContent = workspace.visiting === 'link' ? 'This is a shared program.' : 'This is an example.';
}

function refresh(): void {
  const program = editor.text;
  exampleChoice.value = examples.find((example) => example.program === program)?.title ?? '';
  byId('suggestions').replaceChildren(
    ...suggestedQueries(program).map((query) => button('chip', () => ask(query), query)),
  );
  if (!isHeld) void problems.refresh();
  void refreshListing();
}

async function refreshListing(): Promise<void> {
  const listing = listings.find(({ stage }) => stage === tabs.selected);
  const source = editor.text;
  if (isHeld) listing?.say('Not compiled until you run or edit the program.');
  if (!listing || isHeld) return;
  if (!listing.root.querySelector('pre')) listing.say('Compiling…');
  try {
    const built = await build(source);
    if (source === editor.text) listing.show(built[listing.stage]);
  } catch (error) {
    if (source === editor.text) listing.say(messageOf(error));
  }
}

function release(): void {
  if (!isHeld) return;
  isHeld = false;
  refresh();
}

function save(): void {
  byId('unsaved').hidden = workspace.save(work());
}

function onProgramEdit(): void {
  isHeld = false;
  save();
  clearTimeout(typingTimer);
  typingTimer = setTimeout(refresh, pauseInTyping);
}

function onQueryEdit(): void {
  isQueryEdited = true;
  save();
}

function onTab(name: string): void {
  byId('fold').hidden = name === '';
  if (name === 'tree') queries.debugger.tree.redraw();
  void refreshListing();
}

function ask(query: string): void {
  queryBox.text = query;
  save();
  run('run');
}

function run(mode: Mode, wanted: 'one' | 'all' = 'one'): void {
  const query = queryBox.text.trim().replace(/^\?-\s*/, '');
  if (query === '') {
    queryBox.field.focus();
    return;
  }
  isQueryEdited = false;
  queryBox.remember();
  release();
  if (mode === 'profile') tabs.select('profile');
  if (mode === 'debug' && tabs.selected !== 'tree') tabs.select('debugger');
  queries.run(query, mode, wanted);
}

async function share(): Promise<void> {
  const link = await workspace.share(work());
  const field = Object.assign(element('input'), { value: link, readOnly: true, ariaLabel: 'Link' });
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notify(isCopied ? 'The link is on your clipboard.' : 'Copy this link.', field);
  field.select();
}

async function download(): Promise<void> {
  release();
  notify('Compiling…');
  const { wasm } = await build(editor.text);
  const href = URL.createObjectURL(new Blob([wasm], { type: 'application/wasm' }));
  Object.assign(element('a'), { href, download: 'program.wasm' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  notify(
    `Built ${Math.round(wasm.length / 1000).toLocaleString('en')} KB. Try `,
    element('code', '', 'plwasm run program.wasm'),
  );
}

async function openAddress(): Promise<void> {
  try {
    show(await workspace.open());
  } catch (error) {
    show(workspace.goHome());
    complain(error);
  }
}

const actions: Record<string, () => unknown> = {
  run: () => run('run'),
  all: () => (!isQueryEdited && queries.finish()) || run('run', 'all'),
  debug: () => run('debug'),
  measure: () => run('profile', 'all'),
  clear: () => queries.log.clear(),
  fold: () => {
    byId(`tab-${tabs.selected}`).focus();
    tabs.select('');
  },
  share: () => share().catch(complain),
  download: () => download().catch(complain),
  home: () => show(workspace.goHome()),
  adopt: () => {
    byId('unsaved').hidden = workspace.adopt(work());
    showVisit();
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener('click', action);

exampleChoice.append(...examples.map(({ title }) => new Option(title)));
exampleChoice.addEventListener('change', () => {
  const example = examples.find(({ title }) => title === exampleChoice.value);
  if (example) show(workspace.openExample(example));
});

addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run('run');
  else if (event.key === 'Escape' && !event.defaultPrevented) queries.stop();
});
addEventListener('hashchange', openAddress);

bindThemeToggle(byId('theme'));
tabs.select('');
runtime().catch(complain);
await openAddress();
