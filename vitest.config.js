import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const inRoot = (...parts) => join(import.meta.dirname, ...parts);
const ENTRIES = { wheeltrack: 'index.js', 'wheeltrack/testing': 'testing.js' };

/**
 * Points the tests' imports of src/ at dist/, which Node then loads by itself. So what is tested is what ships, and
 * it runs at full speed: in Vitest's own loader, each use of an import is a call of a getter.
 */
const built = {
  name: 'built',
  enforce: 'pre',
  resolveId(id, importer) {
    if (id in ENTRIES) return inRoot('dist', ENTRIES[id]);
    if (!importer || !/^[./]/.test(id)) return null;
    const inSource = relative(inRoot('src'), resolve(dirname(importer), id));
    const path = inRoot('dist', inSource.replace(/\.ts$/, '.js'));
    // The pages are bundled, so their modules have no files of their own.
    return !/^(\.\.|viewer)/.test(inSource) && existsSync(path) ? path : null;
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [built],
  test: {
    // The wide sweeps of seeds take minutes, so they have a command of their own.
    include: mode === 'sweeps' ? ['test/sweeps/*.sweep.ts'] : ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    globalSetup: 'scripts/build-for-tests.js',
    server: { deps: { external: [inRoot('dist')] } },
    // A worker keeps its modules, and their compiled code, from one file to the next.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // They only catch hangs: speed is measured in bench/. On a busy machine, the low-priority jobs of `serve` crawl.
    testTimeout: mode === 'sweeps' ? 900_000 : 300_000,
    hookTimeout: 120_000,
    // One more than two cores, as many tests wait for a port or a process.
    maxWorkers: 3,
    // No test may reach this machine's own Bluetooth.
    env: { DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent/wheeltrack-tests' },
  },
}));
