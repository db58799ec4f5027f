/** Finds a clock from motion: correlation proposes lines, a physical model judges them and then sharpens the best. */
import { correctTime } from '../../model/clocks.js';
import { mean, median, rms } from '../statistics.js';
import { fitLine, offsetAt, type ClockFit, type ClockLine, type OffsetReading } from './clock-line.js';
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
export interface Comparison {
  readonly own: Signal;
  readonly reference: Signal;
  /** Seconds of data in one window. */
  readonly window: number;
  /** The largest misfit that two accounts of the same motion can have. */
  readonly tolerance: number;
  /** Fits the window that starts at a time of the own clock. Undefined where data are lacking. */
  readonly fit: (start: number, line: ClockLine) => WindowFit | undefined;
}

/** A window's fit, with its shift counted from the line that was tried. */
export interface WindowReading extends WindowFit, OffsetReading {}

/** A clock that was found. */
export interface Match extends ClockFit {
  readonly misfit: number;
  readonly readings: readonly WindowReading[];
}

/** Why the motion cannot tell. */
export type Refusal = 'too-little-data' | 'no-match' | 'ambiguous' | 'too-steady';

/** The prior standard deviation of a window's shifts, in seconds: wide enough to have no say. */
export const SHIFT_PRIOR = 1;

/** Seconds. A window that cannot place itself better than this is at rest or steady. */
const USEFUL_SD = 0.3;
/** Seconds. A clock that is known less well than this is not worth saving. */
const WORST_SD = 0.1;
/** Seconds that a window may move from its line: half the distance between two proposals. */
const MAX_SHIFT = 0.5;
/** The models are linear in the shift. One that moves further than this many seconds is made anew there. */
const LINEAR_SHIFT = 0.03;
const JUDGED_WINDOWS = 16;
const LEAST_WINDOWS = 2;
/** Any other line must fit this many times worse than the one that is chosen. */
const CLEAR_LEAD = 1.25;

function readWindow({ fit, window }: Comparison, start: number, line: ClockLine): WindowReading | undefined {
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

/** The starts of the own signal's windows, those with the most change first. */
function windowsOf({ own, window }: Comparison): number[] {
  const count = Math.round((own.end - own.start) / window) || 0;
  const windows = Array.from({ length: count }, (_, i) => {
    const start = own.start + i * window;
    const values = Array.from({ length: window / GRID_STEP }, (_, k) => own.at(start + k * GRID_STEP));
    const known = values.filter(Number.isFinite);
    const centre = mean(known);
    return { start, change: rms(known.map((value) => value - centre)) };
  });
  return windows
    .filter(({ change }) => change >= 0)
    .sort((a, b) => b.change - a.change)
    .map(({ start }) => start);
}

/** Reads the liveliest windows within reach of where a line is known best. */
function readNear(
  comparison: Comparison,
  windows: readonly number[],
  { line, reach, limit = Infinity }: { line: ClockLine; reach: number; limit?: number },
): WindowReading[] {
  const readings: WindowReading[] = [];
  for (const start of windows) {
    const reading = Math.abs(start - line.at) <= reach ? readWindow(comparison, start, line) : undefined;
    if (reading && readings.push(reading) === limit) break;
  }
  return readings;
}

function toMatch(readings: readonly WindowReading[], guess: ClockLine): Match | undefined {
  const useful = readings.filter(({ sd }) => sd < USEFUL_SD);
  if (useful.length === 0) return undefined;
  return { ...fitLine(useful, guess), readings: useful, misfit: median(useful.map(({ misfit }) => misfit)) };
}

/** Sharpens a line that is good to a few tenths of a second near its `at`, working outwards over all the data. */
export function sharpen(
  comparison: Comparison,
  guess: ClockLine,
  windows = windowsOf(comparison),
): Match | undefined {
  const { start, end } = comparison.own;
  for (let line = guess, reach = PROBE_REACH; ; reach *= 3) {
    const match = toMatch(readNear(comparison, windows, { line, reach }), line);
    if (reach >= Math.max(line.at - start, end - line.at)) return match;
    line = match ?? line;
  }
}

interface Trial {
  readonly line: ClockLine;
  readonly readings: readonly WindowReading[];
  readonly misfit: number;
}

function tryLines(comparison: Comparison, windows: readonly number[]): Trial[] {
  const trials = proposeLines(comparison.own, comparison.reference).map((line) => {
    const readings = readNear(comparison, windows, { line, reach: PROBE_REACH, limit: JUDGED_WINDOWS });
    return { line, readings, misfit: Math.exp(mean(readings.map(({ misfit }) => Math.log(misfit)))) };
  });
  // The ends of two recordings fit each other by chance more easily than their wholes.
  const least = Math.max(LEAST_WINDOWS, ...trials.map(({ readings }) => readings.length / 2));
  return trials.filter(({ readings }) => readings.length >= least).sort((a, b) => a.misfit - b.misfit);
}

/** The line from the own clock to the reference's, or why there is none to be sure of. */
export function matchClock(comparison: Comparison): Match | Refusal {
  const windows = windowsOf(comparison);
  const trials = tryLines(comparison, windows);
  if (trials.length === 0) return 'too-little-data';
  if (trials[0]!.misfit > comparison.tolerance) return 'no-match';
  const tied = trials.filter(({ misfit }) => misfit < CLEAR_LEAD * trials[0]!.misfit);
  const usual = tied.filter(({ line }) => isUsual(line));
  const [best, ...rivals] = (usual.length > 0 ? usual : tied).map(({ line, readings }) =>
    toMatch(readings, line),
  );
  if (!best || best.sd > WORST_SD * 2) return 'too-steady';
  const differs = (rival: ClockLine | undefined): boolean =>
    !rival || Math.abs(correctTime(best.at, rival) - correctTime(best.at, best)) > MAX_SHIFT;
  if (rivals.some(differs)) return 'ambiguous';
  const match = sharpen(comparison, best, windows);
  return match && match.sd <= WORST_SD ? match : 'too-steady';
}
