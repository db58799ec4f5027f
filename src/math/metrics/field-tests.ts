/** The straight sprint and the coast-down, from one athlete's strides in a period. */
import { SPLIT_METRES, type CoastDown, type SprintTest } from '../../model/report.js';
import { toRadians } from '../../model/units.js';
import type { Stride } from '../distance/odometer.js';
import { RunningSlope, accelerationOf, type SpeedAt } from './slope.js';

/** M/s below which a chair waits for the start. An athlete rocks it more slowly than this. */
const START_SPEED = 0.1;
/** A run stops being straight when it has turned this far. */
const MAX_TURN = toRadians(45);

/** A coasting chair is faster than `speed`, turns more slowly than `yawRate`, and keeps it up for `seconds`. */
const COASTING = { speed: 0.3, yawRate: toRadians(15), seconds: 3 };
/** M/s² over one second. Above the range an athlete pushes, and below it brakes. */
const COASTING_ACCELERATION = { min: -0.4, max: 0.1, window: 1 };
const GRAVITY = 9.81;

/** The stretches of consecutive items that pass a test, as the index of the first and of the one after the last. */
function stretches<T>(items: readonly T[], test: (item: T) => boolean): [number, number][] {
  const found: [number, number][] = [];
  items.forEach((item, i) => {
    if (!test(item)) return;
    if (found.at(-1)?.[1] === i) found.at(-1)![1]++;
    else found.push([i, i + 1]);
  });
  return found;
}

/** `still` is the stride before the run. */
function timeRun(still: Stride, run: readonly Stride[], pushTimes: readonly number[]): SprintTest {
  // The start is where the first rise of the speed, drawn backwards, meets zero.
  const [first, second = first] = run as [Stride, ...Stride[]];
  const rise = (second.rawSpeed - first.rawSpeed) / second.duration;
  const start = first.pose.time - Math.min(rise > 0 ? first.rawSpeed / rise : Infinity, 2 * first.duration);
  const splits: number[] = [];
  let [metres, turned, topSpeed, end] = [0, 0, 0, still.pose.time];
  for (const { pose, duration, distance, groundSpeed } of run) {
    turned += (pose.yawRate ?? 0) * duration;
    if (Math.abs(turned) > MAX_TURN) break;
    metres += distance;
    topSpeed = Math.max(topSpeed, groundSpeed);
    const mark = SPLIT_METRES[splits.length];
    if (mark === undefined) continue;
    end = pose.time;
    if (metres >= mark) splits.push(pose.time - (duration * (metres - mark)) / distance - start);
  }
  const pushes = pushTimes.filter((time) => time >= still.pose.time && time <= end).length;
  return { start, end, splits, topSpeed, pushes };
}

/** Of the straight runs from standstill that reach the first split, the one with the highest speed. */
export function sprintTest(strides: readonly Stride[], pushTimes: readonly number[]): SprintTest | undefined {
  return stretches(strides, (each) => each.wheels && each.duration > 0 && each.rawSpeed >= START_SPEED)
    .filter(([from]) => strides[from - 1]?.wheels && strides[from - 1]!.rawSpeed < START_SPEED)
    .map(([from, to]) => timeRun(strides[from - 1]!, strides.slice(from, to), pushTimes))
    .filter(({ splits }) => splits.length > 0)
    .sort((a, b) => b.topSpeed - a.topSpeed)[0];
}

/** The longest stretch in which the chair rolls straight on, neither pushed nor braked. `mass` is in kilograms. */
export function coastDown(strides: readonly Stride[], mass: number | undefined): CoastDown | undefined {
  const { min, max, window } = COASTING_ACCELERATION;
  const slope = new RunningSlope(window);
  const speeds = strides.map(({ pose: { time, yawRate = 0 }, speed, duration }) => {
    if (duration === 0) slope.reset();
    const acceleration = slope.add({ time, speed })?.acceleration ?? Infinity;
    const rolls = speed >= COASTING.speed && Math.abs(yawRate) < COASTING.yawRate;
    return { time, speed, coasts: rolls && acceleration > min && acceleration < max };
  });
  // A slope looks back, so it shows a push or the brakes late: the last half window may hold their beginning.
  const trimmed = (coast: readonly SpeedAt[]): SpeedAt[] =>
    coast.filter(({ time }) => time <= coast.at(-1)!.time - window / 2);
  const [coast = []] = stretches(speeds, ({ coasts }) => coasts)
    .map(([from, to]) => trimmed(speeds.slice(from, to)))
    .sort((a, b) => b.length - a.length);
  const [first, last] = [coast[0], coast.at(-1)];
  if (!first || !last || last.time - first.time < COASTING.seconds) return undefined;
  const deceleration = -accelerationOf(coast);
  if (deceleration <= 0) return undefined;
  return {
    start: first.time,
    end: last.time,
    startSpeed: first.speed,
    endSpeed: last.speed,
    deceleration,
    coefficient: deceleration / GRAVITY,
    force: mass === undefined ? undefined : mass * deceleration,
  };
}
