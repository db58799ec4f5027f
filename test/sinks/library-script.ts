import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, startCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

const MODULES = {
  csvSink: 'sinks/csv-sink',
  tumSink: 'sinks/tum-sink',
  consoleSink: 'sinks/console-sink',
  recorderSink: 'sinks/recorder-sink',
  writeOutput: 'sinks/atomic-file',
  fromBatches: 'runtime/from-batches',
  matchBatches: 'sources/simulator/index',
  runPipeline: 'pipelines/run-pipeline',
  createContext: 'runtime/run-context',
  printedDiagnostics: 'runtime/terminal',
};

/** A program over the built library, for what needs a process of its own. `run(batches, sink)` runs a pipeline. */
export function scriptFile(body) {
  const imports = Object.entries(MODULES).map(
    ([name, path]) => `import { ${name} } from '${pathToFileURL(join(ROOT, 'dist', `${path}.js`))}';`,
  );
  const path = join(tempFolder(), 'script.mjs');
  writeFileSync(
    path,
    `${imports.join('\n')}
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const pose = (time) => ({ time, athlete: '4', x: 1, y: 2, stage: 'smoothed', status: 'ranges' });
    const poses = (count) => Array.from({ length: count }, (_, i) => pose(i));
    const run = (batches, sink) =>
      runPipeline(() => ({ source: fromBatches(batches), sinks: [sink] }), { diagnostics: printedDiagnostics('live') })
        .catch((error) => {
          console.error('failed:', error.code ?? error.message);
          process.exitCode = 1;
        });
    ${body}`,
  );
  return path;
}

/** Starts such a program, as `startCli` starts the CLI. */
export const startScript = (body, options = {}) => startCli([], { bin: scriptFile(body), ...options });

/** Statements that set the largest file that the program may write, in bytes: to it, a full disk. */
export const limitFiles = (bytes) =>
  `(await import('node:child_process')).execFileSync('prlimit', ['--pid', String(process.pid), '--fsize=${bytes}:']);`;
