import { join } from 'node:path';
import { analysisOf } from '../../app/analyses/catalogue';
import type { Job, Result } from '../../app/analyses/result';
import { InputError } from '../../app/errors';
import { JobRun, type RunOptions } from '../jobs/job-run';
import { JobRunner } from '../jobs/runner';
import { onThisThread } from './on-this-thread';
import { EXIT, showProgress } from './terminal';

/** Runs a job. Errors in its model are given as `source:line:column`, which editors can follow. */
export type Compute = (job: Job, source: string, label: string, previous?: Result) => Promise<Result>;

export function located(error: unknown, source: string): unknown {
  if (!(error instanceof InputError) || error.diagnostics.length === 0) return error;
  const lines = error.diagnostics.map(
    (each) => `${source}:${each.line}:${each.column}: ${each.message} ${each.suggestion}`,
  );
  return new InputError(lines.join('\n'));
}

/** Gives the work a pool of threads. The first Ctrl-C cancels, and what was computed is still delivered. */
export async function withWorkers(
  threads: number | undefined,
  work: (compute: Compute) => Promise<number>,
): Promise<number> {
  const runner = new JobRunner(join(__dirname, 'worker.cjs'), threads);
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  process.once('SIGINT', cancel);
  try {
    return await work(async (job, source, label, previous) => {
      try {
        const options: RunOptions = {
          previous,
          signal: controller.signal,
          onProgress: ({ fraction }) => showProgress(label, fraction),
        };
        if (analysisOf(job.kind).partCount(job.settings) > 1) return await runner.run(job, options);
        return await new JobRun(job, options, onThisThread(cancel)).complete(1);
      } catch (error) {
        throw located(error, source);
      }
    });
  } finally {
    process.off('SIGINT', cancel);
    await runner.close();
  }
}

export function exitStatusOf({ status }: Result): number {
  return status === 'done' ? EXIT.done : status === 'cancelled' ? EXIT.interrupted : EXIT.failed;
}
