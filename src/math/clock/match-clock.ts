/** Finds a clock from motion: correlation proposes lines, a physical model judges them and then sharpens the best. */

import { mean, median, quantile, rms } from '../statistics.js';
import {
  fitMotionLine,
  offsetAt,
  simplest,
  type ClockFit,
  type ClockLine,
  type OffsetReading,
} from './clock-line.js';
import { GRID_STEP, PROBE_REACH, isUsual, proposeLines, type Signal } from './propose-lines.js';

/** Seconds by which a model would move a clock. */
export interface Shift {
  readonly seconds: number;
  readonly sd: number;
}

/** What one window of data says about a line. */
export interface WindowFit {
  readonly shift: Shift;
  /** For the second sensor, where the motion is made from two whose clocks may differ. */
  readonly partnerShift: Shift;
  /** What the model leaves unexplained. */
  readonly misfit: number;
}

/** Two accounts of one motion, each on its own clock. */
export interface MotionComparison {
  /** Things that both see. Each proposes lines. */
  readonly signals: readonly { readonly own: Signal; readonly reference: Signal }[];
  /** Seconds of data in one window. */
  readonly window: number;
  /** A misfit that noise alone explains. */
  readonly closeMisfit: number;
  /** The largest misfit that two accounts of the same motion can have. */
  readonly tolerableMisfit: number;
  /** Fits the window that starts at a time of the own clock. Undefined where data are lacking. */
  readonly fit: (start: number, line: ClockLine) => WindowFit | undefined;
}

/** A window's fit, with its shift counted from the line that was tried. */
export interface WindowReading extends WindowFit, OffsetReading {}

/** A clock that was found. */
export interface Match extends ClockFit {
  readonly misfit: number;
  readonly readings: readonly WindowReading[];
  /** The share of the windows with motion that fit the line. */
  readonly share: number;
}

/** Why the motion cannot tell. */
export type MatchFailure = 'too-little-data' | 'no-match' | 'ambiguous' | 'too-steady';

/** The prior standard deviation of a window's shifts, in seconds: wide enough to have no say. */
export const SHIFT_PRIOR = 2;

/** Seconds. A window that cannot place itself better than this is at rest or steady. */
export const USEFUL_SD = 0.7;
/** Seconds. A clock that is known less well than this is not worth saving. */
export const WORST_SD = 0.1;
/** Seconds that a window may move from its line: half the distance between two proposals. */
const MAX_SHIFT = 0.5;
/** The models are linear in the shift. One that moves further than this many seconds is made anew there. */
const LINEAR_SHIFT = 0.03;
/** A window whose misfit is this many times a good one's is not of the same motion. */
const STRAY = 2;
const JUDGED_WINDOWS = 16;
/** A line is given up once this many windows fit it this many times worse than they fit another. */
const HOPELESS = { windows: 3, times: 3 };

/** What a line must show: this many windows, and every other line fitting this many times worse. */
const DEMANDS = { close: { windows: 2, lead: 1.25 }, loose: { windows: 5, lead: 1.8 } };

function readWindow(
  { fit, window }: MotionComparison,
  start: number,
  line: ClockLine,
): WindowReading | undefined {
  const time = start + window / 2;
  for (let moved = 0, round = 1; ; round++) {
    const found = fit(start, { ...line, offset: line.offset + moved });
    if (!found || !Number.isFinite(found.shift.seconds + found.shift.sd + found.misfit)) return undefined;
    const { seconds, sd } = found.shift;
    moved += seconds;
    if (Math.abs(seconds) < Math.max(LINEAR_SHIFT, sd) || Math.abs(moved) > MAX_SHIFT || round === 4) {
      return { ...found, time, offset: offsetAt(line, time) + moved, sd };
    }
  }
}

/** The starts of the windows of the own clock, those with the most change first. */
function windowsOf({ signals, window }: MotionComparison): number[] {
  const starts = signals[0]!.own.spans.flatMap(({ start, end }) =>
    Array.from({ length: Math.round((end - start) / window) }, (_, i) => start + i * window),
  );
  const changeOf = ({ at }: Signal, start: number): number => {
    const values = Array.from({ length: window / GRID_STEP / 2 }, (_, k) =>
      at(start + 2 * k * GRID_STEP),
    ).filter(Number.isFinite);
    const centre = mean(values);
    return rms(values.map((value) => value - centre));
  };
  return starts
    .map((start) => ({ start, change: mean(signals.map(({ own }) => changeOf(own, start))) }))
    .filter(({ change }) => change >= 0)
    .sort((a, b) => b.change - a.change)
    .map(({ start }) => start);
}

