// The stand-in runtime lacks Electron's default app. This takes its place for `electron [-r module]… folder`.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { app } from 'electron';

interface Manifest {
  readonly productName: string;
  readonly version: string;
  readonly main: string;
}

/** Undocumented, but what the default app itself calls. */
interface AppInternals {
  setVersion(version: string): void;
  setAppPath(path: string): void;
}

const args = process.argv.slice(1);
const preloads = args.filter((_, i) => args[i - 1] === '-r');
const folder = resolve(args.find((arg, i) => !arg.startsWith('-') && args[i - 1] !== '-r') ?? '.');
const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
const load = createRequire(join(folder, 'package.json'));

// Playwright calls getBuiltinModule, which Node 18 does not have.
Object.assign(process, { defaultApp: true, getBuiltinModule: load });

const internals = app as unknown as AppInternals;
app.setName(manifest.productName);
internals.setVersion(manifest.version);
internals.setAppPath(folder);

for (const path of [...preloads, join(folder, manifest.main)]) load(path);
