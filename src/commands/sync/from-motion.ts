/** Each stream's clocks, from comparing its motion with what the UWB system saw. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LEVER_SD, ON_BASE_CLOCK, findChairClocks, type ChairClocks } from '../../math/clock/chair-clocks.js';
import { agreesWith, compose, fitMotionLine, simplest, type ClockFit } from '../../math/clock/clock-line.js';
import { matchClock, type Match } from '../../math/clock/match-clock.js';
import { TRUTH_LEVER_SD, comparePath } from '../../math/clock/path-comparison.js';
import { deadReckon, pathAlong, type Path } from '../../math/clock/path.js';
import type { Sightings } from '../../math/clock/sightings.js';
import type { TrackPoint } from '../../model/pose.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { tagOf, type Athlete } from '../../model/setup.js';
import type { Recording } from '../../sources/recording/index.js';
import { SAMPLE_TABLES, compareSamples } from '../../sources/recording/sample-tables.js';
import { tableSource } from '../../sources/recording/table-source.js';
import { openTrackFile } from '../../sources/recording/track-files.js';
import { comparePoints } from '../../sources/recording/track-source.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import { foundClock, type Finding, type Reason } from './finding.js';
import { loadByAthlete, loadGroups, seriesOf } from './load.js';

/** The streams whose clock can be found from motion. */
export const MOVING_STREAMS = ['positions', 'gyros', 'odometry', 'truth'] as const;
type MovingStream = (typeof MOVING_STREAMS)[number];

/** One athlete's part of a stream. A stream without sensors has the one sensor `undefined`. */
interface Part {
  readonly sensors: readonly (GyroSensor | undefined)[];
  readonly find: (sightings: Sightings) => { match: Match; links?: ChairClocks['links'] } | Reason;
}

type Loader = (
  file: string,
  recording: Recording,
  run: RunOptions,
) => Promise<(athlete: Athlete) => Part | undefined>;

/** Seconds by which athletes' clocks may differ, beyond their noise, and still be one. */
const ONE_CLOCK_SLACK = 0.005;
/** The share of the motion that must fit. Skids and blocked ranges spoil far less than the rest. */
const MOST = 0.75;

const pathPart = (path: Path, leverSd: number): Part => ({
  sensors: [undefined],
  find(sightings) {
    const match = matchClock(comparePath({ path, sightings, leverSd }));
    return typeof match === 'string' ? match : { match };
  },
});

const LOADERS: Record<MovingStream, Loader> = {
  async gyros(file, recording, run) {
    const groups = await loadGroups(tableSource(SAMPLE_TABLES.gyros(file, recording), compareSamples), {
      ...run,
      file,
      keyOf: ({ athlete, sensor }) => `${athlete}/${sensor}`,
      keep: ({ rate }) => rate,
    });
    return (athlete) => {
      const series = GYRO_SENSORS.flatMap((sensor) => {
        const group = groups.get(`${athlete.id}/${sensor}`);
        return group ? [[sensor, seriesOf(group)] as const] : [];
      });
      const { chair } = athlete;
      const find: Part['find'] = (sightings) =>
        chair
          ? findChairClocks({ gyros: Object.fromEntries(series), chair, tag: tagOf(athlete), sightings })
          : 'one-gyro';
      return series.length > 0 ? { sensors: series.map(([sensor]) => sensor), find } : undefined;
    };
  },
  async odometry(file, recording, run) {
    const source = tableSource(SAMPLE_TABLES.odometry(file, recording), compareSamples);
    const groups = await loadByAthlete(source, file, run);
    return (athlete) => {
      const { times, values = [] } = groups.get(athlete.id) ?? {};
      if (!times) return undefined;
      const speeds = seriesOf({ times, values: values.map(({ speed }) => speed) });
      const yawRates = seriesOf({ times, values: values.map(({ yawRate }) => yawRate) });
      const path = deadReckon(
        times,
        (from, to) => ({ speed: speeds.mean(from, to), yawRate: yawRates.mean(from, to) }),
        tagOf(athlete),
      );
      return pathPart(path, LEVER_SD);
    };
  },
  async positions(file, recording, run) {
    const source = tableSource(SAMPLE_TABLES.positions(file, recording), compareSamples);
    const groups = await loadByAthlete(source, file, run);
    return ({ id }) => {
      const group = groups.get(id);
      return group && pathPart(pathAlong(group.values, { x: 0, y: 0 }), LEVER_SD);
    };
  },
  async truth(file, recording, run) {
    const source = tableSource<TrackPoint>(openTrackFile(file, recording), comparePoints);
    const groups = await loadByAthlete(source, file, run);
    return (athlete) => {
      const group = groups.get(athlete.id);
      return group && pathPart(pathAlong(group.values, tagOf(athlete)), TRUTH_LEVER_SD);
    };
  },
};

/** The one line that all the athletes' matches agree with, if there is one. It is sharper than any of them. */
function commonLine(matches: readonly Match[]): ClockFit | undefined {
  const [first] = matches;
  const common =
    first &&
    fitMotionLine(
      matches.flatMap(({ readings }) => readings),
      first,
    );
  return common && matches.every((match) => agreesWith(match, common, ONE_CLOCK_SLACK)) ? common : undefined;
}

/** Options of `findFromMotion`. */
export interface MotionOptions extends RunOptions {
  readonly stream: MovingStream;
  readonly recording: Recording;
  /** By athlete. */
  readonly sightings: ReadonlyMap<string, Sightings>;
  /** Called as each athlete is done. */
  readonly onAthlete: () => void;
}

/** A finding for each sensor of each athlete in a stream, from the stamps as they stand in its file. */
export async function findFromMotion({
  stream,
  recording,
  sightings,
  onAthlete,
  ...run
}: MotionOptions): Promise<Finding[]> {
  const file = recording.streams[stream];
  if (file === undefined) return [];
  const partOf = await LOADERS[stream](file, { ...recording, clocks: [] }, run);
  const results = [];
  for (const athlete of recording.setup.athletes) {
    if (run.signal?.aborted) break;
    const [part, seen] = [partOf(athlete), sightings.get(athlete.id)];
    if (part) {
      const result = seen ? part.find(seen) : ('no-uwb' as const);
      results.push({ athlete: athlete.id, sensors: part.sensors, result });
      if (typeof result === 'object' && result.match.share < MOST) {
        const message = `Only ${Math.round(100 * result.match.share)} % of the motion of ${stream}/${athlete.id} fits its clock. If that clock jumped or restarted, split the recording there.`;
        run.diagnostics?.warn({ code: 'partial-match', source: stream, athlete: athlete.id, message });
      }
    }
    onAthlete();
    await nextTurn();
  }
  const common = commonLine(
    results.flatMap(({ result }) => (typeof result === 'string' ? [] : [result.match])),
  );
  return results.flatMap(({ athlete, sensors, result }) =>
    sensors.map((sensor): Finding => {
      if (typeof result === 'string') return { stream, athlete, sensor, clock: result };
      const link = sensor ? result.links?.[sensor] : ON_BASE_CLOCK;
      if (!link) return { stream, athlete, sensor, clock: 'odd-gyro' };
      const base = simplest(common ?? result.match);
      const line =
        link === ON_BASE_CLOCK ? base : { ...compose(link, base), sd: Math.hypot(link.sd, base.sd) };
      return { stream, athlete, sensor, clock: foundClock('motion', line) };
    }),
  );
}
