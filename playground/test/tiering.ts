import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import type { Route } from 'playwright-core';
import type { Site, Visitor } from './support.js';

// heat(Step) goes on until sum/2 is native, and fails on any wrong sum.
const program = (step: number) => `
sum(0, 0) :- !.
sum(N, S) :- M is N - 1, sum(M, S0), step(Step), S is S0 + Step.
step(${step}).
heat(Step) :- Sum is 1000 * Step, repeat, ( sum(1000, Sum) -> is_native(sum(_, _)), ! ; !, fail ).
is_native(Head) :- '$pred_info'(user:Head, _, native, _, _).
down(Depth, Picks) :- is_native(down(_, _)), !, Depth = 0, Picks = [].
down(Depth, [Pick|Picks]) :- spin(20000), pick(Pick), down(Below, Picks), Depth is Below + 1.
spin(N) :- N > 0, !, M is N - 1, spin(M), ( N < 0 -> down(_, _) ; true ).
spin(_).
pick(a).
pick(b).
rewrite(Text) :- open('program.pl', write, Out), write(Out, Text), close(Out), consult('program.pl').
`;

const compiled = /inferences · \d+ predicates? compiled/;

async function answer(user: Visitor, query: string): Promise<string> {
  await user.ask(query);
  return user.until('1 answer');
}

/** Makes the worker as deaf as one long built-in does. */
async function hangEngine({ page }: Visitor): Promise<void> {
  const hung = page.waitForEvent('console', (message) => message.text() === 'hung');
  for (const worker of page.workers()) {
    await worker.evaluate("if (name === 'engine') setTimeout(() => { console.log('hung'); for (;;); })");
  }
  await hung;
}

export async function tiering(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  await user.write(program(2));

  await t.test('a short query stays in the emulator', async () => {
    assert.doesNotMatch(await answer(user, 'sum(10, 20), \\+ is_native(sum(_, _))'), compiled);
  });

  await t.test('hot code takes over in mid-query, below emulated frames and choice points', async () => {
    assert.match(await answer(user, 'heat(2), sum(300000, S)'), /S = 600000.*inferences · \d+ predicates compiled/);
    const query = 'down(_Depth, _Picks), garbage_collect, last(_Picks, b), length(_Picks, _Depth), _Picks = [First|_]';
    assert.match(await answer(user, query), /First = a/);
  });

  await t.test('the profiler and the debugger see compiled predicates', async () => {
    await user.ask('is_native(sum(_, _)), sum(7, _)', 'Profile');
    await user.page.getByRole('row', { name: /^step\/1 from sum\/2 ×7 7/ }).waitFor();
    await user.tab('Search tree');
    await user.ask('sum(1, S)', 'Debug');
    await user.press('Play');
    assert.match(await user.until('1 answer'), /S = 2/);
    await user.sees('✓ answer');
    assert.ok((await user.page.locator('.node text').allTextContents()).includes('step(Step)'));
  });

  await t.test('Stop ends compiled code, which outlasts even a stop by force', async () => {
    await user.ask('writeln(begun), repeat, sum(1000, _), fail');
    await user.entry.getByText('begun', { exact: true }).waitFor();
    await user.press('Stop');
    assert.match(await user.until('Stopped'), compiled);
    await user.ask('writeln(begun), flush_output, sleep(60)');
    await user.entry.getByText('begun', { exact: true }).waitFor();
    await hangEngine(user);
    await user.press('Stop');
    assert.match(await user.until('Stopped'), /ended by force/);
    assert.match(await answer(user, 'is_native(sum(_, _)), sum(50, 100)'), compiled);
  });

  await t.test('compiled code outlasts the end of input', async () => {
    await user.ask('read(_)');
    await user.press('End of file');
    await user.until('1 answer');
    assert.match(await answer(user, 'is_native(sum(_, _)), sum(50, 100)'), compiled);
  });

  await t.test('an edit undoes it', async () => {
    await user.write(program(3));
    assert.doesNotMatch(await answer(user, '\\+ is_native(sum(_, _)), sum(10, 30)'), compiled);
    assert.match(await answer(user, 'heat(3)'), compiled);
  });

  await t.test('consulting again undoes it', async () => {
    assert.doesNotMatch(await answer(user, `${rewriting(4)}, \\+ is_native(sum(_, _)), sum(10, 40)`), compiled);
    assert.match(await answer(user, 'heat(4)'), compiled);
  });
}

const rewriting = (step: number) => `rewrite(${JSON.stringify(program(step))})`;

export async function slowCompiler(t: TestContext, site: Site) {
  const user = await (await site.visitor()).open();
  t.after(() => user.leave());
  const { page } = user;

  /** Runs hot code until the page asks for the compiler, and stops it while that request is held up. */
  async function holdCompiler(step: number) {
    let held: (route: Route) => void = () => {};
    const request = new Promise<Route>((resolve) => {
      held = resolve;
    });
    await page.route('**/compiler.wasm.gz', held, { times: 1 });
    await user.write(program(step));
    await user.ask(`heat(${step})`);
    const route = await request;
    await user.press('Stop');
    const status = await user.until('Stopped');
    assert.match(status, /inferences$/);
    return route;
  }

  await t.test('Stop does not wait for the compiler, and its absence costs only speed', async () => {
    await (await holdCompiler(1)).abort();
    assert.doesNotMatch(await answer(user, 'forall(between(1, 3000, _), sum(1000, 1000))'), compiled);
  });

  await t.test('a batch that is out of date is dropped', async () => {
    const route = await holdCompiler(2);
    await answer(user, rewriting(5));
    await route.continue();
    assert.match(await answer(user, 'heat(5), sum(1000, 5000)'), compiled);
  });
}
