import { type Answer, load, type Machine, type StartOptions } from 'plwasm';

export const program = await load();

export async function start(source = '', options: StartOptions = {}): Promise<Machine> {
  const machine = await program.create(options);
  await machine.consult(source);
  return machine;
}

/** Returns every value of the variable X. */
export async function allX(answers: AsyncIterable<Answer>): Promise<unknown[]> {
  const values = [];
  for await (const { X } of answers) values.push(X);
  return values;
}

/** Returns a function that gathers output, and keeps it as its own text. */
export function recorder() {
  const record = (text: string) => {
    record.text += text;
  };
  record.text = '';
  return record;
}

/** Returns a signal that aborts once other work has had time to start. */
export function abortSoon(reason = new Error('stopped')): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(reason), 20);
  return controller.signal;
}
