import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { Compound, HaltError, LimitError, LoadError, load, PrologError, residuals, TrapError } from 'plwasm';
import { allX, program, recorder, start } from './support.js';

const tides = 'tide(low). tide(high).';

test('a query gives its answers in order', async () => {
  const machine = await start(tides);
  assert.deepEqual(await allX(machine.query('tide(X).')), ['low', 'high']);
  assert.deepEqual(await allX(machine.query('tide(X)', { X: 'none' })), []);
  assert.equal(await machine.once('tide(none)'), undefined);
});

test('an answer has its residual goals', async () => {
  const machine = await start('');
  const answer = await machine.once('dif(X, a)');
  assert.ok(answer);
  assert.deepEqual(Object.keys(answer), ['X']);
  assert.deepEqual(residuals(answer), [new Compound('dif', [answer.X, 'a'])]);
  assert.deepEqual(residuals((await machine.once('dif(X, a), X = b')) ?? {}), []);
});

test('leaving the loop cuts the query', async () => {
  const stdout = recorder();
  const machine = await start('', { stdout });
  for await (const { X } of machine.query('call_cleanup(between(1, inf, X), write(cut))')) if (X === 3) break;
  assert.equal(stdout.text, 'cut');
});

test('queries nest, and concurrent ones take turns', async () => {
  const machine = await start(tides);
  const seen = [];
  for await (const { X } of machine.query('tide(X)')) seen.push(X, await allX(machine.query('between(1, 2, X)')));
  assert.deepEqual(seen, ['low', [1, 2], 'high', [1, 2]]);

  const counts = [3, 1, 4, 2];
  const lists = await Promise.all(counts.map((N) => allX(machine.query('between(1, N, X)', { N }))));
  assert.deepEqual(lists, [[1, 2, 3], [1], [1, 2, 3, 4], [1, 2]]);
});

test('an exception arrives as a term', async () => {
  const machine = await start();
  await assert.rejects(machine.once('throw(oops(1))'), { name: 'PrologError', term: new Compound('oops', [1]) });
  await assert.rejects(machine.once('f('), (e) => e instanceof PrologError && /syntax_error/.test(String(e.term)));
  await assert.rejects(machine.once('absent'), /absent\/0/);
});

test('consult reports diagnostics, and keeps the sound clauses', async () => {
  const machine = await start();
  const [warning] = await machine.consult('p(Lonely).', { name: 'a.pl' });
  assert.deepEqual([warning?.severity, warning?.file, warning?.line], ['warning', 'a.pl', 1]);
  await assert.rejects(
    machine.consult('p(1).\np(.\np(3).', { name: 'a.pl' }),
    (e) => e instanceof LoadError && e.diagnostics[0]?.line === 2,
  );
  assert.deepEqual(await allX(machine.query('p(X)')), [1, 3]);
});

test('a clone shares nothing that changes', async () => {
  const machine = await start('', { files: { note: 'old' } });
  await machine.assert('owner', 'ann');
  await machine.register('seven', 1, () => 7);
  const twin = await machine.clone();
  await twin.assert('owner', 'bob');
  twin.files.write('note', `${twin.files.readText('note')}er`);
  assert.deepEqual(await allX(twin.query('owner(X) ; seven(X)')), ['ann', 'bob', 7]);
  assert.deepEqual(await allX(machine.query('owner(X)')), ['ann']);
  assert.deepEqual([machine.files.readText('note'), twin.files.readText('note')], ['old', 'older']);
  for await (const _ of machine.query('repeat')) return assert.rejects(machine.clone(), /query is open/);
});

test('limits leave the machine usable', async () => {
  const machine = await start('up :- up, up.  spin :- spin.', { memoryLimit: 16 << 20 });
  await assert.rejects(machine.once('up'), LimitError);
  await assert.rejects(machine.once('atom(X)', { X: 'x'.repeat(32 << 20) }), LimitError);
  assert.ok(await machine.once('numlist(1, 1000, _)'));

  const counted = await machine.clone({ inferenceLimit: 10_000 });
  await assert.rejects(counted.once('catch(spin, _, true)'), { resource: 'inferences' });
  assert.ok(await counted.once('true'));
  await assert.rejects(program.create({ memoryLimit: 1000 }), LimitError);
  await assert.rejects(program.create({ memoryLimit: -1 }), RangeError);
});

test('a machine that has halted or closed refuses work', async () => {
  const halted = await start();
  await assert.rejects(halted.once('halt(3)'), { name: 'HaltError', status: 3 });
  await assert.rejects(halted.once('true'), HaltError);

  const closed = await start();
  const queries = [closed.once('repeat, fail'), closed.once('true')];
  setTimeout(() => closed.close(), 10);
  await Promise.all(queries.map((query) => assert.rejects(query, /closed/)));
  await assert.rejects(closed.once('true'), /closed/);
});

test('a posted goal runs inside the running query, or before the next', async () => {
  const machine = await start(':- dynamic(mail/1).');
  setTimeout(() => machine.post(new Compound('assertz', [new Compound('mail', [1])])), 10);
  assert.deepEqual(await machine.once('repeat, mail(X)'), { X: 1 });
  machine.post(new Compound('retract', [new Compound('mail', [1])]));
  assert.equal(await machine.once('mail(_)'), undefined);
});

test('a program runs as a command', async () => {
  const stdout = recorder();
  assert.equal(await program.run({ stdout, stdin: 'X is 6*7.\nhalt(4).\n' }), 4);
  assert.match(stdout.text, /X = 42/);
});

const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const versioned = (version: number) => new Uint8Array([...header, 0, 8, 6, ...Buffer.from('plwasm'), version]);

test('load takes a module from anywhere', async () => {
  const url = new URL('../dist/runtime.wasm', import.meta.url);
  const bytes = await readFile(url);
  for (const source of [url, url.href, 'dist/runtime.wasm', bytes, new Response(bytes), program.module]) {
    const machine = await (await load(source)).create();
    assert.deepEqual(await machine.once('X = 1'), { X: 1 });
  }
});

test('load refuses other bytes, with the reason', async () => {
  await assert.rejects(load(Buffer.from('<html>')), /not a plwasm module/);
  await assert.rejects(load(new Uint8Array(header)), /plwasm did not build it/);
  await assert.rejects(load(versioned(99)), /version 99/);
  await assert.rejects(load(new Response('', { status: 404 })), /status 404/);
  await assert.rejects((await load(versioned(1))).create(), TrapError);
});

test('load refuses a damaged module', async () => {
  const sound = await readFile('dist/runtime.wasm');
  for (const at of [26, sound.length >> 1, sound.length - 1000, sound.length - 64]) {
    await assert.rejects(load(Buffer.from(sound).fill(0, at, at + 64)), /damaged/);
    await assert.rejects(load(sound.subarray(0, at)), /damaged/);
  }
  await load(new Uint8Array([...sound, 0, 2, 1, 0x78]).buffer); // a tool has added a section
});
