/**
 * Compares a path with what the UWB system saw. In each window the path is laid on the ranges, free to move, turn
 * and bend a little as gyro and wheel errors bend it, and to slide in time. The antenna's place on the chair is free
 * too: 0.2 m along the heading looks just like 0.1 s at 2 m/s, until the speed changes. Where the
 * speed is in doubt, as in a skid, each half second of the path may also stretch along its heading.
 */
import { correctTime } from '../../model/clocks.js';
import type { Point } from '../../model/setup.js';
import { mean, sum } from '../statistics.js';
import { invert, type ClockLine } from './clock-line.js';
import { SHIFT_PRIOR, type MotionComparison, type WindowFit } from './match-clock.js';
import { signalsOf, type Path, type PlaneCurve } from './path.js';
import { robustFit } from './robust-fit.js';
import type { TimeSpan } from './series.js';
import { type AnchorRanges, type Sightings } from './sightings.js';

/** Options of `comparePath`. */
export interface PathOptions {
  readonly path: Path;
  readonly sightings: Sightings;
  /** Metres by which the antenna may be off the path. Default `TRUTH_LEVER_SD`. */
  readonly leverSd?: number;
  /** The path again, with the clock of its second sensor moved by `NUDGE`. */
  readonly nudged?: Path | undefined;
}

/**
 * Metres. A motion capture body's origin is wherever its markers were put, and a tag seems to be further back than
 * it is, because the athlete's body lengthens the ranges ahead.
 */
export const TRUTH_LEVER_SD = 0.3;

/** Seconds over which derivatives by a clock are taken. */
export const NUDGE = 0.02;

/** Seconds. Dead reckoning holds to centimetres for about this long. */
const WINDOW = 8;
/** Sparse ranging gets longer windows, so that each has this many ranges. */
const RANGES_PER_WINDOW = 60;
const LEAST_RANGES = 24;
/** The pieces of a window that can each have an error in speed. */
const PIECES = 16;
/** Metres of misfit that are allowed however smooth the ranges: blocked paths and vendors' filters cause that. */
const LEAST_MISFITS = { close: 0.12, tolerable: 0.5 };

/** One range, where the path has the antenna at its time, and how each bend of the path would move that. */
interface Observation {
  readonly time: number;
  readonly link: AnchorRanges;
  readonly range: number;
  /** On the path's own clock. */
  readonly own: number;
  readonly heading: number;
  readonly place: Point;
  readonly bends: Point[];
}

/** After x, y, rotation and range bias, the parameters are the bends, starting with the two clocks. */
const FIRST_BEND = 4;
const priorsFor = (leverSd: number): number[] => {
  const [place, rotation, rangeBias, scale, gyroBias, gyroScale] = [1e8, 100, 0.5, 0.05, 0.03, 0.03];
  return [
    place,
    place,
    rotation,
    rangeBias,
    SHIFT_PRIOR,
    SHIFT_PRIOR,
    scale,
    gyroBias,
    gyroScale,
    leverSd,
    leverSd,
  ];
};

const pointAt = ({ x, y }: PlaneCurve, time: number): Point => ({ x: x.at(time), y: y.at(time) });
const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
const times = (a: Point, factor: number): Point => ({ x: a.x * factor, y: a.y * factor });
const turned = ({ x, y }: Point, angle: number): Point => ({
  x: x * Math.cos(angle) - y * Math.sin(angle),
  y: x * Math.sin(angle) + y * Math.cos(angle),
});

function rangesBetween(
  links: readonly AnchorRanges[],
  from: number,
  to: number,
): Pick<Observation, 'time' | 'link' | 'range'>[] {
  const ofLink = (link: AnchorRanges): Pick<Observation, 'time' | 'link' | 'range'>[] => {
    const { ranges } = link;
    const first = ranges.indexAt(from) + 1;
    const within = ranges.times.slice(first, ranges.indexAt(to) + 1);
    return within.map((time, i) => ({ time, link, range: ranges.values[first + i]! }));
  };
  return links.flatMap(ofLink).sort((a, b) => a.time - b.time);
}

function observe(
  { path, nudged = path, sightings }: PathOptions,
  from: number,
  to: number,
  line: ClockLine,
): Observation[] {
  const back = invert(line);
  const observations: Observation[] = [];
  let first:
    { own: number; heading: number; origin: Point; nudgedOrigin: Point; nudgedTurn: number } | undefined;
  let [byTime, byTurn, last] = [
    { x: 0, y: 0 },
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ];
  for (const { time, link, range } of rangesBetween(
    sightings.links,
    correctTime(from, line),
    correctTime(to, line),
  )) {
    const own = correctTime(time, back);
    const [here, there, heading] = [pointAt(path, own), pointAt(nudged, own), path.heading.at(own)];
    const byShift = times(minus(pointAt(path, own - NUDGE), pointAt(path, own + NUDGE)), 0.5 / NUDGE);
    if (Number.isNaN(here.x + there.x + byShift.x)) continue;
    first ??= {
      own,
      heading,
      origin: here,
      nudgedOrigin: there,
      nudgedTurn: heading - nudged.heading.at(own),
    };
    const place = minus(here, first.origin);
    const byPartner = times(
      minus(turned(minus(there, first.nudgedOrigin), first.nudgedTurn), place),
      1 / NUDGE,
    );
    // An error in the heading moves each step sideways.
    const sideways = { x: place.y - last.y, y: last.x - place.x };
    byTime = minus(byTime, times(sideways, own - first.own));
    byTurn = minus(byTurn, times(sideways, heading - first.heading));
    last = place;
    const forward = { x: Math.cos(heading), y: Math.sin(heading) };
    const bends = [byShift, byPartner, place, byTime, byTurn, forward, { x: -forward.y, y: forward.x }];
    observations.push({ time, link, range, own, heading, place, bends });
  }
  return observations;
}

