import { expect } from '@playwright/test';
import { ANALYSES, analysisOf } from '../../app/analyses/catalogue';
import { test } from './application';

test('open an example, sweep, click a point, and turn its attractor in three dimensions', async ({ launch }) => {
  const application = await launch();
  const { page, result, tab } = application;
  await application.menu('example:ikeda');
  await expect(page.getByRole('region', { name: 'Notes' })).toContainText('bifurcation diagram');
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
  await page.getByRole('tab').first().click();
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

test('analyses are added and removed, and an example does not replace unsaved work unasked', async ({ launch }) => {
  const application = await launch();
  const { page, tab } = application;
  await application.button('Add analysis…').click();
  const kinds = page.getByRole('list', { name: 'Kinds of analysis' }).getByRole('button');
  await expect(kinds).toHaveCount(ANALYSES.size);
  await kinds.filter({ hasText: analysisOf('sweep').summary }).click();
  await expect(application.setting('Vary')).toHaveValue('tau');
  await expect(application.setting('Strobe period')).toHaveCount(0);
  await application.setting('Diagram').selectOption('stroboscopic');
  await expect(application.setting('Strobe period')).toBeVisible();

  await application.willAnswer('Cancel');
  await application.menu('example:ikeda');
  await application.button('Remove').click();
  await expect(page.getByRole('tab')).toHaveCount(2);
  await application.button('Undo removal').click();
  await expect(tab).toContainText(analysisOf('sweep').title);
  await expect(application.editor).toContainText('Mackey–Glass');
});
