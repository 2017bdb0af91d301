import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import type { Site } from './support.js';

export async function keeping(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  const { page } = user;
  const reload = async () => {
    await page.reload();
    await page.locator('#check:not(:empty)').waitFor();
  };
  const shared = ':- writeln(loaded). tide(högt).';
  let link = '';

  await t.test('work survives a reload', async () => {
    await user.write(shared);
    await user.textbox('Query').fill('tide(T)');
    await user.press('Share');
    link = await user.textbox('Link').inputValue();
    await user.write('mine.');
    await page.waitForURL(site.address);
    await reload();
    assert.equal(await user.program(), 'mine.');
  });

  await t.test('a link runs nothing until asked, and leaves saved work alone', async () => {
    await page.goto('about:blank');
    await user.open(link);
    assert.equal(await user.program(), shared);
    await user.tab('SAM');
    await user.sees('Not compiled until');
    assert.equal(page.workers().length, 0);
    await user.press('Run');
    assert.match(await user.until('1 answer'), /loaded.*T = högt/s);
    await user.tab('Debugger');
    await user.write('changed.');
    await reload();
    assert.equal(await user.program(), 'changed.');
    await user.press('Back to mine');
    assert.equal(await user.program(), 'mine.');
  });

  await t.test('an example leaves saved work alone', async () => {
    await user.example('Sudoku');
    await user.press('Back to mine');
    assert.equal(await user.program(), 'mine.');
  });

  await t.test('a link that cannot be read says why', async () => {
    await user.open(link.slice(0, -8));
    await user.sees('This link is damaged');
    await user.open(link.replace('#v1.', '#v2.'));
    await user.sees('This link has version 2');
    assert.equal(await user.program(), 'mine.');
  });

  await t.test('a link of version 1 still opens', async () => {
    await user.open(`${site.address}#v1.q1YqKMpPL0rMVbJSys9J0cjJzMvW1FPSUSosTS2qhApGaCrVAgA`);
    await user.sees('This is a shared program');
    assert.equal(await user.program(), 'old(link).');
  });

  await t.test('work saved by a later release is not overwritten', async () => {
    const later = '{"version":2}';
    await user.press('Back to mine');
    await page.evaluate((text) => localStorage.setItem('plwasm.work', text), later);
    await user.write('newer.');
    await user.sees('not saving your work');
    assert.equal(await page.evaluate(() => localStorage.getItem('plwasm.work')), later);
  });
}
