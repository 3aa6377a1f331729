import { expect } from '@playwright/test';
import { test } from './application';

test('open an example, sweep, click a point, and turn its attractor in three dimensions', async ({ launch }) => {
  const application = await launch();
  const { page, result, tab } = application;
  await application.openExample('ikeda');
  await expect(tab).toContainText('done');
  await expect(page.getByRole('textbox', { name: 'Notes' })).toHaveValue(/bifurcation diagram/);
  await application.setting('From').fill('2');
  await application.setting('To').fill('6');
  await application.setting('Points').fill('5');
  await application.button('Run').click();
  await expect(tab).toContainText('done');

  // The middle of the figure is far nearer to the middle point than to its neighbours.
  await result.locator('.u-over').first().click();
  await expect(tab).toContainText('Attractor at mu = 4');
  await expect(tab).toContainText('done');

  // So is the cursor that the keyboard starts with, and the analysis that it asks for is there already.
  await page.getByRole('tab', { name: 'Route to chaos' }).click();
  await result.getByRole('application').first().press('Enter');
  await expect(tab).toContainText('Attractor at mu = 4');

  await application.setting('Axes').fill('x, x(t - 0.5), x(t - 1)');
  await application.button('Run').click();
  await expect(tab).toContainText('done');
  const box = result.locator('canvas[role=application]');
  const picture = () => box.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  await expect.poll(() => application.colouredPixels()).toBeGreaterThan(300);
  const first = await picture();
  await box.press('ArrowLeft');
  await expect.poll(async () => (await picture()) === first).toBe(false);
  const second = await picture();
  await box.dragTo(box, { sourcePosition: { x: 100, y: 100 }, targetPosition: { x: 160, y: 120 } });
  await expect.poll(async () => (await picture()) === second).toBe(false);
});
