import { playingArea } from '../../model/area.js';
import { DEFAULT_RATE } from '../../model/grid.js';
import type { TrackPoint } from '../../model/pose.js';
import { GYRO_SENSORS, type Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { wrapAngle } from '../../model/units.js';
import { ChairState, STEP_RATE, type Body } from './body.js';
import { actualChair, simulatedGyro } from './gyro.js';
import { simulatedImu } from './imu.js';
import { resolveOptions, type SimulateMatchOptions, type MatchSettings } from './options.js';
import { ANTENNA_BIAS, Radio } from './radio.js';
import { PeriodicScheduler, type PeriodicTask } from './periodic-scheduler.js';
import type { RadioFaults, Script } from './script.js';
import { athletesFor, createSquad, randomFor, type Squad } from './squad.js';

/** A quarter of a second of a match. Both lists are in time order. */
export interface MatchBatch {
  readonly samples: readonly Sample[];
  /** Every athlete's true pose, 20 times a second from time 0. */
  readonly truth: readonly TrackPoint[];
}

/** A match that is played anew, and alike, by each call of `batches`. */
export interface Match {
  readonly setup: Setup;
  readonly batches: () => Generator<MatchBatch, void>;
}

const STEPS_PER_BATCH = STEP_RATE / 4;

/** Makes the task of reading a sensor on a body. */
type Reader = (
  body: Body,
  phase: number,
  sense: (time: number, state: ChairState) => Sample | undefined,
) => PeriodicTask;

function inertialTasks(
  { seed, noise, gyros, imus, gyroRate }: MatchSettings,
  { members }: Squad,
  read: Reader,
): PeriodicScheduler {
  const tasks = members.flatMap(({ athlete, body }, index) => {
    const chair = actualChair(athlete.chair, noise, randomFor(seed, 'build', index));
    return GYRO_SENSORS.filter((sensor) => gyros.includes(sensor) || imus.includes(sensor)).map((sensor) => {
      const random = randomFor(seed, sensor, index);
      const options = { athlete: athlete.id, sensor, chair, noise, random };
      return read(
        body,
        random.uniform(),
        imus.includes(sensor) ? simulatedImu(options, body) : simulatedGyro(options),
      );
    });
  });
  return new PeriodicScheduler(gyroRate, tasks);
}

function rangeTasks(
  { seed, noise, venue, rangeRate }: MatchSettings,
  { members }: Squad,
  read: Reader,
  faults: RadioFaults,
): PeriodicScheduler {
  const tasks = members.flatMap(({ athlete, body }, index) => {
    const random = randomFor(seed, 'radio', index);
    const radio = new Radio({
      athlete: athlete.id,
      tag: athlete.tag,
      area: playingArea(venue),
      noise,
      faults,
      random,
      shortRandom: randomFor(seed, 'short-ranges', index),
    });
    const offset = random.uniform();
    return venue.anchors.map((anchor, turn) => {
      const bias = randomFor(seed, 'anchor', turn).normal(0, ANTENNA_BIAS);
      return read(body, (turn + offset) / venue.anchors.length, radio.linkTo(anchor, bias));
    });
  });
  return new PeriodicScheduler(rangeRate, tasks);
}

function* play(settings: MatchSettings, script: Script): Generator<MatchBatch, void> {
  const squad = createSquad(settings, script);
  const scratch = new ChairState();
  let batch = { samples: [] as Sample[], truth: [] as TrackPoint[] };
  let step = 0;

  const stateAt = (body: Body, time: number): ChairState =>
    scratch.blend(body.before, body.now, time * STEP_RATE - step);
  const read: Reader = (body, phase, sense) => ({
    phase,
    perform(time) {
      const sample = sense(time, stateAt(body, time));
      if (sample) batch.samples.push(sample);
    },
  });
  function noteTruth(time: number): void {
    for (const { athlete, body } of squad.members) {
      const { x, y, heading } = stateAt(body, time);
      batch.truth.push({ time, athlete: athlete.id, x, y, heading: wrapAngle(heading) });
    }
  }

  const gyros = inertialTasks(settings, squad, read);
  const ranges = rangeTasks(settings, squad, read, script.radio ?? {});
  const truth = new PeriodicScheduler(DEFAULT_RATE, [{ phase: 0, perform: noteTruth }]);
  for (let end = 0; end < settings.seconds; step++) {
    end = Math.min((step + 1) / STEP_RATE, settings.seconds);
    squad.step(step);
    while (truth.time < end) truth.performNext();
    while (gyros.time < end || ranges.time < end) (gyros.time <= ranges.time ? gyros : ranges).performNext();
    if ((step + 1) % STEPS_PER_BATCH !== 0 && end < settings.seconds) continue;
    yield batch;
    batch = { samples: [], truth: [] };
  }
}

/**
 * A simulated match as a synchronous generator, with samples and truth together, and with a script of incidents.
 *
 * @example
 * const { setup, batches } = matchBatches({ athletes: 1, seconds: 40 }, { incidents: [{ kind: 'fall', athlete: '4', time: 15 }] });
 * const samples = [...batches()].flatMap((batch) => batch.samples);
 */
export function matchBatches(options: SimulateMatchOptions = {}, script: Script = {}): Match {
  const settings = resolveOptions(options);
  const setup = {
    name: `Simulated match, seed ${settings.seed}`,
    ...settings.venue,
    athletes: athletesFor(settings),
  };
  return { setup, batches: () => play(settings, script) };
}
