import { dirname } from 'node:path';
import { hasDisplay } from '../src-main/launch/open-window';
import { runProgram } from '../src-main/launch/run-program';
import { findRuntime } from '../src-main/launch/runtime';
import { bundleNode, bundleRenderer } from './bundle';
import { ROOT } from './root';
import { runScript } from './run-script';
import { ensureSystemPackages, VIRTUAL_DISPLAY_PACKAGES, WINDOW_PACKAGES } from './system-packages';

// Builds the application and runs the Playwright tests on it, on a virtual display where there is no real one.
runScript(async () => {
  ensureSystemPackages(hasDisplay() ? WINDOW_PACKAGES : [...WINDOW_PACKAGES, ...VIRTUAL_DISPLAY_PACKAGES]);
  await bundleNode();
  await bundleRenderer();

  const { executable, official } = await findRuntime(ROOT);
  const env = official ? process.env : { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: dirname(executable) };
  const playwright = [process.execPath, require.resolve('@playwright/test/cli'), 'test', ...process.argv.slice(2)];
  const virtualDisplay = ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1080x24'];
  const [program, ...args] = hasDisplay() ? playwright : [...virtualDisplay, ...playwright];
  return runProgram(program, args, { cwd: ROOT, env });
});
