import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { folder, plwasm, type Site } from './support.js';

const program = `pick(X) :-
    size(X),
    X > 1.
size(1).
size(2).
:- initialization((pick(X), writeln(picked(X)))).
`;

export async function tools(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  const { page } = user;
  const atPort = (port: RegExp) => page.locator('#trace li:last-child').filter({ hasText: port }).waitFor();
  const step = async (button: string, port: RegExp) => {
    await user.press(button);
    await atPort(port);
  };
  const markedLine = () => page.locator('.current-line').textContent();
  await user.write(program);

  await t.test('the debugger steps, and marks its line', async () => {
    await user.ask('pick(N)', 'Debug');
    await atPort(/call pick\(/);
    await step('Creep', /unify pick\(/);
    await step('Creep', /call size\(X\)/);
    assert.match((await markedLine()) ?? '', /size\(X\),/);
    await step('Skip', /exit size\(1\)/);
    assert.equal(await page.locator('#bindings').textContent(), 'X = 1');
    assert.equal(await page.locator('#ancestors').textContent(), 'pick(1)');
    await step('Retry', /call size\(X\)/);
    await page.locator('.cm-gutterElement').getByText('3', { exact: true }).click();
    await step('Leap', /call 1>1/);
    await user.textbox('Spy points').fill('size/1, (');
    await step('Leap', /redo size\(/);
    await user.sees('( is no spy point');
    await user.press('Stop');
    await user.until('Stopped');
    assert.equal(await page.locator('.current-line').count(), 0);
  });

  await t.test('the search tree grows', async () => {
    await user.tab('Search tree');
    await user.ask('pick(N)', 'Debug');
    await user.press('Play');
    await user.until('1 answer');
    await user.sees('✓ answer');
    assert.deepEqual((await page.locator('.node text').allTextContents()).slice(2), [
      'size(X)',
      '✕ 1>1',
      '2>1',
      '✓ answer',
    ]);
  });

  await t.test('the profile counts calls', async () => {
    await user.ask('between(1, 7, _), pick(_)', 'Profile');
    await page.getByRole('row', { name: /^size\/1 from pick\/1 ×7 7 7/ }).waitFor();
  });

  await t.test('tabs show the compiled code', async () => {
    await user.tab('SAM');
    await user.sees(/^\w+\/1:/);
    await user.tab('Wasm');
    await page.getByRole('tabpanel').getByRole('combobox').selectOption('pick/1');
    await user.sees(/^\(func \$pick\/1 /);
  });

  await t.test('a query can run compiled', async () => {
    await page.getByLabel('Compile').check();
    await user.ask('pick(N)');
    assert.match(await user.until('1 answer'), /picked\(2\).*N = 2/s);
  });

  await t.test('the download is what plwasm build makes, and runs', async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), user.press('Download')]);
    await download.saveAs(join(folder, 'page.wasm'));
    writeFileSync(join(folder, 'program.pl'), program);
    plwasm(['build', '--sandbox', 'program.pl', '-o', 'command.wasm']);
    assert.ok(readFileSync(join(folder, 'page.wasm')).equals(readFileSync(join(folder, 'command.wasm'))));
    assert.equal(plwasm(['run', 'page.wasm']), 'picked(2)\n');
  });

  await t.test('a program with errors is not built', async () => {
    await user.write('broken(.');
    await user.press('Download');
    await page
      .locator('#notice')
      .getByText(/has errors.*program.pl:1/s)
      .waitFor();
  });
}
