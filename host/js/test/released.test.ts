import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { Compound, load } from 'plwasm';
import { abortSoon, allX, recorder } from './support.js';

const folder = '../../testdata/released';
const modules = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.wasm'));
assert.notEqual(modules.length, 0);

for (const name of modules) {
  test(`the released module ${name} works`, async () => {
    const program = await load(`${folder}/${name}`);
    const stdout = recorder();
    assert.equal(await program.run({ stdout, stdin: 'hej\n', args: ['ann'] }), 3);
    assert.equal(stdout.text, 'ann says hej: [[0,4],[1,3]]\n');

    const machine = await program.create();
    machine.register('price', 2, function* (item: string) {
      yield* [item.length, 0];
    });
    assert.deepEqual(await allX(machine.query('total([tea], X)')), [3, 0]);
    assert.deepEqual(await allX(machine.query('split(4, [X, _])')), [0, 1]);
    assert.deepEqual(await machine.once('sample(X)'), {
      X: new Compound('f', ['högt', 'text', -1.5, 1n << 70n, [1, 2]]),
    });
    await assert.rejects(machine.once('refuse(late)'), { term: new Compound('refused', ['late']) });
    await assert.rejects(machine.once('spin', {}, { signal: abortSoon() }), /stopped/);
    assert.deepEqual(await allX((await machine.clone()).query('sold(X)')), ['tea']);
  });
}
