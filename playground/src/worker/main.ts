// The script of every worker. One of them gets commands, and the others get jobs.

import { messageOf } from '../../../host/js/src/errors.js';
import type { Command, Job, JobReply } from '../protocol.js';
import { build, compileBatch } from './build.js';
import { check } from './load.js';
import { Session } from './session.js';

const session = new Session((report, transfer = []) => postMessage(report, { transfer }));

async function perform(job: Job): Promise<JobReply> {
  try {
    if (job.kind === 'check') return { result: await check(job.module, job.source) };
    return { result: await (job.kind === 'build' ? build(job) : compileBatch(job)) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

addEventListener('message', async ({ data }: MessageEvent<Command | Job>) => {
  if (data.kind === 'check' || data.kind === 'build' || data.kind === 'batch') postMessage(await perform(data));
  else session.obey(data);
});
