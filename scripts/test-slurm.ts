import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT } from './root';
import { runScript } from './run-script';
import { SlurmNode } from './slurm-node';
import { ensureSystemPackages } from './system-packages';

runScript(async () => {
  ensureSystemPackages(['slurm-wlm', 'munge', 'iproute2'], 'Slurm cannot start');
  const node = new SlurmNode();
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  try {
    await node.start();
    const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
    const args = [vitest, 'run', '--config', 'tests/slurm/vitest.config.mts', ...process.argv.slice(2)];
    const tests = spawn(process.execPath, args, {
      cwd: ROOT,
      env: node.env,
      stdio: 'inherit',
      signal: interruption.signal,
    });
    const [status] = (await once(tests, 'exit')) as [number | null];
    return status ?? 1;
  } finally {
    await node.stop();
  }
});
