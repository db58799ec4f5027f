/** Catches a column whose numbers are not in the unit that its header names. */
import { areaAround, distanceOutside } from '../../model/area.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import type { ImuSample, OdometrySample, PositionSample, RangeSample } from '../../model/samples.js';
import type { Venue } from '../../model/setup.js';

/** Looks at a file's values in file order, and refuses the file at the end if their unit cannot be right. */
export interface UnitCheck<T> {
  readonly see: (value: T, line: number) => void;
  readonly finish: (diagnostics: Diagnostics) => void;
}

interface Vote<T> {
  readonly file: string;
  /** Whether a value speaks against the unit; undefined if it says nothing. */
  readonly isOdd: (value: T) => boolean | undefined;
  /** The share of the votes past which the file is refused. */
  readonly share: number;
  readonly minVotes: number;
  readonly message: (example: T) => string;
}

/** Votes that settle the matter, so that a long file pays for no more. */
export const ENOUGH_VOTES = 20_000;

function byVote<T>({ file, isOdd, share, minVotes, message }: Vote<T>): UnitCheck<T> {
  let votes = 0;
  let odd = 0;
  let example: { value: T; line: number } | undefined;
  return {
    see(value, line) {
      const vote = votes < ENOUGH_VOTES ? isOdd(value) : undefined;
      if (vote !== undefined) votes++;
      if (!vote) return;
      odd++;
      example ??= { value, line };
    },
    finish() {
      if (!example || votes < minVotes || odd <= share * votes) return;
      throw new InputError(message(example.value), { file, line: example.line });
    },
  };
}

const diagonalOf = ({ anchors }: Venue): number => {
  const { minX, minY, maxX, maxY } = areaAround(anchors);
  return Math.hypot(maxX - minX, maxY - minY);
};

/** Metres from its anchors at which a tag can still be, allowing for a small cluster of them beside a large field. */
const reachOf = (venue: Venue): number => 2 * diagonalOf(venue) + 50;

/** Error codes, such as 4294967.295, start here. A kilometre in millimetres is still below it. */
const ERROR_CODES = 1e6;

/** Metres that no range in a hall reaches. */
const LONGEST_HALL = 150;

function unplacedRangeCheck(file: string): UnitCheck<RangeSample> {
  return byVote({
    file,
    isOdd: ({ range }) => (range > 0 && range < ERROR_CODES ? range > LONGEST_HALL : undefined),
    share: 0.75,
    minVotes: 3,
    message: ({ range }) =>
      `Most ranges, such as ${range} m, are too long for a hall. Name their unit in the header: range_mm or range_cm.`,
  });
}

/** Ranges that are nearly all far too long or too short for the anchors. Error codes, which repeat, have no say. */
export function rangeUnitChecks(file: string, venue: Venue): UnitCheck<RangeSample>[] {
  const diagonal = diagonalOf(venue);
  const check = (isOdd: (range: number) => boolean, looks: string): UnitCheck<RangeSample> => {
    const odd = new Set<number>();
    return byVote({
      file,
      isOdd({ range }) {
        if (!(range > 0 && range < ERROR_CODES) || odd.has(range)) return undefined;
        if (isOdd(range)) odd.add(range);
        return isOdd(range);
      },
      share: 0.75,
      minVotes: 3,
      message: ({ range }) =>
        `Most ranges, such as ${range} m, do not fit anchors that span ${diagonal.toFixed(1)} m. They look like ` +
        `${looks}. Name the right unit in the header, or correct the anchors in recording.json.`,
    });
  };
  const reach = reachOf(venue);
  if (venue.anchors.length === 0) return [unplacedRangeCheck(file)];
  return [
    check((range) => range > reach, 'millimetres (range_mm) or centimetres (range_cm)'),
    check((range) => range < diagonal / 50, 'metres (range_m) under another header'),
  ];
}

/** Positions that are nearly all far from the anchors. */
export function positionUnitCheck(file: string, venue: Venue): UnitCheck<PositionSample> {
  const area = areaAround(venue.anchors);
  const reach = reachOf(venue);
  return byVote({
    file,
    isOdd: (point) => (venue.anchors.length > 0 ? distanceOutside(area, point) > reach : undefined),
    share: 0.75,
    minVotes: 3,
    message: ({ x, y }) =>
      `Most positions, such as (${x}, ${y}) m, are far from the anchors. If they are millimetres or centimetres, ` +
      'say so in the header (x_mm, y_mm); otherwise correct the anchors in recording.json.',
  });
}

/** M/s. Twice what a racing chair does downhill. */
const TOP_SPEED = 50;

/** A track with no anchors to compare with: much of it is too fast. Noise cannot fake this over a second. */
export function trackUnitCheck(file: string): UnitCheck<TrackPoint> {
  const marks = new Map<string, TrackPoint>();
  function isOdd(point: TrackPoint): boolean | undefined {
    const mark = marks.get(point.athlete);
    const seconds = mark ? Math.abs(point.time - mark.time) : Infinity;
    if (seconds < 1) return undefined;
    marks.set(point.athlete, point);
    return mark && Math.hypot(point.x - mark.x, point.y - mark.y) > TOP_SPEED * seconds;
  }
  const message = (): string =>
    `The track moves at over ${TOP_SPEED} m/s, so the positions look like millimetres or centimetres. ` +
    'Name the unit in the header: x_mm and y_mm, or x_cm and y_cm.';
  return byVote({ file, isOdd, share: 0.3, minVotes: 3, message });
}

/** Odometry of which much is too fast. */
export function speedUnitCheck(file: string): UnitCheck<OdometrySample> {
  return byVote({
    file,
    isOdd: ({ speed }) => (speed === 0 ? undefined : Math.abs(speed) > TOP_SPEED),
    share: 0.3,
    minVotes: 10,
    message: ({ speed }) =>
      `Many speeds are like ${speed} m/s, so they look like millimetres or centimetres per second. ` +
      'Name the unit in the header: speed_mm_s or speed_cm_s.',
  });
}

/** Accelerometers that do not feel gravity as about 9.8: they are in g or in mg, or gravity was taken out. */
export function gravityUnitCheck(file: string): UnitCheck<ImuSample> {
  const sizeOf = ({ ax, ay, az }: ImuSample): number => Math.hypot(ax, ay, az);
  return byVote({
    file,
    isOdd: (sample) => (sizeOf(sample) > 0 ? sizeOf(sample) < 3 || sizeOf(sample) > 500 : undefined),
    share: 0.75,
    minVotes: 10,
    message: (sample) =>
      `Most accelerations are like ${sizeOf(sample).toFixed(2)} m/s2 in size, but gravity alone is 9.81. ` +
      'If they are in g or mg, say so in the header (ax_g, ax_mg). If gravity was removed, export the raw values.',
  });
}
