import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { Compound, type Float, PrologError } from 'plwasm';
import { allX, start } from './support.js';

test('functions give outputs, or fail', async () => {
  const machine = await start();
  machine.register('price', 2, async (item: string) => (item === 'tea' ? delay(1, 2.5) : undefined));
  machine.register('even', 1, (n: number) => n % 2 === 0);
  machine.register('halves', 3, (n: number) => [n >> 1, n - (n >> 1)]);
  machine.register('same', 2, (...inputs: Float[]) => inputs[0], { inputs: 1, exact: true });
  assert.deepEqual(await allX(machine.query('member(_I, [tea,gin]), price(_I, X)')), [2.5]);
  assert.deepEqual(await allX(machine.query('between(1, 5, X), even(X)')), [2, 4]);
  assert.deepEqual(await machine.once('halves(5, X, Y)'), { X: 2, Y: 3 });
  assert.ok(await machine.once('same(f(1.0, "s", V), T), T == f(1.0, "s", V)'));
});

test('generators run on demand, and stop on a cut', async () => {
  const machine = await start();
  const log: unknown[] = [];
  machine.register('from', 2, async function* (first: number) {
    try {
      for (let n = first; ; n++) yield delay(1, n);
    } finally {
      await delay(1);
      log.push('stopped');
    }
  });
  machine.register('note', 1, (what: unknown) => void log.push(what));
  machine.register('letter', 2, (word: string) => word[Symbol.iterator]());
  await machine.once('once((from(1, N), note(N), N >= 2)), note(after)');
  assert.deepEqual(log, [1, 2, 'stopped', 'after']);
  assert.deepEqual(await allX(machine.query('letter(ab, X)')), ['a', 'b']);
});

test('errors cross in both directions', async () => {
  const machine = await start();
  const cause = new Error('no network');
  machine.register('broken', 0, () => Promise.reject(cause));
  machine.register('refuse', 0, () => {
    throw new PrologError(new Compound('refused', [1]));
  });
  machine.register('odd', 1, () => Symbol());
  assert.deepEqual(await machine.once('catch(broken, error(host_error(X, _), _), true)'), { X: 'no network' });
  assert.deepEqual(await machine.once('catch(refuse, refused(X), true)'), { X: 1 });
  await assert.rejects(machine.once('broken'), (e) => e instanceof PrologError && e.cause === cause);
  await assert.rejects(machine.once('odd(_)'), /symbol cannot be a Prolog term/);
});

test('predicates run queries to any depth', async () => {
  const machine = await start('depth(0, 0) :- !.  depth(N, D) :- deeper(N, D).');
  machine.register('deeper', 2, async (n: number) => Number((await machine.once('depth(N, D)', { N: n - 1 }))?.D) + 1);
  assert.deepEqual(await machine.once('depth(20000, X)'), { X: 20000 });
});

test('concurrent queries that wait get their own answers', async () => {
  const machine = await start();
  machine.register('late', 2, (ms: number) => delay(ms, ms));
  const delays = [5, 20, 1, 10];
  const answers = await Promise.all(delays.map((N) => machine.once('late(N, X)', { N })));
  assert.deepEqual(
    answers.map((answer) => answer?.X),
    delays,
  );
});

test('declarations are checked', async () => {
  const machine = await start(':- foreign(stock(+atom, -integer)).  taken.');
  await assert.rejects(machine.once('stock(tea, _)'), /stock\/2/);
  await machine.register('stock', 2, (item: string) => item.length);
  assert.deepEqual(await machine.once('stock(tea, X)'), { X: 3 });
  assert.ok(await machine.once('catch((stock(1, _), fail), error(type_error(atom, 1), _), true)'));
  const succeed = () => true;
  await assert.rejects(machine.register('taken', 0, succeed), PrologError);
  await assert.rejects(machine.register('few', 0, succeed, { inputs: 1 }), RangeError);
});
