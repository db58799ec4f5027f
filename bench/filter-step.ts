import { Matrix } from 'ml-matrix';
import { from } from 'rxjs';
import { median } from '../src/math/statistics.js';
import { ChairFilter } from '../src/math/tracking/baseline/filters.js';
import { Random } from '../src/math/random.js';
import type { OdometrySample, PositionSample } from '../src/model/samples.js';
import { fixedLagRts } from '../src/operators/fixed-lag-rts.js';
import { perAthlete } from '../src/operators/per-athlete.js';
import { ukf } from '../src/operators/ukf.js';
import { wheelOdometry } from '../src/operators/wheel-odometry.js';
import * as plain from './reference/plain-ukf.js';

/** Microseconds for one prediction and one 2-D update of the baseline filter. */
export type StepTimes = Record<'reference' | 'bare' | 'operators', number>;

const TAG = { x: -0.22, y: 0, z: 0 };
/** Seconds between measurements: odometry at about 100 Hz, and a fix for every thirteenth. */
const DT = 0.01;
const FIX_EVERY = 13;
const STEPS = 20_000;
/** The reference gets fewer steps, so that each contender runs for a similar time. */
const REFERENCE_STEPS = 2000;
const ROUNDS = 15;

type Measurement = OdometrySample | PositionSample;

/** A chair on a circle of 4 m at 2 m/s. */
function measurements(): Measurement[] {
  const random = new Random(1);
  return Array.from({ length: STEPS }, (_, i): Measurement => {
    const [time, athlete] = [(i + 1) * DT, '4'];
    if (i % FIX_EVERY)
      return {
        kind: 'odometry',
        time,
        athlete,
        speed: random.normal(2, 0.03),
        yawRate: random.normal(0.5, 0.01),
      };
    const [cos, sin] = [Math.cos(time / 2), Math.sin(time / 2)];
    return {
      kind: 'position',
      time,
      athlete,
      x: random.normal(4 * sin + TAG.x * cos, 0.1),
      y: random.normal(4 - 4 * cos + TAG.x * sin, 0.1),
    };
  });
}

function reference(data: readonly Measurement[]): number {
  const [Q, R] = [Matrix.eye(7).mul(1e-3), Matrix.eye(2).mul(0.01)];
  const [motion, antenna] = [plain.chairMotion(DT), plain.antennaAt(TAG.x)];
  let belief: plain.Belief = { x: Matrix.zeros(7, 1), P: Matrix.eye(7).mul(0.1) };
  for (const sample of data.slice(0, REFERENCE_STEPS)) {
    const predicted = plain.predict(belief, motion, Q);
    belief =
      sample.kind === 'position'
        ? plain.update(predicted, antenna, [sample.x, sample.y], R)
        : plain.update(predicted, plain.speedAndYawRate, [sample.speed, sample.yawRate], R);
  }
  return REFERENCE_STEPS;
}

function bare(data: readonly Measurement[]): number {
  const filter = new ChairFilter(TAG, { x: 0, y: 0, heading: 0 }, 0.3);
  for (const sample of data) {
    filter.advance(DT);
    if (sample.kind === 'position') filter.takeFix(sample);
    else filter.takeOdometry(sample);
  }
  return data.length;
}

/** All that a user's pipeline does is charged to the steps, the making of 20 poses a second too. */
function operators(data: readonly Measurement[]): number {
  const venue = { anchors: [] };
  let poses = 0;
  from(data)
    .pipe(
      perAthlete(
        [{ id: '4', tag: TAG }],
        (athlete) => (readings) =>
          readings.pipe(
            wheelOdometry({ athlete }),
            ukf({ venue, athlete, model: 'baseline' }),
            fixedLagRts({ lag: 0 }),
          ),
      ),
    )
    .subscribe(() => poses++);
  if (poses < 0.99 * 20 * DT * data.length) throw new Error(`The operators gave only ${poses} poses.`);
  return data.length;
}

/** The contenders take turns, so load slows them alike. */
export function timeFilterStep(): StepTimes {
  const data = measurements();
  const contenders = [reference, bare, operators];
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    contenders.forEach((run, k) => {
      const start = performance.now();
      const steps = run(data);
      times[k]!.push(((performance.now() - start) * 1000) / steps);
    });
  }
  return { reference: median(times[0]!), bare: median(times[1]!), operators: median(times[2]!) };
}
