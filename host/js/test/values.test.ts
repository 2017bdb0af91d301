import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Compound,
  Float,
  PrologError,
  PrologString,
  Rational,
  type Term,
  termText,
  type Value,
  Variable,
} from 'plwasm';
import { start } from './support.js';

const machine = await start();

test('values go in as the terms of the table', async () => {
  const table: [Value, string][] = [
    ['a b', "'a b'"],
    [new PrologString('né'), '"né"'],
    [true, 'true'],
    [-7, '-7'],
    [1.5, '1.5'],
    [new Float(1), '1.0'],
    [2 ** 53, '9007199254740992.0'],
    [-(2n ** 70n), '-1180591620717411303424'],
    [new Rational(2n, -6n), '-1r3'],
    [[1, [], ['x']], '[1,[],[x]]'],
    [{ a: 1 }, '[a-1]'],
    [new Map([[1, 'b']]), '[1-b]'],
    [new Compound('f', [{ k: false }]), 'f([k-false])'],
  ];
  for (const [X, text] of table) assert.ok(await machine.once(`X == ${text}`, { X }), text);
  assert.ok(await machine.once('var(X)', { X: null }));
});

test('terms come out as plain values', async () => {
  assert.deepEqual(await machine.once('X = [a, "s", true, 1.0, 2r4, f(x), [a|b]], Y is 2**64, _Hidden = 1'), {
    X: ['a', 's', true, 1, new Rational(1n, 2n), new Compound('f', ['x']), new Compound('.', ['a', 'b'])],
    Y: 2n ** 64n,
  });
});

test('an integer is a number exactly when it is safe', async () => {
  for (const bits of [0n, 7n, 31n, 32n, 51n, 52n, 53n, 60n, 63n, 64n, 200n]) {
    for (const n of [-1n, 0n, 1n].flatMap((step) => [2n ** bits + step, -(2n ** bits) + step])) {
      const X = Number.isSafeInteger(Number(n)) ? Number(n) : n;
      assert.deepEqual(await machine.once(`X == ${n}`, { X: n }), { X });
    }
  }
});

test('an exact answer goes back unchanged, as a value and as text', async () => {
  const term = String.raw`f(1.0, -0.0, 1.0e21, "it's", 'a"\\\n\x0\', '\xFEFF\🚀', [A,B|A], g(), B)`;
  const { X = null } = (await machine.once(`X = ${term}`, {}, { exact: true })) ?? {};
  assert.ok(await machine.once(`X =@= ${term}`, { X }));
  assert.ok(await machine.once(`term_string(X, Text), X =@= ${term}`, { Text: new PrologString(termText(X)) }));
});

test('variables keep their identity', async () => {
  const shared = new Variable();
  assert.deepEqual((await machine.once('X = [1|_]', { X: [shared, shared] }))?.X, [1, 1]);
  const answer = await machine.once('X = Y');
  assert.ok(answer?.X instanceof Variable);
  assert.equal(answer.X, answer.Y);
});

test('a value is never read as part of the query', async () => {
  const X = "a'), halt(3), write('";
  assert.deepEqual(await machine.once('atom(X)', { X }), { X });
});

test('terms of any depth pass both ways', async () => {
  let X: Term = 'end';
  for (let i = 0; i < 200_000; i++) X = new Compound('f', [X, i]);
  const back = (await machine.once('ground(X)', { X }))?.X;
  assert.ok(String(back) === String(X));
});

test('what is no term is refused, and the machine goes on', async () => {
  const loop: Value[] = [];
  loop.push(loop);
  for (const X of [loop, undefined, () => 1, new Date()]) {
    await assert.rejects(machine.once('nonvar(X)', { X: X as Value }), TypeError);
  }
  await assert.rejects(machine.once('X = f(X)'), PrologError);
  assert.deepEqual(await machine.once('X = 1'), { X: 1 });
});

test('answers have a JSON form', async () => {
  const answer = await machine.once('X = f(_, 1r3, "s"), Y is inf', {}, { exact: true });
  const expected = '{"X":{"functor":"f","args":[{"var":"_0"},{"rational":"1r3"},"s"]},"Y":{"float":"1.0Inf"}}';
  assert.equal(JSON.stringify(answer), expected);
});
