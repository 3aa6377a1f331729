import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';

const ROOT = resolve(__dirname, '../..');
const PROGRAM = `import { lyapunov, type Spectrum } from 'delaylab';
const spectrum: Spectrum = await lyapunov("x' = -x(t - 1)\\nhistory x = 1", { count: 1 });
// @ts-expect-error
spectrum.verdict.toFixed;`;

test.skip(process.platform !== 'linux', 'The profile folder and the process group are those of Linux.');

for (const source of ['a tarball', 'a git URL']) {
  test(`installed from ${source}, it computes, exports, has types and opens its window`, async () => {
    test.setTimeout(900_000);
    const folder = mkdtempSync(join(tmpdir(), 'delaylab-'));
    const run = (program: string, ...args: string[]) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
    const delaylab = join(folder, 'node_modules/.bin/delaylab');
    writeFileSync(join(folder, 'package.json'), '{}');
    const from =
      source === 'a git URL'
        ? `git+${pathToFileURL(ROOT)}`
        : run('npm', 'pack', '--silent', ROOT).trim().split('\n').at(-1)!;
    run('npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', from);

    const model = 'node_modules/delaylab/app/examples/logistic.dde';
    expect(JSON.parse(run(delaylab, 'lyapunov', model, '--json')).verdict).toBe('not chaotic');
    run(delaylab, 'lyapunov', model, '--out', 's.delaylab');
    const figure = run(delaylab, 'export', 's.delaylab', '--out', 'out', '--format', 'pdf').trim();
    expect(readFileSync(join(folder, figure), 'latin1')).toMatch(/^%PDF/);

    writeFileSync(join(folder, 'program.mts'), PROGRAM);
    run(join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'program.mts');

    // A study becomes a recent file only once the page has loaded and asked for it.
    const env = { ...process.env, XDG_CONFIG_HOME: folder, ELECTRON_OVERRIDE_DIST_PATH: undefined };
    const window = spawn(delaylab, ['s.delaylab'], { cwd: folder, env, detached: true, stdio: 'ignore' });
    const preferences = join(folder, 'DelayLab/preferences.json');
    try {
      await expect
        .poll(() => (existsSync(preferences) ? readFileSync(preferences, 'utf8') : ''), { timeout: 600_000 })
        .toContain('s.delaylab');
    } finally {
      process.kill(-window.pid!, 'SIGKILL');
    }
    expect(readdirSync(join(folder, 'node_modules/delaylab/docs'))).toContain('tutorial.md');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
}
