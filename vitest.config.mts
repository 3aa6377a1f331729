import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';
import { modelText } from './scripts/model-text-plugin.mts';

export default defineConfig({
  plugins: [svelte({ configFile: false }), modelText],
  test: {
    include: ['tests/**/*.test.ts'],
    maxWorkers: '100%',
    // No test uses TLS, and loading extra certificates would slow the start of every command that one runs.
    env: { NODE_EXTRA_CA_CERTS: '' },
    globalSetup: 'tests/build-bundles.ts',
    // Only there to end a hang: no test depends on how fast the machine is.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
