/** Each stream's clocks, from comparing its motion with what the UWB system saw. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { findChairClocks } from '../../math/clock/chair-clocks.js';
import { compareHeading } from '../../math/clock/heading-comparison.js';
import { ON_BASE_CLOCK, through, type SensorLinks } from '../../math/clock/sensor-links.js';
import { agreesWith, fitMotionLine, simplest, type ClockFit } from '../../math/clock/clock-line.js';
import { matchClock, type Match, type MotionComparison } from '../../math/clock/match-clock.js';
import { comparePath } from '../../math/clock/path-comparison.js';
import { deadReckon, pathAlong, type Path } from '../../math/clock/path.js';
import type { Sightings } from '../../math/clock/sightings.js';
import type { TrackPoint } from '../../model/pose.js';
import type { ClockOwner } from '../../model/clocks.js';
import { tagOf, type Athlete } from '../../model/setup.js';
import type { Recording } from '../../sources/recording/index.js';
import { SAMPLE_TABLES, compareSamples } from '../../sources/recording/sample-tables.js';
import { tableSource } from '../../sources/recording/table-source.js';
import { openTrackFile } from '../../sources/recording/track-files.js';
import { comparePoints } from '../../sources/recording/track-source.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import { foundClock, type Finding, type Reason } from './finding.js';
import { loadSensors } from './load-sensors.js';
import { loadByAthlete, seriesOf } from './load.js';

/** The streams whose clock can be found from motion. `gyros` includes `imus`: one chair may have sensors in both. */
export const MOVING_STREAMS = ['positions', 'gyros', 'odometry', 'truth'] as const;
type MovingStream = (typeof MOVING_STREAMS)[number];

/** The file of such a stream, if the recording has it. */
export const fileOf = ({ streams }: Recording, stream: MovingStream): string | undefined =>
  streams[stream] ?? (stream === 'gyros' ? streams.imus : undefined);

/** One athlete's part of a stream. */
interface Part {
  /** Default: one, of the whole part. */
  readonly clocks?: readonly Omit<ClockOwner, 'athlete'>[];
  readonly find: (sightings: Sightings) => { match: Match; links?: SensorLinks } | Reason;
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

function matched(comparison: MotionComparison): ReturnType<Part['find']> {
  const match = matchClock(comparison);
  return typeof match === 'string' ? match : { match };
}

const pathPart = (path: Path): Part => ({ find: (sightings) => matched(comparePath({ path, sightings })) });

const LOADERS: Record<MovingStream, Loader> = {
  async gyros(_, recording, run) {
    const sensorsOf = await loadSensors(recording, run);
    return (athlete) => {
      const { clocks, gyros, wheelYawRates } = sensorsOf(athlete);
      const [{ chair }, tag] = [athlete, tagOf(athlete)];
      const find: Part['find'] = (sightings) => {
        const givesPath = Object.keys(gyros).length + Object.keys(wheelYawRates).length > 1;
        if (chair && givesPath) return findChairClocks({ gyros, wheelYawRates, chair, tag, sightings });
        return gyros.frame ? matched(compareHeading({ yawRate: gyros.frame, tag, sightings })) : 'one-gyro';
      };
      return clocks.length > 0 ? { clocks, find } : undefined;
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
      return pathPart(path);
    };
  },
  async positions(file, recording, run) {
    const source = tableSource(SAMPLE_TABLES.positions(file, recording), compareSamples);
    const groups = await loadByAthlete(source, file, run);
    return ({ id }) => {
      const group = groups.get(id);
      return group && pathPart(pathAlong(group.values, { x: 0, y: 0 }));
    };
  },
  async truth(file, recording, run) {
    const source = tableSource<TrackPoint>(openTrackFile(file, recording), comparePoints);
    const groups = await loadByAthlete(source, file, run);
    return (athlete) => {
      const group = groups.get(athlete.id);
      return group && pathPart(pathAlong(group.values, tagOf(athlete)));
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
  const file = fileOf(recording, stream);
  if (file === undefined) return [];
  const partOf = await LOADERS[stream](file, { ...recording, clocks: [] }, run);
  const results = [];
  for (const athlete of recording.setup.athletes) {
    if (run.signal?.aborted) break;
    const [part, seen] = [partOf(athlete), sightings.get(athlete.id)];
    if (part) {
      const result = seen ? part.find(seen) : ('no-uwb' as const);
      const owners = (part.clocks ?? [{ stream }]).map((clock) => ({
        stream: clock.stream,
        athlete: athlete.id,
        sensor: clock.sensor,
      }));
      results.push({ owners, result });
      if (typeof result === 'object' && result.match.share < MOST) {
        const message = `Only ${Math.round(100 * result.match.share)} % of the motion of ${owners[0]?.stream ?? stream}/${athlete.id} fits its clock. If that clock jumped or restarted, split the recording there.`;
        run.diagnostics?.warn({ code: 'partial-match', source: stream, athlete: athlete.id, message });
      }
    }
    onAthlete();
    await nextTurn();
  }
  const common = commonLine(
    results.flatMap(({ result }) => (typeof result === 'string' ? [] : [result.match])),
  );
  return results.flatMap(({ owners, result }) =>
    owners.map((owner): Finding => {
      if (typeof result === 'string') return { ...owner, clock: result };
      const link = owner.sensor && result.links ? result.links[owner.sensor] : ON_BASE_CLOCK;
      if (!link) return { ...owner, clock: 'odd-gyro' };
      return { ...owner, clock: foundClock('motion', through(link, simplest(common ?? result.match))) };
    }),
  );
}
