/** A recording's tables as series on their own clocks. */
import { from, type Observable } from 'rxjs';
import type { PlaneCurve } from '../../math/clock/path.js';
import { TimeSeries } from '../../math/clock/series.js';
import { noiseOf, sightingsOfFixes, traceOf, type Sightings } from '../../math/clock/sightings.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { PositionSample, RangeSample, Timed } from '../../model/samples.js';
import { tagOf, type Athlete, type Venue } from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { assembleRounds } from '../../operators/assemble-rounds.js';
import { trilaterate } from '../../operators/trilaterate.js';
import { collect, runPipeline, type RunOptions } from '../../pipelines/run-pipeline.js';

/** How to sort a stream's values into groups, and what to keep of each. */
export interface Grouping<T, Kept> extends RunOptions {
  /** For messages. */
  readonly file: string;
  readonly keyOf: (value: T) => string;
  readonly keep: (value: T) => Kept;
}

/** The values of one group, which is on one clock. */
export interface Group<Kept> {
  readonly times: number[];
  readonly values: Kept[];
}

/** Runs a stream in time order to its end, and keeps its values by group. */
export async function loadGroups<T extends Timed, Kept>(
  source: Observable<T>,
  { file, keyOf, keep, ...run }: Grouping<T, Kept>,
): Promise<Map<string, Group<Kept>>> {
  const groups = new Map<string, Group<Kept>>();
  function write(value: T): void {
    const key = keyOf(value);
    const group = groups.get(key) ?? { times: [], values: [] };
    if (group.times.push(value.time) === 1) groups.set(key, group);
    group.values.push(keep(value));
    const [first = value.time] = group.times;
    if (value.time - first <= LIMITS.timeSpan) return;
    const span = `${first} s to ${value.time} s, past the limit of ${LIMITS.timeSpan / 86_400} days`;
    throw new InputError(`The stamps of ${quote(key)} run from ${span}. Correct them, or name their unit.`, {
      file,
    });
  }
  const writer = { write, close: () => undefined, abort: () => undefined };
  await runPipeline(() => ({ source, sinks: [{ open: () => writer }] }), run);
  return groups;
}

/** A stream's whole values, by athlete. */
export function loadByAthlete<T extends Timed & { readonly athlete: string }>(
  source: Observable<T>,
  file: string,
  run: RunOptions,
): Promise<Map<string, Group<T>>> {
  return loadGroups(source, { ...run, file, keyOf: ({ athlete }) => athlete, keep: (value) => value });
}

/** A group of numbers as a series. */
export const seriesOf = ({ times, values }: Group<number>): TimeSeries => new TimeSeries(times, values);

async function fixesOf(ranges: readonly RangeSample[], venue: Venue, athlete: Athlete): Promise<PlaneCurve> {
  // A run of its own, so that rounds without a fix are not reported as the recording's drops.
  const readings = await collect(from(ranges).pipe(assembleRounds(), trilaterate({ venue, athlete })));
  return traceOf(readings.filter((reading) => reading.kind === 'position'));
}

/** What the UWB system saw of one athlete, from their ranges or their positions. */
export async function sightingsOf(
  samples: readonly (RangeSample | PositionSample)[],
  venue: Venue,
  athlete: Athlete,
): Promise<Sightings> {
  const ranges = samples.filter((sample) => sample.kind === 'range');
  if (ranges.length === 0)
    return sightingsOfFixes(traceOf(samples.filter((sample) => sample.kind === 'position')));
  const links = venue.anchors.map(({ id, x, y, z }) => {
    const own = ranges.filter(({ anchor }) => anchor === id);
    const series = seriesOf({ times: own.map(({ time }) => time), values: own.map(({ range }) => range) });
    return { x, y, z: z - tagOf(athlete).z, ranges: series };
  });
  return { links, fixes: await fixesOf(ranges, venue, athlete), noise: noiseOf(links), readsHigh: true };
}
