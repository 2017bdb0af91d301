// One command, one server and one browser serve all the tests.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';

export const folder = mkdtempSync(join(tmpdir(), 'plwasm-playground-'));
const command = join(folder, 'plwasm');

export const plwasm = (args: string[], cwd = folder) => execFileSync(command, args, { cwd, encoding: 'utf8' });

export async function launch() {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((path) => ['chromium', 'google-chrome'].map((name) => join(path, name)))
    .find(existsSync);
  assert.ok(executablePath, 'these tests need chromium or google-chrome on PATH');
  execFileSync('go', ['build', '-buildvcs=false', '-o', command, '../cmd/plwasm']);
  const server = spawn(command, ['playground', '--addr', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => server.kill());
  const [address = ''] = String(await once(server.stdout, 'data')).match(/http:\S+/) ?? [];
  const browser = await chromium.launch({ executablePath });
  return {
    address,
    async visitor(options: BrowserContextOptions = {}) {
      const context = await browser.newContext(options);
      context.setDefaultTimeout(20_000);
      return new Visitor(await context.newPage(), address);
    },
    async close() {
      await browser.close();
      server.kill();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Uses the page by its accessible names. */
export class Visitor {
  readonly faults: Error[] = [];

  constructor(
    readonly page: Page,
    readonly address: string,
  ) {
    page.on('pageerror', (error) => this.faults.push(error));
  }

  button = (name: string) => this.page.getByRole('button', { name, exact: true });
  textbox = (name: string) => this.page.getByRole('textbox', { name });
  press = (name: string) => this.button(name).click();
  tab = (name: string) => this.page.getByRole('tab', { name }).click();
  sees = (text: string | RegExp) => this.page.getByText(text).filter({ visible: true }).first().waitFor();
  write = (program: string) => this.textbox('Program').fill(program);
  program = () => this.textbox('Program').innerText();
  example = (title: string) => this.page.getByLabel('Examples').selectOption(title);

  get entry() {
    return this.page.getByRole('log', { name: 'Answers' }).locator('.entry').last();
  }

  async open(address = this.address): Promise<this> {
    await this.page.goto(address);
    await this.page.locator('#check:not(:empty)').waitFor();
    return this;
  }

  async ask(query: string, button = 'Run'): Promise<void> {
    await this.press('Clear');
    await this.textbox('Query').fill(query);
    await this.press(button);
  }

  /** Waits for the latest query's status, and gives all of its text. */
  async until(status: string | RegExp): Promise<string> {
    const shown = this.entry.locator('.status').getByText(status);
    await shown.waitFor().catch(async () => assert.fail(`no status ${status} in: ${await this.entry.textContent()}`));
    return (await this.entry.textContent()) ?? '';
  }

  async leave(): Promise<void> {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}

export type Site = Awaited<ReturnType<typeof launch>>;
