import { rmSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { analysisOf } from '../../app/analyses/catalogue';
import { test } from './application';

test('measured data comes with a model, is replaced and removed, and stays in the study', async ({ launch }, info) => {
  const [model, csv, study] = ['lake.dde', 'rain.csv', 'lake.delaylab'].map((name) => info.outputPath(name));
  const rows = (last: number) =>
    `day;mm;note\n${Array.from({ length: last + 1 }, (_, t) => `${t};${(t * t) % 7},5;wet`).join('\n')}`;
  writeFileSync(model, `x' = rain(t) - 0.5*x(t - 1)\nrain = data("rain.csv", "mm")\nhistory x = 0\n`);
  writeFileSync(csv, rows(20));
  const app = await launch(model);
  const { page } = app;
  const table = page.getByRole('group', { name: 'rain.csv' });
  await expect(table).toContainText('21 rows, t = 0 to 20');

  await app.button('Remove rain.csv').click();
  await expect(page.getByText('needs the table rain.csv').first()).toBeVisible();
  writeFileSync(csv, 'day;mm\n0;1\n0;2');
  await app.willChooseFile(csv);
  await app.button('Add data…').click();
  await expect(page.getByText('Line 3: the time 0 repeats')).toBeVisible();
  writeFileSync(csv, rows(40));
  await app.button('Add data…').click();
  await expect(table).toContainText('t = 0 to 40');
  await expect(page.getByText('needs the table')).toHaveCount(0);

  await app.willChooseFile(study);
  await app.menu('save');
  await expect.poll(() => page.title()).toContain('lake.delaylab');
  rmSync(csv);
  await app.menu('open');
  await page.getByRole('tab', { name: analysisOf('trajectory').title }).click();
  await app.menu('run');
  await expect(app.result.locator('canvas').first()).toBeVisible();
  await page.getByRole('tab', { name: 'Explore' }).click();
  await expect(page.getByText('A quick, unchecked run')).toBeVisible();
  await table.scrollIntoViewIfNeeded();
  await page.screenshot({ path: info.outputPath('data.png') });
});
