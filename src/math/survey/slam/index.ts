import { distanceBetween } from '../../../model/area.js';
import { InputError } from '../../../model/errors.js';
import { quoteList } from '../../../model/quote.js';
import type { CourtName, Point } from '../../../model/setup.js';
import type { MotionSurvey, SurveyAnchor } from '../../../model/survey.js';
import { centreOf, fitRigid } from '../../rigid-fit.js';
import { median, rms } from '../../statistics.js';
import type { Drive } from './drives.js';
import { frameOfMarks, isOffCourt, ownFrame, type Parking } from './frames.js';
import type { Layout, SurveyProblem } from './place-anchors.js';
import type { PoseGraph } from './pose-graph.js';
import { RANGE_SCALE, SEARCH_SHARE, layoutFromTracks, pairsOf, search } from './search.js';

export { DriveBuilder, type Drive } from './drives.js';
export type { Parking };

/** Options of `surveyDrives`. */
export interface SurveyDrivesOptions {
  /** Those with a place stay there. */
  readonly anchors: readonly SurveyAnchor[];
  readonly drives: readonly Drive[];
  /** For a layout without known places. */
  readonly parking?: Parking | undefined;
  /** The court on which the known places lie. */
  readonly court?: CourtName | undefined;
}

const WHAT_TO_DRIVE =
  'Drive for two minutes or more: once round the whole area, close to each anchor, and then large figures of eight. Do not skid.';

/** A range may miss a rough guess by these metres, plus this share of the usual range. */
const TOLERANCE = { metres: 0.1, share: 0.03 };

/** An anchor is refused when its error passes that tolerance. This share of it is worth a warning. */
const WEAK = 0.5;

/** Metres of error that no fit shows: a bias that changes with distance or direction looks like another place. */
const UNMODELLED = 0.08;

/** Deviations past which a difference is no chance. */
const SIGNIFICANT = 3;

/** The shares by which ranges and wheels may differ without a warning, and without a refusal. */
const SCALE_MISMATCH = { warned: 0.035, refused: 0.15 };

/** The odds, before any data, that a radio's range scale is out of calibration. */
const MISCALIBRATED = 0.25;

/** An anchor with a larger share of outliers has no one place. */
const MOST_OUTLIERS = 0.4;

/** Metres of change at which the last solution has converged. */
const PRECISION = 0.001;

const cannotFix = (what: string): InputError => new InputError(`${what} ${WHAT_TO_DRIVE}`);

/** Turns the graph onto the known anchors. Returns the metres by which they miss it, and what chance explains. */
function alignWith(graph: PoseGraph, known: Layout, tolerance: number): { miss: number; expected: number } {
  const pairs = pairsOf(graph.layout, known);
  const fit = fitRigid(pairs);
  if (!(fit.spread > tolerance)) {
    throw cannotFix(
      'The anchors that have x and y cannot set the frame: two of them must be far apart, and fixed by the motion.',
    );
  }
  if (fit.residual > tolerance && fit.mirroredResidual < fit.residual / 2) {
    throw new InputError(
      'The motion gives the mirror image of the anchors that have x and y. Either y is measured from the wrong side, or the gyros show a left turn as a right turn.',
    );
  }
  const expected = Math.hypot(
    UNMODELLED,
    rms(graph.layout.flatMap((point, k) => (point && known[k] ? graph.sdOf(k) : []))),
  );
  graph.transform(fit);
  graph.place(known);
  return { miss: fit.residual, expected };
}

/**
 * The ranges set the layout's size, unless they differ from the wheels by more than a wrong radius explains. They may
 * be out of calibration all the same, so it returns the share of error to expect from having trusted them.
 */
function* refine(graph: PoseGraph, fixed: Layout | undefined): Generator<number, number> {
  function* solve(rangeScale: number): Generator<number, void> {
    const isSolved = yield* graph.solve({ rangeScale, fixed, precision: PRECISION }, SEARCH_SHARE);
    if (!isSolved) throw cannotFix('The motion does not fix the anchors.');
  }
  yield* solve(RANGE_SCALE.unknown);
  const { scale, scaleSd } = graph.calibration;
  const sd = Math.hypot(scaleSd, RANGE_SCALE.sound);
  if (Math.abs(scale) > SIGNIFICANT * sd) return 0;
  yield* solve(RANGE_SCALE.sound);
  // The Savage-Dickey ratio: how much the data have lowered the density of the scale at zero.
  const odds = ((MISCALIBRATED * sd) / RANGE_SCALE.unknown) * Math.exp((scale / sd) ** 2 / 2);
  return Math.sqrt(odds / (1 + odds)) * Math.hypot(scale, scaleSd);
}

