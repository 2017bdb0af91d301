import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { recorder, start } from './support.js';

test('output arrives while the query runs, in whole characters', async () => {
  const [stdout, stderr] = [recorder(), recorder()];
  const machine = await start('', { stdout, stderr });
  machine.register('shown', 1, () => stdout.text);
  assert.deepEqual(await machine.once('write(early), shown(X), write(user_error, oops)'), { X: 'early' });
  await machine.once('forall(between(1, 30000, _), write(€))');
  assert.deepEqual([stdout.text, stderr.text], [`early${'€'.repeat(30000)}`, 'oops']);
});

test('an output function that throws ends the query', async () => {
  const machine = await start('', { stdout: () => assert.fail('full') });
  await assert.rejects(machine.once('repeat, write(x), fail'), /full/);
  assert.ok(await machine.once('true'));
});

test('a read waits for input that comes in pieces', async () => {
  const stdout = recorder();
  async function* stdin() {
    const bytes = Buffer.from(`after(${stdout.text}, é).\n`);
    for (const byte of bytes) yield delay(1, Uint8Array.of(byte));
  }
  const machine = await start('', { stdout, stdin: stdin() });
  assert.deepEqual(await machine.once('write(prompt), read(after(X, Y)), read(Z)'), {
    X: 'prompt',
    Y: 'é',
    Z: 'end_of_file',
  });
});

test('a machine sees only the arguments, environment and files that it is given', async () => {
  const machine = await start('', { args: ['-v'], env: { MODE: 'test' } });
  assert.deepEqual(await machine.once("current_prolog_flag(argv, [_|X]), getenv('MODE', Y)"), { X: ['-v'], Y: 'test' });
  assert.equal(await machine.once("getenv('PATH', _) ; exists_file('../package.json')"), undefined);
});

test('files live in memory', async () => {
  const machine = await start('', { files: { 'lib/a.pl': ':- ensure_loaded(b).', '/lib/b.pl': 'b(1).' } });
  assert.deepEqual(await machine.once("consult('lib/a'), b(X)"), { X: 1 });
  await machine.once(`make_directory(out), tell('out/t'), write(one), told, rename_file('out/t', 'out/u'),
    open('out/u', append, _S), write(_S, ' two'), close(_S), delete_file('lib/a.pl')`);
  assert.equal(machine.files.readText('out/u'), 'one two');
  assert.deepEqual(machine.files.list('lib'), ['b.pl']);
  assert.ok(await machine.once("size_file('out/u', 7), directory_files(out, _Names), memberchk(u, _Names)"));
  await assert.rejects(machine.once('delete_directory(out)'), { name: 'PrologError' });
  assert.ok(await machine.once('catch((see(absent), fail), error(existence_error(_, _), _), true)'));

  machine.files.remove('out/u');
  assert.throws(() => machine.files.read('out/u'), /out\/u: no entry/);
});

test('closing a machine flushes its files', async () => {
  const machine = await start();
  await machine.once('open(log, write, _S), write(_S, kept)');
  machine.close();
  assert.equal(machine.files.readText('log'), 'kept');
});

test('files cannot outgrow the memory limit', async () => {
  const machine = await start('', { memoryLimit: 8 << 20 });
  await assert.rejects(machine.once('open(big, write, _S), repeat, format(_S, "~65536c", [0\'x]), fail'), /space/);
  machine.files.write('big', 'small again');
  machine.files.write('other', new Uint8Array(4 << 20));
  assert.equal(machine.files.read('other').length, 4 << 20);
});
