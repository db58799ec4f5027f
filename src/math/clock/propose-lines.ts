/** The coarse search: which clock lines make two signals rise and fall together. */
import { clamp } from '../../model/units.js';
import { rms } from '../statistics.js';
import { MAX_DRIFT, invert, offsetAt, type ClockLine } from './clock-line.js';
import type { TimeSpan } from './series.js';

/** Something that two sensors both see, such as the speed, on the clock of one of them. NaN where unknown. */
export interface Signal {
  readonly spans: readonly TimeSpan[];
  readonly at: (time: number) => number;
}

/** A signal over one of its spans. */
type Stretch = TimeSpan & Pick<Signal, 'at'>;

interface Peak {
  readonly score: number;
  readonly line: ClockLine;
}

/** Seconds between the points at which signals are compared. */
export const GRID_STEP = 0.2;

/** Offsets up to this many seconds are the usual ones, of loggers that were started by hand. */
const USUAL_OFFSET = 65;
/** Points on each side from which the local mean and strength are taken. */
const SURROUNDINGS = 15;
/** Points in a probe: short enough that the largest drift blurs it by less than one point. */
const PROBE_LENGTH = 100;
const MAX_PROBES = 24;
/** Probes lie within this many seconds of each other, which bounds the drifts that must be tried. */
export const PROBE_REACH = 600;
/** The share of its score that the largest drift forfeits, so that noise does not choose it. */
const DRIFT_DOUBT = 0.25;
/** Peaks closer than this many points are one. */
const PEAK_WIDTH = 5;
const PROPOSALS = 4;
/** How many of each signal's longest spans are searched. */
const MAX_SPANS = 4;

/** Whether a line has one of the usual offsets. */
export const isUsual = (line: ClockLine): boolean => Math.abs(offsetAt(line, line.at)) <= USUAL_OFFSET;

const lengthOf = ({ start, end }: TimeSpan): number => end - start;

function movingMean(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1);
  const counts = new Float64Array(values.length + 1);
  values.forEach((value, i) => {
    sums[i + 1] = sums[i]! + (value || 0);
    counts[i + 1] = counts[i]! + (Number.isNaN(value) ? 0 : 1);
  });
  return values.map((_, i) => {
    const [low, high] = [Math.max(0, i - SURROUNDINGS), Math.min(values.length, i + SURROUNDINGS + 1)];
    return (sums[high]! - sums[low]!) / (counts[high]! - counts[low]!);
  });
}

/** A signal's wiggles at about unit strength, so that no outlier or wild minute outvotes the rest. 0 in gaps. */
function wiggles({ start, end, at }: Stretch): Float64Array {
  const length = Math.floor((end - start) / GRID_STEP) + 1;
  const values = Float64Array.from({ length }, (_, i) => at(start + i * GRID_STEP));
  const means = movingMean(values);
  const centred = values.map((value, i) => value - means[i]!);
  const powers = movingMean(centred.map((value) => value * value));
  const quiet = rms(centred.filter(Number.isFinite)) / 2;
  return centred.map((value, i) => clamp(value / Math.sqrt(powers[i]! + quiet ** 2), -3, 3) || 0);
}

/** Where the liveliest probes of a signal start, the liveliest first. */
function pickProbes(values: Float64Array): number[] {
  const probes = Array.from({ length: Math.ceil(values.length / PROBE_LENGTH) }, (_, i) => {
    const start = i * PROBE_LENGTH;
    return { start, strength: rms(values.subarray(start, start + PROBE_LENGTH)) };
  }).sort((a, b) => b.strength - a.strength);
  const near = probes.filter(({ start }) => Math.abs(start - probes[0]!.start) * GRID_STEP <= PROBE_REACH);
  return near.slice(0, MAX_PROBES).map(({ start }) => start);
}

/** Element i is the dot product with the probe's last point laid on point i of `long`. */
function slide(probe: Float64Array, long: Float64Array): Float32Array {
  const products = new Float32Array(long.length + PROBE_LENGTH);
  for (let i = 0; i < products.length; i++) {
    const first = i - PROBE_LENGTH + 1;
    const end = Math.min(probe.length, long.length - first);
    let total = 0;
    for (let k = Math.max(0, -first); k < end; k++) total += probe[k]! * long[first + k]!;
    products[i] = total;
  }
  return products;
}

/** For each shift of `short` along `long`, from `-short.length` on: the best drift and its correlation. */
function correlate(
  short: Float64Array,
  long: Float64Array,
  probes: readonly number[],
): Record<'scores' | 'drifts', Float32Array> {
  const curves = probes.map((start) => slide(short.subarray(start, start + PROBE_LENGTH), long));
  const reach = Math.max(1, ...probes.map((start) => Math.abs(start - probes[0]!)));
  const scores = new Float32Array(short.length + long.length);
  const drifts = new Float32Array(scores.length);
  const steps = Math.floor(MAX_DRIFT * reach);
  for (let step = -steps; step <= steps; step++) {
    const totals = new Float32Array(scores.length);
    probes.forEach((start, p) => {
      const curve = curves[p]!;
      const first =
        short.length - start - PROBE_LENGTH + 1 - Math.round((step * (start - probes[0]!)) / reach);
      const end = Math.min(curve.length, totals.length - first);
      for (let i = Math.max(0, -first); i < end; i++) totals[first + i]! += curve[i]!;
    });
    const trust = 1 - (DRIFT_DOUBT * Math.abs(step / reach)) / MAX_DRIFT;
    for (let i = 0; i < totals.length; i++) {
      if (trust * totals[i]! <= scores[i]!) continue;
      scores[i] = trust * totals[i]!;
      drifts[i] = step / reach;
    }
  }
  return { scores, drifts };
}

function peaksOf(short: Stretch, long: Stretch): Peak[] {
  if (lengthOf(short) > lengthOf(long))
    return peaksOf(long, short).map(({ score, line }) => ({ score, line: invert(line) }));
  const values = wiggles(short);
  const probes = pickProbes(values);

  const { scores, drifts } = correlate(values, wiggles(long), probes);
  const at = short.start + (probes[0]! + PROBE_LENGTH / 2) * GRID_STEP;
  const peaks: Peak[] = [];
  scores.forEach((score, i) => {
    if (
      score <= 0 ||
      scores.subarray(Math.max(0, i - PEAK_WIDTH), i + PEAK_WIDTH + 1).some((near) => near > score)
    )
      return;
    const [before = 0, after = 0] = [scores[i - 1], scores[i + 1]];
    const vertex = (after - before) / (2 * (2 * score - before - after)) || 0;
    const offset = long.start - short.start + (i + vertex - values.length) * GRID_STEP;
    peaks.push({ score, line: { offset, drift: drifts[i]!, at } });
  });
  return peaks;
}

function stretchesOf({ spans, at }: Signal): Stretch[] {
  const longest = spans.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MAX_SPANS);
  return longest.map((span) => ({ ...span, at }));
}

/** The few likeliest lines from the clock of `own` to that of `reference`: of all offsets, and of the usual ones. */
export function proposeLines(own: Signal, reference: Signal): ClockLine[] {
  const peaks = stretchesOf(own).flatMap((mine) =>
    stretchesOf(reference).flatMap((theirs) => peaksOf(mine, theirs)),
  );
  const lines = peaks.sort((a, b) => b.score - a.score).map(({ line }) => line);
  return [...new Set([...lines.slice(0, PROPOSALS), ...lines.filter(isUsual).slice(0, PROPOSALS)])];
}
