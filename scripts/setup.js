// Makes a fresh clone runnable: installs the dependencies when they are missing or stale, then compiles.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error('Installing dependencies...');
  execSync('npm ci --include=dev', { cwd: root, stdio: ['ignore', 2, 2] });
}
await import('./build.js');
