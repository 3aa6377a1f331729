/** `npm run dist [-- flags of electron-builder]` packages the application for this machine, into `release`. */
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runProgram } from '../src-main/launch/run-program';
import { findRuntime } from '../src-main/launch/runtime';
import { bundleNode, bundleRenderer } from './bundle';
import { ROOT } from './root';
import { runScript } from './run-script';

function build(...flags: string[]): Promise<number> {
  const builder = require.resolve('electron-builder/cli.js');
  return runProgram(process.execPath, [builder, '--publish', 'never', ...flags], { cwd: ROOT });
}

async function buildOnStandIn(runtime: string): Promise<number> {
  console.error('On the stand-in, only a directory is built. It is for testing, and must not be released.');
  const bare = await mkdtemp(join(tmpdir(), 'delaylab-runtime-'));
  try {
    await cp(runtime, bare, { recursive: true, filter: (path) => path !== join(runtime, 'resources', 'app') });
    return await build('--linux', 'dir', `--config.electronDist=${bare}`);
  } finally {
    await rm(bare, { recursive: true, force: true });
  }
}

runScript(async () => {
  await bundleNode();
  await bundleRenderer();
  const { executable, official } = await findRuntime(ROOT);
  return official ? build(...process.argv.slice(2)) : buildOnStandIn(dirname(executable));
});
