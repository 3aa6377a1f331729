import { defineConfig } from '@playwright/test';

export default defineConfig({
  projects: [
    { name: 'window', testDir: 'tests/e2e' },
    { name: 'packaged', testDir: 'tests/packaged' },
  ],
  workers: 1,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // Only there to end a hang: no test depends on how fast the machine is.
  timeout: 180_000,
  expect: { timeout: 60_000 },
});
