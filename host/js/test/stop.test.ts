import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Compound } from 'plwasm';
import { abortSoon, allX, recorder, start } from './support.js';

const source = 'spin :- spin.  stubborn :- catch(spin, _, stubborn).';
const never = new Promise<never>(() => {});

// The signals come from a timer, so these tests also show that the event loop keeps turning.
for (const goal of ['spin', 'stubborn', 'sleep(1000)', 'read(_)', 'hang', 'repeat, tick, fail', 'stall(_), fail']) {
  test(`a signal stops ${goal}, and cleanup runs`, async () => {
    const stdout = recorder();
    const machine = await start(source, { stdout, stdin: { [Symbol.asyncIterator]: () => ({ next: () => never }) } });
    machine.register('hang', 0, () => never);
    machine.register('tick', 0, () => true);
    await machine.register('stall', 1, () => ({ next: () => never }));
    const controller = new AbortController();
    machine.register('started', 0, () => void setTimeout(() => controller.abort('stopped'), 10));
    const query = machine.once(`call_cleanup((started, ${goal}), write(clean))`, {}, { signal: controller.signal });
    await assert.rejects(query, (reason) => reason === 'stopped');
    assert.equal(stdout.text, 'clean');
    assert.deepEqual(await machine.once('X = 1'), { X: 1 });
  });
}

test('a signal stops an endless stream of answers', async () => {
  const machine = await start();
  await assert.rejects(allX(machine.query('between(1, inf, X)', {}, { signal: abortSoon() })), /stopped/);
  await machine.clone();
});

test('a signal that has aborted runs nothing', async () => {
  const machine = await start(':- dynamic(ran/0).');
  await assert.rejects(machine.once('assertz(ran)', {}, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  assert.equal(await machine.once('ran'), undefined);
});

test('a cleanup handler cannot outlast the stop', async () => {
  const machine = await start(source);
  await assert.rejects(machine.once('call_cleanup(spin, stubborn)', {}, { signal: abortSoon() }), /stopped/);
  assert.ok(await machine.once('current_predicate(spin/0)'));
});

test('a foreign predicate passes the stop on', async () => {
  const machine = await start(source);
  machine.register('inner', 0, function () {
    return machine.once('spin', {}, { signal: this.signal });
  });
  await assert.rejects(machine.once('inner', {}, { signal: abortSoon() }), /stopped/);
  assert.ok(await machine.once('true'));
});

test('a query that waits behind others stops without them', async () => {
  const machine = await start(source);
  const outer = machine.query('between(1, 3, X)', {}, { signal: abortSoon() });
  const inner = machine.query('between(1, 3, X)');
  await outer.next();
  await inner.next();
  await assert.rejects(outer.next(), /stopped/);
  assert.deepEqual(await allX(inner), [2, 3]);
  assert.ok(await machine.once('true'));
});

test('a time limit ends a wait', async () => {
  const machine = await start();
  assert.ok(await machine.once('catch((call_with_time_limit(0.02, sleep(1000)), fail), time_limit_exceeded, true)'));
});

test('a machine answers correctly after stops at random points', async () => {
  const machine = await start(`${source}  count(N, X) :- call_cleanup(step(N, X), true).`, { memoryLimit: 16 << 20 });
  let seed = 1;
  const random = (limit: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  let controller = new AbortController();
  let fuse = 0;
  const burn = () => void (fuse-- === 0 && controller.abort('stopped'));
  machine.register('burn', 0, burn);
  machine.register('step', 2, async function* (n: number) {
    for (let i = 1; i <= n; i++) yield burn() ?? i;
  });
  machine.register('inner', 1, async function () {
    return (await machine.once('count(3, X), burn, X > 1', {}, { signal: this.signal }))?.X;
  });
  const goals = ['repeat, count(3, X)', 'repeat, inner(X), fail', 'repeat, catch(burn, _, true), once(count(2, X))'];
  for (let round = 0; round < 300; round++) {
    controller = new AbortController();
    fuse = random(12);
    const answers = machine.query(goals[random(goals.length)] ?? '', {}, { signal: controller.signal });
    const drain = async () => {
      for await (const _ of answers) burn();
    };
    await assert.rejects(drain, (reason) => reason === 'stopped');
    fuse = -1;
    assert.deepEqual(await allX(machine.query('count(2, X) ; inner(X)')), [1, 2, 2]);
  }
  await machine.clone();
});

// A machine that pauses can be stopped, and lets the event loop turn. An event is raised at a pause.
const heavy = `:- use_module(library(clpfd)).
  row(Size, Row) :- length(Row, Size), Row ins 1..Size, all_distinct(Row).
  latin(Size, Rows) :- length(Rows, Size), maplist(row(Size), Rows), transpose(Rows, Columns), maplist(all_distinct, Columns).
  pauses(Goal) :- nb_setval(paused, false), arm, once(Goal), nb_getval(paused, true).`;
for (const [setup, goal] of [
  ['latin(50, [[_Cell|_]|_])', '_Cell = 1'],
  ['_A is 1<<100000000', '_ is popcount(_A)'],
  ['numlist(1, 500000, _List)', 'msort(_List, _)'],
]) {
  test(`the machine pauses during or just after ${goal}`, async () => {
    const machine = await start(heavy);
    machine.register('arm', 0, () => machine.post(new Compound('nb_setval', ['paused', 'true'])));
    assert.ok(await machine.once(`${setup}, pauses(${goal})`));
  });
}
