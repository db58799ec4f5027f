import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file) => join(import.meta.dirname, 'src', file);

export default defineConfig({
  resolve: {
    alias: [
      { find: /^wheeltrack$/, replacement: source('index.ts') },
      { find: /^wheeltrack\/testing$/, replacement: source('testing.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    // Generous, because they only catch hangs: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
