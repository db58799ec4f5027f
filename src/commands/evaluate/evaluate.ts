import { fitRigid, transformPoint, type RigidFit } from '../../math/rigid-fit.js';
import { mean } from '../../math/statistics.js';
import {
  isOnCourt,
  pointErrors,
  trackErrors,
  type PointError,
  type TrackErrors,
} from '../../math/track-errors.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import { quote } from '../../model/quote.js';
import { roundTo, toDegrees } from '../../model/units.js';
import { findOffset } from './find-offset.js';
import { readTracks, type TrackChoice, type Tracks } from './read-tracks.js';

/** Options of `evaluate`. */
export interface EvaluateOptions extends TrackChoice {
  /** Seconds left out at each athlete's start. */
  readonly skip: number;
  /** Seconds added to the truth's times. */
  readonly offset: number;
  /** Whether the truth is in the court's frame already, or is to be fitted to it. */
  readonly frame: 'court' | 'fit';
}

/** The errors, and what was done to get them. */
export interface Evaluation extends TrackErrors, Pick<EvaluateOptions, 'skip' | 'offset'> {
  /** What the truth was moved by, if it was fitted. */
  readonly fit: RigidFit | undefined;
  /** How many poses were dead-reckoned, and so counted only for the speed. */
  readonly deadReckoned: number;
}

/** Metres of spread below which tracking noise, not motion, would set a fitted rotation. */
const LEAST_SPREAD = 0.2;

/** Another explanation is worth a warning when it leaves at most this share of the error, and metres less. */
const FAR_BETTER = { share: 0.5, metres: 0.25 };

/** Radians of heading error that are a mounting's if they stay the same all through: 10 degrees. */
const STEADY_TURN = 0.17;

/** Metres of error that a fitted frame must leave, and seconds that the motion must show, to blame the clocks. */
const OTHER_CLOCK = { metres: 0.2, seconds: 0.1 };

const isFarBetter = (other: number, error: number): boolean =>
  other < FAR_BETTER.share * error && other < error - FAR_BETTER.metres;

/** The points are in time order. */
function spanOf(points: readonly TrackPoint[]): { start: number; end: number; text: string } {
  const [start, end] = [points[0]?.time ?? NaN, points.at(-1)?.time ?? NaN];
  return { start, end, text: `from ${roundTo(start, 3)} to ${roundTo(end, 3)} s` };
}

/** What the motion says of the truth's clock, if that is not the poses'. `offset` has been added already. */
function offsetAdvice(tracks: Tracks, offset: number): string | undefined {
  const more = findOffset(tracks);
  if (more === undefined || Math.abs(more) < OTHER_CLOCK.seconds) return undefined;
  return `The truth seems to be on another clock: its motion fits the poses with --offset ${roundTo(offset + more, 3)}.`;
}

function nothingToCompare(tracks: Tracks, { skip, offset }: EvaluateOptions): InputError {
  const [poses, truth] = [spanOf(tracks.poses), spanOf(tracks.truth)];
  const spans = `the poses run ${poses.text} and the truth ${truth.text}`;
  if (pointErrors(tracks).length > 0) {
    return new InputError(`Nothing is left after skipping ${skip} s: ${spans}. Skip less.`);
  }
  if (truth.start <= poses.end && poses.start <= truth.end) {
    return new InputError(
      `No athlete has a pose at any time of their truth, though ${spans}. Are they of one run?`,
    );
  }
  const advice =
    offsetAdvice(tracks, offset) ??
    'If their clocks differ, give the seconds to add to the truth: ' +
      `--offset ${roundTo(offset + poses.start - truth.start, 3)} would make them start together.`;
  return new InputError(`Poses and truth do not overlap in time: ${spans}. ${advice}`);
}

function checkFit(fit: RigidFit, diagnostics: Diagnostics): void {
  if (fit.spread < LEAST_SPREAD) {
    throw new InputError(
      `The truth stays within about ${fit.spread.toFixed(2)} m of one spot, which cannot tell how its frame ` +
        'is turned. Fit on a recording in which the chair moves about.',
    );
  }
  if (!isFarBetter(fit.mirroredResidual, fit.residual)) return;
  const message = "A mirror image of the truth fits far better. Check its axes, and the anchors' x and y.";
  diagnostics.warn({ code: 'mirrored-truth', message });
}

function warnOfSteadyTurns(
  errors: readonly PointError[],
  { athletes }: TrackErrors,
  diagnostics: Diagnostics,
): void {
  for (const { athlete } of athletes.filter(({ headingRmse = 0 }) => headingRmse > STEADY_TURN)) {
    const turns = errors.flatMap((error) => (error.athlete === athlete ? (error.heading ?? []) : []));
    const [sin, cos] = [mean(turns.map(Math.sin)), mean(turns.map(Math.cos))];
    const turn = Math.atan2(sin, cos);
    if (Math.abs(turn) < STEADY_TURN || Math.hypot(sin, cos) < Math.cos(STEADY_TURN)) continue;
    const message =
      `The headings of athlete ${quote(athlete)} differ from the truth's by a steady ` +
      `${toDegrees(turn).toFixed(0)} degrees. Does the truth face the way the chair does? For Motive, see --forward.`;
    diagnostics.warn({ code: 'turned-truth', athlete, message });
  }
}

/** Reads poses and truth from files, and measures the errors. Rejects with an `InputError` if nothing compares. */
export async function evaluate(options: EvaluateOptions): Promise<Evaluation> {
  const { skip, offset, frame, diagnostics } = options;
  const { poses, truth: asRead } = await readTracks(options);
  const timed = asRead.map((point) => ({ ...point, time: point.time + offset }));
  const errors = pointErrors({ poses, truth: timed, skip });
  const deadReckoned = poses.filter((pose) => !isOnCourt(pose)).length;
  if (errors.length === 0) {
    const speedOnly = trackErrors({ poses, truth: timed, skip });
    if (speedOnly.overall.speedRmse === undefined) throw nothingToCompare({ poses, truth: timed }, options);
    return { ...speedOnly, skip, offset, fit: undefined, deadReckoned };
  }

  const best = fitRigid(errors.map(({ truth, pose }) => ({ from: truth, to: pose })));
  const advice = best.residual > OTHER_CLOCK.metres && offsetAdvice({ poses, truth: timed }, offset);
  if (advice) diagnostics.warn({ code: 'other-clock', message: advice });
  const fit = frame === 'fit' ? best : undefined;
  if (fit) checkFit(fit, diagnostics);
  const compared = { poses, truth: fit ? timed.map((point) => transformPoint(point, fit)) : timed, skip };
  const measures = trackErrors(compared);
  if (!fit && isFarBetter(best.residual, measures.overall.rmse)) {
    const message = "The truth seems to be in another frame than the court's. If it is, add --fit.";
    diagnostics.warn({ code: 'other-frame', message });
  } else warnOfSteadyTurns(fit ? pointErrors(compared) : errors, measures, diagnostics);
  return { ...measures, skip, offset, fit, deadReckoned };
}
