import { join, resolve } from 'node:path';
import { app, dialog } from 'electron';
import { messageOf } from '../app/errors';
import { JobRunner } from './jobs/runner';
import { declarePageScheme, servePage, shutOutTheNetwork } from './window/page';
import { StudyWindow } from './window/study-window';

function fileOnCommandLine(): string | undefined {
  // Unless the application is packaged, its own folder comes first.
  const names = process.argv.slice(1).filter((arg) => !arg.startsWith('-'));
  const file = names.at(process.defaultApp ? 1 : 0);
  return file && resolve(file);
}

async function start(): Promise<void> {
  declarePageScheme();
  await app.whenReady();
  shutOutTheNetwork();
  servePage(join(__dirname, 'renderer'));

  const runner = new JobRunner(join(__dirname, 'worker.cjs'));
  app.on('window-all-closed', () => void runner.close().finally(() => app.quit()));
  await new StudyWindow(join(__dirname, 'preload.cjs'), runner).show(fileOnCommandLine());
}

start().catch((error: unknown) => {
  dialog.showErrorBox('DelayLab could not start', messageOf(error));
  app.exit(1);
});
