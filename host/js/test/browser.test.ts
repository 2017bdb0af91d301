import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { delimiter, extname, join } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

const types: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };

test('the example page', { skip: !executablePath && 'no Chromium on PATH' }, async (t) => {
  const browser = await chromium.launch({ executablePath });
  t.after(() => browser.close());
  const context = await browser.newContext();
  await context.route('**', async (route) => {
    const path = join('../..', new URL(route.request().url()).pathname);
    await route.fulfill(
      existsSync(path) ? { body: await readFile(path), contentType: types[extname(path)] } : { status: 404 },
    );
  });
  const page = await context.newPage();
  await page.goto('http://localhost/examples/page/index.html');

  const ask = async (goal: string) => {
    await page.getByLabel('Query').fill(goal);
    await page.getByRole('button', { name: 'Run' }).click();
  };
  const shown = async (ending: string) => {
    await page.getByRole('log').getByText(ending).waitFor();
    return page.getByRole('log').textContent();
  };

  await t.test('shows answers and output as text', async () => {
    await ask("write('<b>'), nl, route(leeds, X)");
    assert.equal(await shown('no more'), '<b>\nX = york\nX = hull\nno more answers\n');
  });

  await t.test('stays alive during an endless query', async () => {
    await ask('repeat, fail');
    await page.getByRole('button', { name: 'Stop' }).click();
    assert.equal(await shown('stopped'), 'stopped\n');
  });

  await t.test('can use the package in a worker', async () => {
    const script = `import { load } from 'http://localhost/host/js/dist/index.js';
      postMessage(await (await (await load()).create()).once('sleep(0.01), X is 2**70'));`;
    const answer = await page.evaluate((source) => {
      const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), {
        type: 'module',
      });
      return new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = () => reject(new Error('the worker failed'));
      });
    }, script);
    assert.deepEqual(answer, { X: 2n ** 70n });
  });
});