/** Reads the windows, in their order, that are within reach of where a line is known best. */
function* readNear(
  comparison: MotionComparison,
  windows: readonly number[],
  line: ClockLine,
  reach: number,
): Generator<WindowReading> {
  for (const start of windows) {
    const reading = Math.abs(start - line.at) <= reach ? readWindow(comparison, start, line) : undefined;
    if (reading) yield reading;
  }
}

function toMatch(
  { closeMisfit }: MotionComparison,
  readings: readonly WindowReading[],
  guess: ClockLine,
): Match | undefined {
  const useful = readings.filter(({ sd }) => sd < USEFUL_SD);
  if (useful.length === 0) return undefined;
  const misfits = useful.map(({ misfit }) => misfit);
  const worst = STRAY * Math.max(closeMisfit, quantile(misfits, 0.25));
  const fitting = useful.filter(({ misfit }) => misfit <= worst);
  const share = fitting.length / (fitting.length + readings.filter(({ misfit }) => misfit > worst).length);
  return { ...fitMotionLine(fitting, guess), readings: fitting, misfit: median(misfits), share };
}

/** Sharpens a line that is good to a few tenths of a second near its `at`, working outwards over all the data. */
export function sharpen(
  comparison: MotionComparison,
  guess: ClockLine,
  windows = windowsOf(comparison),
): Match | undefined {
  for (let line = guess, reach = PROBE_REACH; ; reach *= 3) {
    const match = toMatch(comparison, [...readNear(comparison, windows, line, reach)], line);
    if (windows.every((start) => Math.abs(start - line.at) <= reach)) return match;
    // A drift that is only noise would lead the next, wider round astray.
    if (match) line = { ...match, drift: simplest(match).drift };
  }
}

interface Trial {
  readonly line: ClockLine;
  readonly readings: readonly WindowReading[];
  readonly misfit: number;
}

const isNear = (a: ClockLine, b: ClockLine, seconds: number): boolean =>
  Math.abs(a.offset - offsetAt(b, a.at)) <= seconds;

/** The lines that do not repeat an earlier one. */
export function distinct(lines: readonly ClockLine[]): ClockLine[] {
  return lines.filter((line, i) => !lines.slice(0, i).some((other) => isNear(line, other, GRID_STEP)));
}

function tryLines(comparison: MotionComparison, windows: readonly number[]): Trial[] {
  const proposals = comparison.signals.flatMap(({ own, reference }) => proposeLines(own, reference));
  const trials: Trial[] = [];
  for (const line of distinct(proposals)) {
    const full = trials.filter(({ readings }) => readings.length >= JUDGED_WINDOWS / 2);
    const hopeless = HOPELESS.times * Math.min(...full.map(({ misfit }) => misfit));
    const readings: WindowReading[] = [];
    let misfit = NaN;
    for (const reading of readNear(comparison, windows, line, PROBE_REACH)) {
      readings.push(reading);
      misfit = Math.exp(mean(readings.map((each) => Math.log(each.misfit))));
      if (readings.length === JUDGED_WINDOWS || (readings.length >= HOPELESS.windows && misfit > hopeless))
        break;
    }
    trials.push({ line, readings, misfit });
  }
  // The ends of two recordings fit each other by chance more easily than their wholes.
  const least = Math.max(DEMANDS.close.windows, ...trials.map(({ readings }) => readings.length / 2));
  return trials.filter(({ readings }) => readings.length >= least).sort((a, b) => a.misfit - b.misfit);
}

/** The line from the own clock to the reference's, or why there is none to be sure of. */
export function matchClock(comparison: MotionComparison): Match | MatchFailure {
  const windows = windowsOf(comparison);
  const trials = tryLines(comparison, windows);
  if (trials.length === 0) return 'too-little-data';
  const top = trials[0]!;
  const demands = top.misfit <= comparison.closeMisfit ? DEMANDS.close : DEMANDS.loose;
  if (top.misfit > comparison.tolerableMisfit || top.readings.length < demands.windows) return 'no-match';
  const tied = trials.filter(({ misfit }) => misfit < demands.lead * top.misfit);
  const usual = tied.filter(({ line }) => isUsual(line));
  const [best, ...rivals] = (usual.length > 0 ? usual : tied).map(({ line, readings }) =>
    toMatch(comparison, readings, line),
  );
  if (!best) return 'too-steady';
  const apart = MAX_SHIFT + 3 * best.sd;
  if (rivals.some((rival) => !rival || !isNear(best, rival, apart)))
    return demands === DEMANDS.close ? 'ambiguous' : 'no-match';
  const match = sharpen(comparison, best, windows);
  return match && match.sd <= WORST_SD ? match : 'too-steady';
}
