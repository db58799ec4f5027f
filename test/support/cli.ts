import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'dist/cli/main.js');

/** Starts the built CLI under plain Node. It is killed when the test ends, if it is still running. */
export function startCli(args, { bin = BIN, ...options } = {}) {
  const child = spawn(process.execPath, [bin, ...args], { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      child.emit('output');
    });
  }
  const exited = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ code, signal, ...output })),
  );
  onTestFinished(() => void child.kill('SIGKILL'));

  /** Resolves with the match once either stream has printed the pattern. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      child.on('output', check);
      check();
      exited.then(() => reject(new Error(`Exited without printing ${pattern}:\n${output.stderr}`)));
    });
  return { child, output, exited, printed };
}

/** Runs the built CLI to its end: `{ code, stdout, stderr }`. */
export const runCli = (args, options) => startCli(args, options).exited;
