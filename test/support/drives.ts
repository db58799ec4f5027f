/** Poses with a known answer, and the figures made from them. */
import { from } from 'rxjs';
import { athleteMetrics } from '../../src/operators/athlete-metrics.js';
import { matchReport } from '../../src/operators/match-report.js';

const constant = (value) => (typeof value === 'function' ? value : () => value);

/** A chair that follows `speed` (m/s) and `yawRate` (rad/s), each a number or a function of the time since `start`. */
export function drive({
  seconds,
  speed = 0,
  yawRate = 0,
  athlete = '4',
  start = 0,
  rate = 20,
  x = 0,
  y = 0,
}) {
  const [speedAt, yawRateAt] = [constant(speed), constant(yawRate)];
  const poses = [];
  let heading = 0;
  for (let i = 0; i <= Math.round(seconds * rate); i++) {
    const t = i / rate;
    const motion = { heading, speed: speedAt(t), yawRate: yawRateAt(t) };
    poses.push({ time: start + t, athlete, x, y, ...motion, stage: 'smoothed', status: 'ranges+wheels' });
    for (let part = 0.5; part < 10; part++) {
      const [at, dt] = [t + part / 10 / rate, 1 / 10 / rate];
      x += speedAt(at) * dt * Math.cos(heading + (yawRateAt(at) * dt) / 2);
      y += speedAt(at) * dt * Math.sin(heading + (yawRateAt(at) * dt) / 2);
      heading += yawRateAt(at) * dt;
    }
  }
  return poses;
}

/** A function of time that holds each value for its seconds, and is 0 after the last. */
export function steps(...legs) {
  return (time) => legs.find(([seconds]) => (time -= seconds) < -1e-9)?.[1] ?? 0;
}

/** The poses as UWB alone gives them: nothing but a position. */
export const positionsOnly = (poses) =>
  poses.map(({ time, athlete, x, y, stage }) => ({ time, athlete, x, y, stage, status: 'ranges' }));

function lastOf(observable) {
  let last;
  observable.subscribe((value) => (last = value));
  return last;
}

/** The final figures of one athlete's poses. */
export const metricsOf = (poses, thresholds) => lastOf(from(poses).pipe(athleteMetrics({ thresholds })));

/** The report of any athletes' poses, in any order. */
export const reportOf = (setup, poses, thresholds) =>
  lastOf(from(poses.toSorted((a, b) => a.time - b.time)).pipe(matchReport({ setup, thresholds })));

/** Metres along a list of points. */
export const lengthOf = (points) =>
  points.slice(1).reduce((sum, { x, y }, i) => sum + Math.hypot(x - points[i].x, y - points[i].y), 0);

/** The poses as wheel sensors alone give them. */
export const deadReckoned = (poses) => poses.map((pose) => ({ ...pose, status: 'dead-reckoned' }));

/** A chair that goes straight between some points `[time, x, y]`. */
export function through(points, athlete = '4') {
  return points.slice(1).flatMap(([end, toX, toY], leg) => {
    const [start, x, y] = points[leg];
    const speed = Math.hypot(toX - x, toY - y) / (end - start);
    return Array.from({ length: Math.round((end - start) * 20) }, (_, i) => {
      const share = i / 20 / (end - start);
      const place = { x: x + share * (toX - x), y: y + share * (toY - y) };
      return { time: start + i / 20, athlete, ...place, speed, stage: 'smoothed', status: 'ranges+wheels' };
    });
  });
}
