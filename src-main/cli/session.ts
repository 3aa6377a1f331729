import { join } from 'node:path';
import type { Job, Result } from '../../app/analyses/result';
import { InputError } from '../../app/errors';
import { JobRunner } from '../jobs/runner';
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
        return await runner.run(job, {
          previous,
          signal: controller.signal,
          onProgress: ({ fraction }) => showProgress(label, fraction),
        });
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
