/** Finds a clock from the edges of a sync signal that it and the reference both saw. */
import {
  MAX_DRIFT,
  fitLine,
  offsetAt,
  type ClockFit,
  type ClockLine,
  type OffsetReading,
} from './clock-line.js';
import { DEBOUNCE, EdgeDetector, type Edge } from './edge-detector.js';
import type { TimeSeries } from './series.js';

/** The edges that one channel saw. */
export interface Pulses {
  readonly edges: readonly Edge[];
  /** Standard deviation of an edge's time, in seconds. */
  readonly sd: number;
}

/** Seconds by which a logged edge's stamp is taken to be off. */
const LOGGED_SD = 0.001;
/** Seconds by which two stamps of one edge may differ beyond the clocks' line and the sampling. */
const JITTER = 0.03;
/** Pairings are started from each of this many first edges on one side, with `FAR_EDGES` on the other. */
const NEAR_EDGES = 12;
const FAR_EDGES = 200;
/** Seconds. Edges that span less say nothing about drift. */
const DRIFT_BASE = 20;
/** Seconds within which a pairing is the one that the motion points to. */
const HINT_REACH = 0.4;

function detect({ times, values }: TimeSeries, debounce: number): Edge[] {
  const top = values.reduce((a, b) => Math.max(a, b));
  const bottom = values.reduce((a, b) => Math.min(a, b));
  const detector = new EdgeDetector({
    low: bottom + 0.3 * (top - bottom),
    high: bottom + 0.7 * (top - bottom),
    debounce,
  });
  const edges = values.map((level, i) => {
    detector.add(times[i]!, level);
    return detector.advance(times[i + 1] ?? Infinity);
  });
  return edges.filter((edge) => edge !== undefined);
}

/** The edges of a channel, which may be a sampled level of any height, a log of changes, or a log of pulses. */
export function pulsesOf(levels: TimeSeries): Pulses {
  const { times, values, step } = levels;
  const sampled = step < 5 * DEBOUNCE && values.some((value, i) => value === values[i + 1]);
  if (values.every((value) => value === values[0])) {
    const edges = sampled || values[0] === 0 ? [] : times.map((time) => ({ time, edge: 'rising' as const }));
    return { edges, sd: LOGGED_SD };
  }
  const steady = detect(levels, DEBOUNCE);
  const edges = steady.length > 0 ? steady : detect(levels, 0);
  // A log of changes that starts high starts with one.
  if (!sampled && edges[0]?.edge === 'falling') edges.unshift({ time: times[0]!, edge: 'rising' });
  return { edges, sd: sampled ? Math.max(LOGGED_SD, step / Math.sqrt(12)) : LOGGED_SD };
}

/** Pairs edges from two that are taken to be the same one onwards, following the offset as it drifts. */
function pairFrom(own: Pulses, reference: Pulses, [i, j]: readonly [number, number]): OffsetReading[] {
  const sd = Math.hypot(own.sd, reference.sd);
  const readings: OffsetReading[] = [];
  let last = { time: own.edges[i]!.time, offset: reference.edges[j]!.time - own.edges[i]!.time, sd };
  while (i < own.edges.length && j < reference.edges.length) {
    const [mine, theirs] = [own.edges[i]!, reference.edges[j]!];
    const late = theirs.time - mine.time - last.offset;
    if (
      mine.edge === theirs.edge &&
      Math.abs(late) <= JITTER + 4 * sd + MAX_DRIFT * (mine.time - last.time)
    ) {
      last = { time: mine.time, offset: theirs.time - mine.time, sd };
      readings.push(last);
      i++;
      j++;
    } else if (late > 0) i++;
    else j++;
  }
  return readings;
}

function* firstPairs(own: readonly Edge[], reference: readonly Edge[]): Generator<[number, number]> {
  for (let i = 0; i < Math.min(own.length, FAR_EDGES); i++) {
    const count = Math.min(reference.length, i < NEAR_EDGES ? FAR_EDGES : NEAR_EDGES);
    for (let j = 0; j < count; j++) if (own[i]!.edge === reference[j]!.edge) yield [i, j];
  }
}

function lineThrough(readings: readonly OffsetReading[]): ClockFit {
  const [first, last] = [readings[0]!, readings.at(-1)!];
  const span = last.time - first.time;
  const drift = span < DRIFT_BASE ? 0 : (last.offset - first.offset) / span;
  const fit = fitLine(readings, { offset: first.offset, drift, at: first.time });
  return span < DRIFT_BASE ? { ...fit, drift: 0, driftSd: Infinity } : fit;
}

/**
 * The line that pairs the most edges, or undefined if few pair or another line does nearly as well, as with evenly
 * spaced pulses of which some were missed. `hint`, a line found from the motion, settles such a tie.
 */
export function matchPulses(own: Pulses, reference: Pulses, hint?: ClockLine): ClockFit | undefined {
  const pairings = Array.from(firstPairs(own.edges, reference.edges), (pair) => {
    const readings = pairFrom(own, reference, pair);
    return { pair, count: readings.length, first: readings[0]! };
  }).sort((a, b) => b.count - a.count);
  const [top] = pairings;
  if (!top || top.count <= Math.min(own.edges.length, reference.edges.length) / 2) return undefined;
  const follows = (line: ClockLine, reach: number) => (pairing: typeof top) =>
    Math.abs(offsetAt(line, pairing.first.time) - pairing.first.offset) <= reach;
  const best = lineThrough(pairFrom(own, reference, top.pair));
  const tied = pairings.filter(({ count }) => count > 0.6 * top.count);
  if (tied.every(follows(best, 3 * JITTER))) return best;
  if (!hint) return top.count === Math.max(own.edges.length, reference.edges.length) ? best : undefined;
  const hinted = tied.find(follows(hint, HINT_REACH));
  return hinted && lineThrough(pairFrom(own, reference, hinted.pair));
}
