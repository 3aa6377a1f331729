import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from '../e2e/application';

test.use({ packaged: 'release/linux-unpacked/delaylab-desktop' });
test.skip(process.platform !== 'linux', 'Only the Linux directory build is driven.');

test('the packaged application runs, saves, reopens and exports', async ({ launch }, testInfo) => {
  const file = testInfo.outputPath('study.delaylab');
  const first = await launch();
  expect(await first.electron.evaluate(({ app }) => app.getAppPath())).toMatch(/app\.asar$/);
  await first.openExample('mackey-glass');
  await expect(first.tab).toContainText('done');
  const shown = await first.result.getByRole('table').first().innerText();
  expect(shown).toContain('0.0058');
  await first.willChooseFile(file);
  await first.menu('save');
  await expect(first.page.getByText('Saved in study.delaylab')).toBeVisible();
  await first.close();

  // A file association starts it in this way.
  const second = await launch(file);
  expect(await second.result.getByRole('table').first().innerText()).toBe(shown);
  await second.button('Export…').first().click();
  for (const [format, signature] of [
    ['pdf', '%PDF'],
    ['png', 'PNG'],
    ['svg', '<svg'],
  ]) {
    await second.willChooseFile(testInfo.outputPath(`figure.${format}`));
    await second.button(`Save ${format.toUpperCase()}…`).click();
    await expect(second.page.getByRole('dialog')).toContainText(`Saved figure.${format}`);
    expect(readFileSync(testInfo.outputPath(`figure.${format}`), 'latin1').slice(0, 200)).toContain(signature);
  }
});
