import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file) => join(import.meta.dirname, 'src', file);

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^wheeltrack$/, replacement: source('index.ts') },
      { find: /^wheeltrack\/testing$/, replacement: source('testing.ts') },
    ],
  },
  test: {
    // The wide sweeps of seeds take minutes, so they have a command of their own.
    include: mode === 'sweeps' ? ['test/sweeps/*.sweep.ts'] : ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    // Generous, because they only catch hangs: speed is measured in bench/.
    testTimeout: mode === 'sweeps' ? 900_000 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // No test may reach this machine's own Bluetooth.
    env: { DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent/wheeltrack-tests' },
  },
}));
