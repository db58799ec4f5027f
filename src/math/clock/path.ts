import type { TrackPoint } from '../../model/pose.js';
import type { Point } from '../../model/setup.js';
import { wrapAngle } from '../../model/units.js';
import type { Signal } from './propose-lines.js';
import { TimeSeries } from './series.js';

/** Where something is over time, in a frame of its own. */
export interface PlaneCurve {
  readonly x: TimeSeries;
  readonly y: TimeSeries;
}

/** Where an antenna is over time, and which way its chair faces, without jumps of a full turn. */
export interface Path extends PlaneCurve {
  readonly heading: TimeSeries;
  /** M/s by which the speed along the heading may be wrong at a time, beyond its scale. Default 0. */
  readonly speedSd?: (time: number) => number;
}

/** The mean speed and yaw rate between two times. NaN where unknown. */
export type Motion = (from: number, to: number) => { readonly speed: number; readonly yawRate: number };

/** Seconds between a path's points, at least. The chord of so short an arc is off by under a millimetre. */
export const PATH_STEP = 0.035;
/** Seconds over which a speed is measured, at least: enough to rise above the noise of UWB fixes. */
export const CHORD = 1;
/** M/s. The course of something slower is mostly noise. */
const CREEP = 0.5;
/** Tyres that grip do not change the speed by this many m/s in this many seconds. */
const SKID_ONSET = { speed: 0.8, seconds: 0.12 };
/** Seconds for which a chair slides on after a wheel locks, and the m/s by which its speed is then in doubt. */
const SKID = { seconds: 1, sd: 1.5 };
/** Metres that a track without headings must move before its direction stands in for one. */
const DIRECTION_BASE = 0.02;

function toPath(times: readonly number[], poses: readonly (Point & { heading: number })[], tag: Point): Path {
  const series = (value: (pose: Point & { heading: number }) => number): TimeSeries =>
    new TimeSeries(times, poses.map(value));
  return {
    x: series(({ x, heading }) => x + tag.x * Math.cos(heading) - tag.y * Math.sin(heading)),
    y: series(({ y, heading }) => y + tag.x * Math.sin(heading) + tag.y * Math.cos(heading)),
    heading: series(({ heading }) => heading),
  };
}

/** The antenna's path by dead reckoning, at some of the times at which a sensor was read. */
export function deadReckon(sampleTimes: readonly number[], motion: Motion, tag: Point): Path {
  const times: number[] = [];
  const speeds: number[] = [];
  const poses = [];
  let [x, y, heading, from] = [0, 0, 0, sampleTimes[0] ?? 0];
  for (const to of sampleTimes) {
    if (to - from < PATH_STEP) continue;
    const { speed, yawRate } = motion(from, to);
    if (Number.isFinite(speed + yawRate)) {
      const turn = yawRate * (to - from);
      x += speed * (to - from) * Math.cos(heading + turn / 2);
      y += speed * (to - from) * Math.sin(heading + turn / 2);
      heading += turn;
      times.push(to);
      speeds.push(speed);
      poses.push({ x, y, heading });
    }
    from = to;
  }
  return { ...toPath(times, poses, tag), speedSd: skidDoubt(new TimeSeries(times, speeds)) };
}

function skidDoubt(speed: TimeSeries): (time: number) => number {
  const jumps = speed.times.filter(
    (time, i) => Math.abs(speed.at(time + SKID_ONSET.seconds) - speed.values[i]!) > SKID_ONSET.speed,
  );
  const onsets = new TimeSeries(jumps, jumps);
  return (time) => (time - (jumps[onsets.indexAt(time)] ?? -Infinity) < SKID.seconds ? SKID.sd : 0);
}

/** The antenna's path along one athlete's track. Without headings, the chair is taken to face the way it goes. */
export function pathAlong(points: readonly Omit<TrackPoint, 'athlete'>[], tag: Point): Path {
  let heading = 0;
  let behind = points[0];
  const poses = points.map((point, i) => {
    const ahead = points[i + 1] ?? point;
    const [dx, dy] = [ahead.x - behind!.x, ahead.y - behind!.y];
    const moved = Math.hypot(dx, dy) > DIRECTION_BASE;
    if (moved) behind = point;
    heading += wrapAngle((point.heading ?? (moved ? Math.atan2(dy, dx) : heading)) - heading);
    return { x: point.x, y: point.y, heading };
  });
  return toPath(
    points.map(({ time }) => time),
    poses,
    tag,
  );
}

/** How fast a quantity changes, smoothed over a chord of this many seconds. */
export const rateOver = (series: TimeSeries, time: number, chord: number): number =>
  (series.mean(time + chord / 4, time + (3 * chord) / 4) -
    series.mean(time - (3 * chord) / 4, time - chord / 4)) /
  chord;

/**
 * How fast a curve moves and how fast its course turns, which are the same in any frame. Both are smoothed to suit
 * fixes that come every `fixStep` seconds.
 */
export function signalsOf({ x, y }: PlaneCurve, fixStep: number): Record<'speed' | 'turn', Signal> {
  const chord = Math.max(CHORD, 2 * fixStep);
  const rate = (series: TimeSeries, time: number): number => rateOver(series, time, chord);
  function turn(time: number): number {
    const [before, after] = [time - chord / 2, time + chord / 2];
    const [ax, ay, bx, by] = [rate(x, before), rate(y, before), rate(x, after), rate(y, after)];
    return (ax * by - ay * bx) / (Math.hypot(ax, ay) * Math.hypot(bx, by) + CREEP ** 2) / chord;
  }
  const { spans } = x;
  return {
    speed: { spans, at: (time) => Math.hypot(rate(x, time), rate(y, time)) },
    turn: { spans, at: turn },
  };
}