/** Ranges and wheels that disagree leave the layout's size in doubt, by a share that is returned. */
function checkScale(graph: PoseGraph): { doubt: number; warnings: string[] } {
  const { scale, wheels } = graph.calibration;
  const mismatch = (1 + scale) * (1 + wheels) - 1;
  const size = Math.abs(mismatch);
  if (size < SCALE_MISMATCH.warned) return { doubt: 0, warnings: [] };
  const finding = `The ranges are ${(100 * size).toFixed(0)} % ${mismatch > 0 ? 'longer' : 'shorter'} than the wheels say.`;
  if (size > SCALE_MISMATCH.refused)
    throw new InputError(`${finding} Check the wheel radius, and the units of the ranges and gyros.`);
  const follows = Math.abs(scale) > Math.abs(wheels) ? 'wheels' : 'ranges';
  const warning = `${finding} Either they or the wheel radius are wrong, and the ${follows} were trusted. Check one distance between anchors with a tape.`;
  return { doubt: size / 2, warnings: [warning] };
}

/**
 * Finds anchors from ranges and odometry (range-only SLAM). Yields the share that is done. Throws an `InputError`
 * when the motion cannot fix the layout.
 */
export function* surveyDrives({
  anchors,
  drives,
  parking,
  court,
}: SurveyDrivesOptions): Generator<number, MotionSurvey> {
  const ranges = drives.flatMap((drive) => drive.ranges);
  const tolerance = TOLERANCE.metres + TOLERANCE.share * median(ranges.map(({ range }) => range));
  const problem: SurveyProblem = { drives, anchorCount: anchors.length, tolerance };
  const known = anchors.map(({ place }) => place);
  function refuse(isAtFault: (anchor: number) => boolean, reason: (ids: string) => InputError): void {
    const ids = anchors.filter(({ place }, k) => !place && isAtFault(k)).map(({ id }) => id);
    if (ids.length > 0) throw reason(quoteList(ids));
  }

  const heard = new Set(ranges.map(({ anchor }) => anchor));
  refuse(
    (k) => !heard.has(k),
    (ids) =>
      new InputError(
        `No chair with wheel data has a range to ${ids}. Check the ids, and that the anchors are on.`,
      ),
  );
  const found = yield* search(problem, known);
  if (!found) throw cannotFix('The chair moves too little, or only along one line, to fix the anchors.');
  const { graph, rival } = found;
  const [fitted, unmirrored] = [graph.layout, layoutFromTracks(graph, problem)];
  refuse(
    (k) => !fitted[k] || !unmirrored[k],
    (ids) => cannotFix(`The motion cannot tell on which side of it ${ids} should be.`),
  );
  if (rival) throw cannotFix('Two different layouts fit the motion equally well.');

  const isFramed = known.filter(Boolean).length >= 2;
  const trusted = yield* refine(graph, undefined);
  const { doubt, warnings } = checkScale(graph);
  const { miss, expected } = isFramed ? alignWith(graph, known, tolerance) : { miss: 0, expected: 0 };
  // Two places fit a layout that is mirrored or turned round as well as the right one.
  if (
    court &&
    known.filter(Boolean).length === 2 &&
    isOffCourt(
      graph.tracks.flatMap(({ track }) => track),
      court,
    )
  ) {
    throw new InputError(
      'With the two anchors that have x and y, most of the drive is off the court. Either they are swapped or misplaced, or the gyros show a left turn as a right turn. If the drive was off the court, remove "court" from recording.json.',
    );
  }
  const sizeError = isFramed ? yield* refine(graph, known) : Math.max(trusted, doubt);
  refuse(
    (k) => graph.outlierShares[k]! > MOST_OUTLIERS,
    (ids) =>
      new InputError(`The ranges to ${ids} fit no single place. Was an anchor moved, or is it faulty?`),
  );
  refuse(
    (k) => !(graph.sdOf(k) < tolerance),
    (ids) => cannotFix(`The motion fixes ${ids} too loosely.`),
  );

  const marks = parking && frameOfMarks(graph, parking);
  const origin = Math.max(0, known.findIndex(Boolean));
  if (!isFramed)
    graph.transform(marks?.transform ?? ownFrame(graph.layout, origin, known[origin] ?? { x: 0, y: 0 }));
  const layout = graph.layout as Point[];
  const centre = centreOf(isFramed ? known.filter((place) => place !== undefined) : layout);
  const frameError = (point: Point): number =>
    marks?.errorAt(point) ??
    Math.hypot(Math.sqrt(Math.max(0, miss ** 2 - expected ** 2)), sizeError * distanceBetween(point, centre));
  const surveyed = anchors.map(({ id, z, place }, k) => {
    const sd = place ? 0 : Math.hypot(graph.sdOf(k), UNMODELLED, frameError(layout[k]!));
    return { id, ...(place ?? layout[k]!), z, sd, fixed: place !== undefined };
  });

  const weak = surveyed
    .filter(({ fixed }, k) => !fixed && graph.sdOf(k) > WEAK * tolerance)
    .map(({ id }) => id);
  if (weak.length > 0) warnings.push(`The places of ${quoteList(weak)} are only rough. ${WHAT_TO_DRIVE}`);
  if (miss > SIGNIFICANT * expected)
    warnings.push(
      `The motion puts the anchors that have x and y ${miss.toFixed(2)} m from those places. Check them.`,
    );
  const { bias, scale } = graph.calibration;
  return {
    anchors: surveyed,
    frame: isFramed ? 'anchors' : marks ? 'marks' : 'own',
    rangeBias: bias,
    rangeScale: 1 + scale,
    warnings,
  };
}
