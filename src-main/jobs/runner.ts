import { pool, type Pool } from 'workerpool';
import type { Job, Result } from '../../app/analyses/result';
import type { PartOutcome } from '../../native-workers/run-part';
import { usableCores } from './cores';
import { JobRun, type RunOptions } from './job-run';

/** Runs jobs on a pool of worker threads, which start when they are first needed. */
export class JobRunner {
  private readonly pool: Pool;

  constructor(
    workerFile: string,
    private readonly threads = usableCores(),
  ) {
    this.pool = pool(workerFile, { maxWorkers: threads, workerType: 'thread' });
  }

  /**
   * A job that is cancelled, or whose computation fails, still gives a result, with what it had computed.
   * @throws InputError
   */
  async run(job: Job, options: RunOptions = {}): Promise<Result> {
    const run = new JobRun(
      job,
      options,
      async (request, on) => (await this.pool.exec('runPart', [request], { on })) as PartOutcome,
    );
    return run.complete(this.threads);
  }

  async close(): Promise<void> {
    await this.pool.terminate(true);
  }
}
