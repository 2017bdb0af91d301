import assert from 'node:assert/strict';
import { test } from 'node:test';
import { start } from './support.js';

/** Treats library(heaps) as if it were not standard. */
const optionalHeaps = `:- once('$library'(heaps, Exports)), assertz(system:'$optional_exports'(heaps, Exports)),
  retract(system:'$library_file'(heaps, _)), assertz(system:'$library_file'(heaps, host)).`;
const query = 'list_to_heap([2-b, 1-a], _Heap), min_of_heap(_Heap, _, X)';

test('a library that the module lacks is read from the package', async () => {
  const machine = await start(optionalHeaps);
  assert.deepEqual(await machine.once(query), { X: 'a' });
});

test('a library is asked for on first use, and again if that failed', async () => {
  const asked: string[] = [];
  const answers = [undefined, ':- module(heaps, [empty_heap/1]). empty_heap(mine).'];
  const machine = await start(optionalHeaps, { libraries: async (name) => answers[asked.push(name) - 1] });
  assert.deepEqual(asked, []);
  await assert.rejects(machine.once('empty_heap(X)'), /--with heaps/);
  for (const _ of [1, 2]) assert.deepEqual(await machine.once('empty_heap(X)'), { X: 'mine' });
  assert.deepEqual(asked, ['heaps', 'heaps']);
});

test('a module can ask only for the name of a library', async () => {
  const machine = await start('', { libraries: () => 'secret' });
  assert.equal(await machine.once("'$call_host'('$supply_library', 2, ['../secret'], [_])"), undefined);
});
