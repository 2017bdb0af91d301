import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { test } from 'node:test';

function firstBlock(file: string, language: string): string {
  const [, block] = readFileSync(file, 'utf8').match(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 's')) ?? [];
  assert.ok(block, `${file} has no ${language} block`);
  return block;
}

test('a project that installs the packed package runs the snippet in the docs, and type-checks it', (t) => {
  const project = mkdtempSync(join(tmpdir(), 'plwasm-'));
  t.after(() => rmSync(project, { recursive: true }));
  const run = (command: string, ...args: string[]) => execFileSync(command, args, { cwd: project, encoding: 'utf8' });

  // Packing must not rebuild dist, which the other tests are using.
  const archive = run('npm', 'pack', '--silent', '--ignore-scripts', resolve('.')).trim();
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run('npm', 'install', '--silent', '--offline', `./${archive}`);

  const manual = '../../README.md';
  for (const file of ['main.js', 'typed.ts']) writeFileSync(join(project, file), firstBlock(manual, 'js'));
  assert.equal(run(process.execPath, 'main.js'), firstBlock(manual, 'text'));
  run(resolve('node_modules/.bin/tsc'), '--noEmit', '--module', 'nodenext', '--noImplicitAny', 'false', 'typed.ts');
});
