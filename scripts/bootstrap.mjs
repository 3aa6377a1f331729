// Runs before `npm start` and `npm test`, when nothing may be installed yet: hence plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

/** @type {(path: string) => { version?: string, devDependencies?: Record<string, string> }} */
const manifestAt = (path) => {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
};

const { packages: locked } = JSON.parse(readFileSync(new URL('package-lock.json', root), 'utf8'));
const upToDate = Object.keys(manifestAt('package.json').devDependencies ?? {}).every(
  (name) => manifestAt(`node_modules/${name}/package.json`).version === locked[`node_modules/${name}`]?.version,
);

if (!upToDate) {
  console.error('Installing the npm packages that DelayLab is built with…');
  // npm is a batch file on Windows, which only a shell can start. No package needs its install script.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  process.exit(status ?? 1);
}
