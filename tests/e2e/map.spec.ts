import { expect } from '@playwright/test';
import { test } from './application';

test('cancel a map, run a small one, read a cell, and open the attractor there', async ({ launch }) => {
  const application = await launch();
  const { page, result, tab } = application;
  await application.openExample('mackey-glass');
  await page.getByRole('tab', { name: 'Chaos map' }).click();
  await application.button('Run').click();
  await expect.poll(() => application.colouredPixels()).toBeGreaterThan(300);
  await application.button('Cancel').click();
  await expect(application.button('Resume')).toBeVisible();
  const missing = result.getByText('Not yet computed', { exact: true });
  await expect(missing).toBeVisible();

  await application.setting('To').first().fill('18');
  for (const points of await application.setting('Points').all()) await points.fill('3');
  await application.button('Run').click();
  await expect(tab).toContainText('done');
  await expect(missing).toBeHidden();
  await expect(result.getByRole('img', { name: 'Colour bar' })).toBeVisible();
  await result.locator('.u-over').hover();
  await expect(result.getByLabel('Values at the cursor')).toHaveText(/^τ = 10, a = 0.23: .* ± .* ≈ 0$/);
  await result.locator('.u-over').click();
  await expect(tab).toContainText('Attractor at tau = 10, a = 0.23');
  await expect(tab).toContainText('done');
});