/** Adds a bend for the speed in each piece of the window where that is in doubt, and returns their priors. */
function addSpeedBends(
  observations: readonly Observation[],
  { speedSd }: Path,
  from: number,
  to: number,
): number[] {
  const length = (to - from) / PIECES;
  return Array.from({ length: PIECES }, (_, i) => from + i * length).flatMap((start) => {
    const sd = speedSd ? Math.max(speedSd(start), speedSd(start + length)) : 0;
    if (sd === 0) return [];
    let [moved, reached] = [{ x: 0, y: 0 }, start];
    for (const { own, heading, bends } of observations) {
      const step = Math.min(own, start + length) - reached;
      if (step > 0) {
        moved = { x: moved.x + step * Math.cos(heading), y: moved.y + step * Math.sin(heading) };
        reached += step;
      }
      bends.push(moved);
    }
    return [sd];
  });
}

/** The shift and rotation that lay the path on the fixes best, in closed form. */
function roughPose(observations: readonly Observation[], fixes: PlaneCurve): number[] {
  const pairs = observations
    .map(({ time, place }) => ({ place, fix: pointAt(fixes, time) }))
    .filter(({ fix }) => !Number.isNaN(fix.x));
  const centreOf = (side: 'place' | 'fix'): Point => ({
    x: mean(pairs.map((pair) => pair[side].x)),
    y: mean(pairs.map((pair) => pair[side].y)),
  });
  const [from, to] = [centreOf('place'), centreOf('fix')];
  const arms = pairs.map(({ place, fix }) => [minus(place, from), minus(fix, to)] as const);
  const angle = Math.atan2(
    sum(arms.map(([a, b]) => a.x * b.y - a.y * b.x)),
    sum(arms.map(([a, b]) => a.x * b.x + a.y * b.y)),
  );
  const { x, y } = minus(to, turned(from, angle));
  return [x, y, angle];
}

function rangeResidual(
  { link, range, place, bends }: Observation,
  parameters: Float64Array,
  gradient: Float64Array,
): number {
  let { x, y } = place;
  for (let i = 0; i < bends.length; i++) {
    x += bends[i]!.x * parameters[FIRST_BEND + i]!;
    y += bends[i]!.y * parameters[FIRST_BEND + i]!;
  }
  const cos = Math.cos(parameters[2]!);
  const sin = Math.sin(parameters[2]!);
  const dx = parameters[0]! + x * cos - y * sin - link.x;
  const dy = parameters[1]! + x * sin + y * cos - link.y;
  const distance = Math.sqrt(dx * dx + dy * dy + link.z * link.z) || 1;
  // The line of sight, in the path's own frame.
  const alongX = (dx * cos + dy * sin) / distance;
  const alongY = (dy * cos - dx * sin) / distance;
  gradient[0] = dx / distance;
  gradient[1] = dy / distance;
  gradient[2] = alongY * x - alongX * y;
  gradient[3] = 1;
  for (let i = 0; i < bends.length; i++)
    gradient[FIRST_BEND + i] = alongX * bends[i]!.x + alongY * bends[i]!.y;
  return range - distance - parameters[3]!;
}

/** Lays one window of a path on the ranges. */
export function fitPath(
  options: PathOptions,
  { start: from, end: to }: TimeSpan,
  line: ClockLine,
): WindowFit | undefined {
  const observations = observe(options, from, to, line);
  const covered = (observations.at(-1)?.time ?? 0) - (observations[0]?.time ?? 0);
  if (observations.length < LEAST_RANGES || covered < (to - from) / 2) return undefined;
  const pose = roughPose(observations, options.sightings.fixes);
  if (pose.some(Number.isNaN)) return undefined;
  const priors = [
    ...priorsFor(options.leverSd ?? TRUTH_LEVER_SD),
    ...addSpeedBends(observations, options.path, from, to),
  ];
  const { parameters, sds, noise } = robustFit({
    start: priors.map((_, i) => pose[i] ?? 0),
    priors,
    count: observations.length,
    leastNoise: 0.02,
    readsHigh: options.sightings.readsHigh,
    residual: (k, values, gradient) => rangeResidual(observations[k]!, values, gradient),
  });
  const [shift, partnerShift] = [FIRST_BEND, FIRST_BEND + 1].map((i) => ({
    seconds: parameters[i]!,
    sd: sds[i]!,
  }));
  return { shift: shift!, partnerShift: partnerShift!, misfit: noise };
}

/** The length of the windows, and the misfits to expect, for these sightings. */
export function limitsFor({ links, noise }: Sightings): Omit<MotionComparison, 'signals' | 'fit'> {
  const rate = sum(links.map(({ ranges }) => (ranges.step > 0 ? 1 / ranges.step : 0)));
  return {
    window: Math.max(WINDOW, Math.min(RANGES_PER_WINDOW / rate, 10 * WINDOW)),
    closeMisfit: Math.max(LEAST_MISFITS.close, 1.3 * noise || 0),
    tolerableMisfit: Math.max(LEAST_MISFITS.tolerable, 2.5 * noise || 0),
  };
}

/** A path on its own clock against sightings on the reference clock. */
export function comparePath(options: PathOptions): MotionComparison {
  const { fixes } = options.sightings;
  const limits = limitsFor(options.sightings);
  const [own, seen] = [signalsOf(options.path, fixes.x.step), signalsOf(fixes, fixes.x.step)];
  return {
    ...limits,
    signals: [
      { own: own.speed, reference: seen.speed },
      { own: own.turn, reference: seen.turn },
    ],
    fit: (start, line) => fitPath(options, { start, end: start + limits.window }, line),
  };
}
