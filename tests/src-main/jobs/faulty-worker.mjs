// The real worker, but for two models: one ends its thread, and one never answers.
import { exit } from 'node:process';
import { parentPort } from 'node:worker_threads';

parentPort.on('message', ({ params }) => {
  const model = params?.[0].job.model;
  if (model === 'crash') exit(1);
  if (model === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
});
await import('../../../dist/worker.cjs');
