import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './root';

/** Each becomes `dist/<name>.cjs`. */
const ENTRY_POINTS = {
  worker: 'native-workers/worker.ts',
  cli: 'src-main/cli/main.ts',
  main: 'src-main/main.ts',
  preload: 'src-main/preload.ts',
  'stand-in-loader': 'src-main/launch/stand-in-loader.ts',
};

const SHEBANG = '#!/usr/bin/env node\n';

/** Bundles all that runs outside the page. Node 18 is what the oldest Electron that we run on carries. */
export async function bundleNode(): Promise<void> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRY_POINTS,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    external: ['electron'],
    loader: { '.dde': 'text' },
    // Less to parse at every start. Names stay, for the sake of stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    write: false,
  });
  for (const { path, text } of outputFiles) {
    const executable = path.endsWith('cli.cjs');
    // A window that is open may start a worker at any moment, and must not find half a file.
    const draft = `${path}.${process.pid}`;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, executable && !text.startsWith('#!') ? SHEBANG + text : text, {
      mode: executable ? 0o755 : 0o644,
    });
    await rename(draft, path);
  }
}

export async function bundleRenderer(): Promise<void> {
  const vite = await import('vite');
  await vite.build({ configFile: `${ROOT}/vite.config.mts`, logLevel: 'warn' });
}
