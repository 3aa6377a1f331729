import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { JobRun } from '../../../src-main/jobs/job-run';
import { JobRunner } from '../../../src-main/jobs/runner';
import { LINEAR, mackeyGlass } from '../../models';

const runner = new JobRunner(join(import.meta.dirname, '../../../dist/worker.cjs'), 2);
afterAll(() => runner.close());

test('a long run shows partial results, and keeps them when it is cancelled', async () => {
  const controller = new AbortController();
  const job = { kind: 'lyapunov', model: mackeyGlass(50), settings: { time: 1e9, method: 'direct' } };
  const onProgress = ({ result }) => result?.parts[0].facts && controller.abort();
  const result = await runner.run(job, { signal: controller.signal, onProgress });
  expect(result.status).toBe('cancelled');
  expect(result.parts[0].facts.exponents[0].value).toBeGreaterThan(0);
  expect((await runner.run({ kind: 'trajectory', model: LINEAR, settings: {} })).status).toBe('done');
});

test('bad input is refused with its diagnostics', async () => {
  const refusal = runner.run({ kind: 'trajectory', model: `x' = y`, settings: {} });
  await expect(refusal).rejects.toMatchObject({
    name: 'InputError',
    diagnostics: expect.arrayContaining([expect.objectContaining({ line: 1, column: 6 })]),
  });
  await expect(runner.run({ kind: 'trajectory', model: LINEAR, settings: { time: 0 } })).rejects.toThrow(
    'must be above 0',
  );
});

test('a worker that dies fails its job, and what it had reported is kept', async () => {
  const part = { facts: null, arrays: { time: Float64Array.of(1) }, failure: null };
  const run = new JobRun({ kind: 'trajectory', model: LINEAR, settings: {} }, {}, async (_, onProgress) => {
    onProgress({ fraction: 0.5, part });
    throw new Error('out of memory');
  });
  expect(await run.complete(2)).toMatchObject({
    status: 'failed',
    arrays: part.arrays,
    parts: [{ failure: { message: expect.stringContaining('out of memory') } }],
  });
});
