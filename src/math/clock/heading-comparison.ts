/**
 * Compares a yaw rate alone with what the UWB system saw. A chair moves along its heading, so the ranges can supply
 * the speed and still show when it turned.
 */
import { correctTime } from '../../model/clocks.js';
import type { Point } from '../../model/setup.js';
import { sum } from '../statistics.js';
import type { ClockLine } from './clock-line.js';
import type { MotionComparison } from './match-clock.js';
import { fitPath, limitsFor } from './path-comparison.js';
import { CHORD, PATH_STEP, deadReckon, rateOver, signalsOf, type Path } from './path.js';
import type { TimeSeries, TimeSpan } from './series.js';
import type { Sightings } from './sightings.js';

/** Options of `compareHeading`. */
export interface HeadingOptions {
  readonly yawRate: TimeSeries;
  readonly tag: Point;
  readonly sightings: Sightings;
}

/** M/s by which a speed from the fixes may be wrong. */
const SPEED_SD = 1;
/** Metres. With the speed free, a place of the antenna that is as free could hardly be told from a delay. */
const LEVER_SD = 0.05;

/** The path with the gyro's headings, and the speed at which the fixes move along them. */
function pathFor(
  { yawRate, tag, sightings: { fixes } }: HeadingOptions,
  span: TimeSpan,
  line: ClockLine,
): Path {
  const step = 1.5 * PATH_STEP;
  const times = Array.from(
    { length: (span.end - span.start) / step + 5 },
    (_, i) => span.start + (i - 2) * step,
  );
  let heading = 0;
  // The fixes' velocity, along and across a heading that is off by one unknown angle.
  const velocities = times.map((time) => {
    heading += (yawRate.mean(time - step, time) || 0) * step;
    const [vx = 0, vy = 0] = [fixes.x, fixes.y].map(
      (axis) => rateOver(axis, correctTime(time, line), CHORD) || 0,
    );
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    return { x: vx * cos + vy * sin, y: vy * cos - vx * sin };
  });
  // Doubling the angles lets reversing count as going forward does.
  const angle =
    Math.atan2(
      sum(velocities.map(({ x, y }) => 2 * x * y)),
      sum(velocities.map(({ x, y }) => x * x - y * y)),
    ) / 2;
  const speeds = velocities.map(({ x, y }) => x * Math.cos(angle) + y * Math.sin(angle));
  const forward = sum(speeds) < 0 ? -1 : 1;
  const path = deadReckon(
    times,
    (from, to) => ({
      speed: forward * speeds[Math.round((to - times[0]!) / step)]!,
      yawRate: yawRate.mean(from, to),
    }),
    tag,
  );
  return { ...path, speedSd: () => SPEED_SD };
}

/** A frame's yaw rate on its own clock against sightings on the reference clock. */
export function compareHeading(options: HeadingOptions): MotionComparison {
  const { yawRate, sightings } = options;
  const limits = limitsFor(sightings);
  const own = {
    spans: yawRate.spans,
    at: (time: number) => yawRate.mean(time - CHORD / 2, time + CHORD / 2),
  };
  return {
    ...limits,
    signals: [{ own, reference: signalsOf(sightings.fixes, sightings.fixes.x.step).turn }],
    fit(start, line) {
      const span = { start, end: start + limits.window };
      return fitPath({ path: pathFor(options, span, line), sightings, leverSd: LEVER_SD }, span, line);
    },
  };
}
