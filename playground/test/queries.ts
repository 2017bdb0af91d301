import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import type { TestContext } from 'node:test';
import type { Site } from './support.js';

export async function queries(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());

  await t.test('answers come one at a time, or all', async () => {
    await user.press('Run');
    assert.match(await user.until('1 answer so far'), /Who = dora.* ms · \d+ inferences/);
    await user.press('Next');
    assert.match(await user.until('2 answers so far'), /Who = ben/);
    await user.press('All');
    await user.until('3 answers, and no more');
    assert.ok(await user.button('Next').isDisabled());
    await user.ask('parent(iris, _)');
    await user.until('false');
  });

  await t.test('the keyboard runs queries and recalls them', async () => {
    await user.textbox('Query').fill('X = f(Y, _), Z = Y, C = g(C)');
    await user.page.keyboard.press('Enter');
    assert.match(await user.until('1 answer,'), /X = f\(Y, _A\).*Y = Z.*C = g\(C\)/);
    await user.page.keyboard.press('ArrowUp');
    assert.equal(await user.textbox('Query').inputValue(), 'parent(iris, _)');
  });

  await t.test('Stop keeps the database', async () => {
    await user.ask('assertz(kept(1)), writeln(begun), repeat, catch(fail, _, true)');
    await user.entry.getByText('begun', { exact: true }).waitFor();
    await user.press('Stop');
    await user.until('Stopped');
    await user.ask('X is 7 ** (10 ** 8) mod 10');
    await user.page.waitForTimeout(200);
    await user.press('Stop');
    await user.until('Stopped');
    await user.ask('kept(N)');
    assert.match(await user.until('1 answer,'), /N = 1/);
  });

  await t.test('read/1 waits for the input line', async () => {
    await user.ask('read(X)');
    await user.until('Waiting for input');
    await user.press('Stop');
    await user.ask('read(X)');
    await user.press('End of file');
    assert.match(await user.until('1 answer,'), /X = end_of_file/);
    await user.ask('read(X)');
    await user.textbox('Input').fill('tide(high).');
    await user.page.keyboard.press('Enter');
    assert.match(await user.until('1 answer,'), /X = tide\(high\)/);
  });

  await t.test('floods are cut off', async () => {
    await user.ask('repeat, writeln(again), fail');
    await user.sees('the rest is cut off');
    await user.page.keyboard.press('Escape');
    assert.ok((await user.until('Stopped')).length < 200_000);
    await user.ask('length(L, 1000000)');
    assert.match(await user.until('1 answer,'), /too large to show/);
    await user.ask('between(1, inf, N)', 'All');
    await user.until('1,000 answers so far');
  });

  await t.test('output, terms and errors stay text', async () => {
    await user.ask("X = '<img src=x>', write(X) ; throw('<img src=y>')", 'All');
    assert.match(await user.until('Error'), /<img src=x>.*X = '<img src=x>'.*<img src=y>/s);
    assert.equal(await user.entry.locator('img').count(), 0);
  });

  await t.test('halt and a full memory leave the page usable', async () => {
    await user.ask('halt(3)');
    assert.match(await user.until('Stopped'), /status 3/);
    await user.ask('length(_, 100000000)');
    assert.match(await user.until('Error'), /memory/);
  });

  await t.test('a syntax error is shown as it is typed, and when it is run', async () => {
    await user.write('good(1).\nbad(1 2).\nuses :- goood(_).\n');
    await user.page.getByRole('button', { name: /error 2:\d+ syntax error/ }).waitFor();
    await user.page.getByRole('button', { name: /warning 3:9 .*did you mean good\/1/ }).waitFor();
    await user.page.locator('.cm-lintRange-error').waitFor();
    await user.ask('good(X)');
    assert.match(await user.until('1 answer,'), /program.pl:2:\d+: error: syntax error.*X = 1/s);
    await user.ask('good(');
    assert.match(await user.until('Error'), /syntax error/i);
  });

  await t.test('the editor completes names and documents them', async () => {
    await user.write('size(N) :- ');
    await user.page.keyboard.type('atom_len');
    await user.page.getByRole('option', { name: 'atom_length' }).click();
    await user.page.keyboard.type('(abc, N).');
    await user.page.keyboard.press('Escape');
    await user.textbox('Program').getByText('atom_length').hover();
    await user.sees(/atom_length\(\+Text, \?Length\)/);
  });
}

const expectations: Record<string, RegExp[]> = {
  'Family tree': [/Who = dora/, /A = ben.*B = cleo/, /\[ben, cleo, .*iris/],
  'Eight queens': [/Q \. .*Columns = \[4, 2, 7, 3, 6, 8, 5, 1\]/s, /Ways = 352/],
  'A grammar': [/s\(np\(the, owl\), vp\(sees, np\(some, mice\)\)\)/, /Rest = \[sleep\]/],
  Derivatives: [/Slope = 3\*x\^2\+5/, /Slope = 2\*x\*cos\(x\^2\)/],
  'Guessing game': [/Is it 50\?/],
  Coroutines: [/made 2, so the sum is 5.*Total = 55/s, /X = tea.*dif\(/],
  Priorities: [/leave.*call.*write/s, /starts.*leave.*ends.*call/s, /where.*act\(/s],
  Reachability: [/\[island, lighthouse, quay, reef\]/, /Minutes = \d+/],
  Sudoku: [/(\[[1-9,]{17}\]\n){9}/, /X in 4\.\.7/],
  Timetable: [/9-11 +algebra.*End = 16/s],
};

export async function examples(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  assert.equal(Object.keys(expectations).length, readdirSync('examples').length);
  for (const [title, answers] of Object.entries(expectations)) {
    await t.test(title, async () => {
      await user.example(title);
      const suggestions = await user.page.locator('#suggestions button').allTextContents();
      assert.equal(suggestions.length, answers.length);
      for (const [i, answer] of answers.entries()) {
        await user.press('Clear');
        await user.press(suggestions[i] ?? '');
        assert.match(await user.until(/answer|input|Error|false/), answer);
      }
      await user.sees('No problems');
    });
  }
}
