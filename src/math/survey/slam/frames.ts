/** Lays a surveyed layout on the court, or gives it a frame of its own. */
import { distanceOutside, playingArea, distanceBetween } from '../../../model/area.js';
import { placeOfMark, type CourtMark } from '../../../model/court-marks.js';
import { InputError } from '../../../model/errors.js';
import { quote } from '../../../model/quote.js';
import type { CourtName, Point } from '../../../model/setup.js';
import { fitRigid, transformPlace, type RigidTransform } from '../../rigid-fit.js';
import type { DriveNode } from './drives.js';
import type { Layout } from './place-anchors.js';
import type { PoseGraph } from './pose-graph.js';

/** The marks on which a chair stood when the recording began and when it ended. */
export interface Parking {
  readonly athlete: string;
  readonly court: CourtName;
  readonly start: CourtMark;
  readonly end: CourtMark;
}

/** A chair is parked when it moves fewer metres than this in so many seconds. */
const PARKED = { metres: 0.15, seconds: 2 };

/** Metres by which a parked axle misses its mark, as a standard deviation each way. */
const PARKING_ERROR = 0.1;

/** The metres, plus a share of the distance, by which the two parking places may be further apart than their marks. */
const MARK_MISS = { metres: 0.4, share: 0.02 };

/** Metres outside the lines, and the share of a drive that may lie further out. */
const OFF_COURT = { metres: 2, share: 0.5 };

/** Anchor `origin` goes to `place`, and x points from it to the first other anchor. */
export function ownFrame(layout: Layout, origin: number, place: Point): RigidTransform {
  const [from, to] = [layout[origin]!, layout[origin === 0 ? 1 : 0]!];
  return fitRigid([
    { from, to: place },
    { from: to, to: { x: place.x + distanceBetween(from, to), y: place.y } },
  ]);
}

/** Whether most of some places lie well outside a court's lines. */
export function isOffCourt(places: readonly Point[], court: CourtName): boolean {
  const area = playingArea({ court, anchors: [] });
  const outside = places.filter((place) => distanceOutside(area, place) > OFF_COURT.metres);
  return outside.length > OFF_COURT.share * places.length;
}

/** `nodes` begin at the moment in question, and lead away from it. */
function isParked(nodes: readonly DriveNode[]): boolean {
  const [first] = nodes;
  const later = nodes.find(({ time }) => Math.abs(time - first!.time) >= PARKED.seconds);
  return later !== undefined && Math.abs(later.path - first!.path) < PARKED.metres;
}

/** The transform that puts the parked chair on its marks, and the error in metres that this adds at a place. */
export function frameOfMarks(
  graph: PoseGraph,
  { athlete, court, start, end }: Parking,
): { transform: RigidTransform; errorAt: (place: Point) => number } {
  const own = graph.tracks.filter(({ drive }) => drive.athlete === athlete);
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last || !isParked(first.drive.nodes) || !isParked(last.drive.nodes.toReversed())) {
    throw new InputError(
      `Athlete ${quote(athlete)} is not parked at both the start and the end of the recording. Stand still on each mark for 3 s.`,
    );
  }
  const [from, to] = [first.track[0]!, last.track.at(-1)!];
  const [a, b] = [placeOfMark(start, court), placeOfMark(end, court)];
  const [driven, apart] = [distanceBetween(from, to), distanceBetween(a, b)];
  if (Math.abs(driven - apart) > MARK_MISS.metres + MARK_MISS.share * apart) {
    throw new InputError(
      `The chair started and ended ${driven.toFixed(1)} m apart, but ${start} and ${end} are ${apart.toFixed(1)} m apart on a ${court} court. Check the names of the marks, and the court's size.`,
    );
  }
  const transform = fitRigid([
    { from, to: a },
    { from: to, to: b },
  ]);
  const places = own.flatMap(({ track }) => track.map((place) => transformPlace(place, transform)));
  if (isOffCourt(places, court)) {
    throw new InputError(
      'With these marks, most of the drive is off the court. Either left and right are swapped in their names, or the gyros show a left turn as a right turn.',
    );
  }
  const error = Math.hypot(PARKING_ERROR, transform.residual);
  const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  return {
    transform,
    errorAt: (place) => error * Math.sqrt(1 + 2 * (distanceBetween(place, middle) / apart) ** 2),
  };
}
