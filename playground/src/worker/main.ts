// The script of every worker. One of them gets commands, and the others get jobs.

import { messageOf } from '../../../host/js/src/errors.js';
import type { Command, Job, JobReply } from '../protocol.js';
import { build } from './build.js';
import { check } from './load.js';
import { Session } from './session.js';

const session = new Session((report) => postMessage(report));

async function perform(job: Job): Promise<JobReply> {
  try {
    return { result: await (job.kind === 'check' ? check(job.module, job.source) : build(job)) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

addEventListener('message', async ({ data }: MessageEvent<Command | Job>) => {
  if (data.kind === 'check' || data.kind === 'build') postMessage(await perform(data));
  else session.obey(data);
});
