import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { folder, plwasm, type Site, type Visitor } from './support.js';

const firstAnswerBudget = 450_000;
const types: Record<string, string> = { html: 'text/html', js: 'text/javascript', css: 'text/css' };

export async function exported(t: TestContext, site: Site) {
  const user = await site.visitor();
  t.after(() => user.leave());
  plwasm(['playground', '--export', 'site']);
  const base = `${site.address}some/sub/path/`;
  const sizes = new Map<string, number>();
  await user.page.context().route('**', (route) => {
    const url = route.request().url();
    assert.ok(url.startsWith(base), `a request for ${url}`);
    const name = url.slice(base.length) || 'index.html';
    const body = readFileSync(join(folder, 'site', name));
    sizes.set(name, name.endsWith('.gz') ? body.length : gzipSync(body).length);
    return route.fulfill({ body, contentType: types[name.split('.').at(-1) ?? ''] });
  });
  await user.open(base);
  await user.press('Run');
  await user.until('1 answer');
  const total = [...sizes.values()].reduce((sum, size) => sum + size);
  t.diagnostic(`the first answer took ${total} bytes: ${[...sizes].join('; ')}`);
  assert.ok(sizes.has('runtime.wasm.gz') && total <= firstAnswerBudget, `${total} bytes`);
}

async function violations({ page }: Visitor): Promise<string[]> {
  await page.evaluate(axe.source);
  const results: axe.AxeResults = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  return results.violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(', ')}`);
}

export async function accessibility(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());

  await t.test('light, on a desktop, while debugging', async () => {
    await user.ask('member(X, [1, 2])');
    await user.until('1 answer');
    await user.textbox('Query').fill('sibling(A, B)');
    await user.press('Debug');
    await user.until('In the debugger');
    await user.press('Creep');
    await user.page.locator('.current-line').waitFor();
    assert.deepEqual(await violations(user), []);
  });

  await t.test('dark, on a phone, with a problem and a profile', async () => {
    await user.page.setViewportSize({ width: 360, height: 740 });
    await user.press('Dark theme');
    await user.write('lonely(Variable, 1, "text").');
    await user.ask('lonely(A, B, C)', 'Profile');
    await user.sees('1 problem');
    await user.sees('lonely/3');
    assert.deepEqual(await violations(user), []);
    assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 360);
  });
}
