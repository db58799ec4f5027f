import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { median } from '../src/math/statistics.js';

/** What a whole process took, start-up included. */
export interface Usage {
  readonly seconds: number;
  /** On all threads, the compiler's and the garbage collector's too. */
  readonly cpuSeconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

const CLI = join(import.meta.dirname, '../dist/cli/main.js');

/** Runs Node. Its output is thrown away, at no more than `bytesPerSecond`. */
async function measure(args: readonly string[], bytesPerSecond = Infinity): Promise<Usage> {
  const start = performance.now();
  const preload = pathToFileURL(join(import.meta.dirname, 'report-usage.js')).href;
  const child = spawn(process.execPath, ['--import', preload, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const ended = Promise.all([once(child, 'close'), text(child.stderr!), text(child.stdio[3] as Readable)]);
  for await (const chunk of child.stdout! as AsyncIterable<Buffer>) {
    if (bytesPerSecond < Infinity) await sleep((1000 * chunk.length) / bytesPerSecond);
  }
  const [[code], errors, report] = (await ended) as [[number], string, string];
  if (code !== 0) throw new Error(`${args.join(' ')} failed: ${errors}`);
  const usage = JSON.parse(report) as NodeJS.ResourceUsage;
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}

/** Simulates ten athletes into a new folder under `parent`, and returns that. */
export async function simulate(parent: string, seconds: number): Promise<string> {
  const folder = join(parent, `match-${seconds}`);
  await measure([CLI, 'simulate', folder, '--seconds', String(seconds)]);
  return folder;
}

export function track(folder: string, lag: string, bytesPerSecond?: number): Promise<Usage> {
  return measure([CLI, 'track', folder, '--lag', lag], bytesPerSecond);
}

/** `track --lag 1` and the bare pass over the same files, in turns: the run of median length of each. */
export async function trackAgainstBarePass(folder: string): Promise<Record<'track' | 'bare', Usage>> {
  const files = ['ranges.csv', 'gyros.csv'].map((name) => join(folder, name));
  const [tracks, bares]: [Usage[], Usage[]] = [[], []];
  for (let round = 0; round < 3; round++) {
    tracks.push(await track(folder, '1'));
    bares.push(await measure([join(import.meta.dirname, 'bare-pass.js'), ...files]));
  }
  const middle = (runs: Usage[]): Usage =>
    runs.find((run) => run.seconds === median(runs.map(({ seconds }) => seconds)))!;
  return { track: middle(tracks), bare: middle(bares) };
}
