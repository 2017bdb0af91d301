import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { TestContext } from 'node:test';
import type { Site } from './support.js';

export async function released(t: TestContext, site: Site) {
  const stored = JSON.parse(readFileSync('../testdata/released/79beef4/playground.json', 'utf8'));
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  const { page } = user;
  const query = () => user.textbox('Query').inputValue();

  /** Fills the storage from a file of the site that has no script to overwrite it, and then opens the page. */
  const openWith = async (area: 'localStorage' | 'sessionStorage' | undefined, fragment: string) => {
    await page.goto(`${site.address}licences.txt`);
    if (area) await page.evaluate(`Object.assign(${area}, ${JSON.stringify(stored[area])}), undefined`);
    await user.open(site.address + fragment);
  };

  await t.test('saved work, its history and its theme', async () => {
    await openWith('localStorage', '');
    assert.equal(await user.program(), '% Egen: <ebb> & flod\nmine(ö).');
    assert.equal(await query(), 'mine(What)');
    assert.equal(await user.button('Dark theme').getAttribute('aria-pressed'), 'true');
    await user.textbox('Query').press('ArrowUp');
    assert.equal(await query(), 'mine(ö)');
  });

  await t.test('a share link', async () => {
    await openWith(undefined, stored.fragment);
    assert.equal(await user.program(), '% Delad: "högvatten" 🌊\ntide(högt).\ntide(lågt).');
    assert.equal(await query(), 'tide(T), T \\== högt');
    await user.press('Run');
    assert.match(await user.until('1 answer'), /T = lågt/);
  });

  await t.test('changes to a shared program', async () => {
    await openWith('sessionStorage', stored.fragment);
    assert.equal(await user.program(), 'tide(changed).');
  });
}
