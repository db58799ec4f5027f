// Compiles src/ to dist/ file by file, and bundles the viewer. Type declarations come from tsc.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const sources = readdirSync(join(root, 'src'), { recursive: true }).map((name) => join('src', name));
const inViewer = (path) => path.startsWith(join('src', 'viewer'));
const shared = { absWorkingDir: root, outbase: 'src', outdir: 'dist', format: 'esm', write: false };

/** Replaces a file in one step, and only when it changed, so that a running process never reads half of one. */
function publish({ path, contents }) {
  if (existsSync(path) && readFileSync(path).equals(contents)) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, contents, { mode: contents[0] === '#'.charCodeAt(0) ? 0o755 : 0o644 });
  renameSync(draft, path);
}

if (process.argv.includes('--clean')) rmSync(join(root, 'dist'), { recursive: true, force: true });

const library = await build({
  ...shared,
  entryPoints: sources.filter((path) => path.endsWith('.ts') && !inViewer(path)),
  platform: 'node',
  target: 'node20',
});
library.outputFiles.forEach(publish);

const viewer = await build({
  ...shared,
  entryPoints: sources.filter((path) => inViewer(path) && /(main\.tsx?|style\.css|\.html|\.svg)$/.test(path)),
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  target: ['chrome100', 'safari15', 'firefox100'],
});
viewer.outputFiles.forEach(publish);
