import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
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

/** How a process is run. */
export interface Conditions {
  /** Its output is thrown away no faster than this. Default: at once. */
  readonly bytesPerSecond?: number;
  /** It may use only so many cores, for its compiler and garbage collector too. Needs `taskset`. Default: all. */
  readonly cores?: number;
}

/** Whether a process can be held to some cores here. */
export const canPin = (): boolean => spawnSync('taskset', ['-c', '0,1', 'true']).status === 0;

async function measure(
  args: readonly string[],
  { bytesPerSecond = Infinity, cores }: Conditions = {},
): Promise<Usage> {
  const preload = pathToFileURL(join(import.meta.dirname, 'report-usage.js')).href;
  const pinning = cores === undefined ? [] : ['taskset', '-c', `0-${cores - 1}`];
  const [program = '', ...rest] = [...pinning, process.execPath, '--import', preload, ...args];
  const start = performance.now();
  const child = spawn(program, rest, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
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

/** Runs a command of the CLI. */
export const wheeltrack = (args: readonly string[], conditions?: Conditions): Promise<Usage> =>
  measure([CLI, ...args], conditions);

/** A command to time, without its recording. */
export interface Contender extends Conditions {
  readonly args: readonly [command: string, ...flags: string[]];
}

const ROUNDS = 3;

/** Each contender's median time by the clock, in bare passes over the recording's samples. They take turns. */
export async function inBarePasses(
  folder: string,
  contenders: readonly Contender[],
): Promise<{ bare: number; ratios: number[] }> {
  const tables = readdirSync(folder).filter((name) => name.endsWith('.csv') && name !== 'truth.csv');
  const barePass = [join(import.meta.dirname, 'bare-pass.js'), ...tables.map((name) => join(folder, name))];
  const bares: number[] = [];
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [
      k,
      {
        args: [command, ...flags],
        ...conditions
      },
    ] of contenders.entries()) {
      bares.push((await measure(barePass)).seconds);
      times[k]!.push((await wheeltrack([command, folder, ...flags], conditions)).seconds);
    }
  }
  const bare = median(bares);
  return { bare, ratios: times.map((each) => median(each) / bare) };
}
