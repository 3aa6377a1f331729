import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.mts';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    projects: undefined,
    globalSetup: 'tests/build-bundles.ts',
    include: ['tests/slurm/*.slurm.ts'],
    reporters: 'verbose',
  },
});
