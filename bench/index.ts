/** `npm run bench [-- part ...]`: measures speed and memory against their targets. Exits with 1 if one is missed. */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { canPin, inBarePasses, wheeltrack, type Usage } from './commands.js';
import { timeFilterStep } from './filter-step.js';
import { measureLatency } from './latency.js';
import { soak } from './soak.js';
import { timeSolvers } from './solvers.js';
import { timeTables } from './tables.js';

/** Seconds of play: a 40-minute match, and a tenth of it. */
const [LONG, SHORT] = [2400, 240];
/** Bytes per second that the slow reader takes: well below what `track` writes. */
const SLOW_OUTPUT = 400_000;

const scratch = mkdtempSync(join(tmpdir(), 'wheeltrack-bench-'));
const matches = new Map<string, Promise<string>>();

/** The folder of a simulated match, by default of ten athletes with three gyros each. */
function match(seconds: number, ...flags: string[]): Promise<string> {
  const folder = join(scratch, ['match', seconds, ...flags].join('_'));
  const simulate = (): Promise<string> =>
    wheeltrack(['simulate', folder, '--seconds', String(seconds), ...flags]).then(() => folder);
  return matches.get(folder) ?? matches.set(folder, simulate()).get(folder)!;
}

const track = (folder: string, lag: string, bytesPerSecond?: number): Promise<Usage> =>
  wheeltrack(['track', folder, '--lag', lag], { bytesPerSecond });

const round = (value: number): string => String(Number(value.toPrecision(3)));

function show(name: string, value: number, target?: { least: number } | { most: number }): void {
  const met = !target || ('least' in target ? value >= target.least : value <= target.most);
  const bound = target ? ('least' in target ? `at least ${target.least}` : `at most ${target.most}`) : '';
  console.log(`  ${name.padEnd(62)}${round(value).padStart(8)}  ${bound}${met ? '' : '  MISSED'}`.trimEnd());
  if (!met) process.exitCode = 1;
}

/** The commands' times in bare passes. The targets hold for gyros, and are only stated beside the ratios of IMUs. */
async function showRatios(folder: string, withTargets: boolean): Promise<void> {
  const pinned = canPin();
  if (!pinned) console.log('  Without taskset and two cores, every command runs on all the cores.');
  const cases = [
    { args: ['track', '--lag', '1'], cores: 2, most: 5 },
    { args: ['track', '--lag', '1', '--jobs', '1'], cores: 1, most: 9 },
    { args: ['track', '--lag', 'full'], cores: 2, most: 8 },
    { args: ['report', '--json'], cores: 2, most: 8 },
  ] as const;
  const { bare, ratios } = await inBarePasses(
    folder,
    cases.map(({ args, cores }) => (pinned ? { args, cores } : { args })),
  );
  show('a bare pass over 4 minutes of ten athletes, s', bare);
  for (const [k, { args, cores, most }] of cases.entries()) {
    const where = pinned ? ` on ${cores === 1 ? 'one core' : 'two cores'}` : '';
    show(
      `${args.join(' ')}${where}, in bare passes`,
      ratios[k]!,
      withTargets && pinned ? { most } : undefined,
    );
  }
}

const PARTS: Record<string, () => void | Promise<void>> = {
  filter() {
    const { reference, bare, operators } = timeFilterStep();
    show('ml-matrix reference, us per step', reference);
    show('flat arrays, us per step', bare);
    show('through the operators, us per step', operators);
    show('flat arrays, times faster than the reference', reference / bare, { least: 20 });
    show('through the operators, times faster than the reference', reference / operators, { least: 8 });
  },
  solvers() {
    const { larssonSpeedUp, ...times } = timeSolvers();
    for (const [name, time] of Object.entries(times)) show(`${name}, us per fix`, time);
    show('Larsson, times faster than through the eigensolver', larssonSpeedUp, { least: 8 });
  },
  async tables() {
    const ratios = await timeTables({ folder: await match(SHORT) });
    for (const [name, ratio] of Object.entries(ratios)) show(`${name}, times a bare pass`, ratio);
  },
  track: async () => showRatios(await match(SHORT), true),
  imus: async () => showRatios(await match(SHORT, '--imus', 'frame', 'left', 'right'), false),
  async scale() {
    const [short, long] = [await track(await match(SHORT), '1'), await track(await match(LONG), '1')];
    show('track --lag 1 on 40 minutes of ten athletes, s', long.seconds);
    show('athletes that one core tracks in real time', (10 * LONG) / long.cpuSeconds);
    show('its memory, MB', long.megabytes);
    show('ten times the data, times the time', long.seconds / short.seconds, { most: 11 });
    show('ten times the data, times the memory', long.megabytes / short.megabytes, { most: 1.5 });
    const slow = await track(await match(LONG), '1', SLOW_OUTPUT);
    show('behind a slow output, s', slow.seconds);
    show('behind a slow output, times the memory', slow.megabytes / short.megabytes, { most: 1.5 });
  },
  async memory() {
    // The simulator has ten athletes at most. These are as many samples as twelve give in two hours.
    const full = await track(await match(8640), 'full');
    show('--lag full on 2.4 hours of ten athletes, s', full.seconds);
    show('its memory, MB', full.megabytes, { most: 1500 });
  },
  async latency() {
    const { sent, received, delivered } = await measureLatency();
    show('ten athletes, 50 clients: until sent, median ms', sent.median);
    show('until sent, 99th percentile ms', sent.p99, { most: 20 });
    show('until received, 99th percentile ms', received.p99);
    show('share of messages delivered', delivered, { least: 0.999 });
  },
  async soak() {
    const { hours, faults } = await soak(8);
    const [first, last] = [hours[0]!, hours.at(-1)!];
    hours.forEach(({ rmse, inEllipse, megabytes }, i) => {
      console.log(
        `  hour ${i + 1}: ${round(1000 * rmse)} mm, ${round(100 * inEllipse)} % in the ellipse, ${round(megabytes)} MB`,
      );
    });
    show('last hour against the first, times the memory', last.megabytes / first.megabytes, { most: 1.05 });
    show('last hour against the first, times the RMSE', last.rmse / first.rmse, { most: 1.1 });
    show('covariance repairs and failures', faults, { most: 0 });
  },
};

try {
  const wanted = process.argv.slice(2);
  const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model ?? 'unknown processor'}`);
  for (const [name, run] of Object.entries(PARTS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    console.log(name);
    await run();
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
