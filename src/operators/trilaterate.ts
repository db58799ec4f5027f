import type { MonoTypeOperatorFunction } from 'rxjs';
import { solvePosition, type AnchorRange, type Solver } from '../math/trilateration/index.js';
import { distanceOutside, playingArea, type Area } from '../model/area.js';
import type { Reading, Round } from '../model/samples.js';
import { tagOf, type Athlete, type Point, type Venue } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { stateful } from './stateful.js';

/** Options of `trilaterate`. */
export interface TrilaterateOptions {
  readonly venue: Venue;
  /** The height of this athlete's tag is taken as known. */
  readonly athlete: Athlete;
  /** Default `larsson`. */
  readonly solver?: Solver | undefined;
}

/** With fewer, nothing checks a range, and near the line between two anchors a fix is metres off. */
const LEAST_ANCHORS = 3;

/** Metres. Of a mirror pair, a point this much further off the court than the other is ruled out. */
const CLEARLY_OUTSIDE = 0.5;

const FAILURES = {
  'too-few-anchors': `fewer than ${LEAST_ANCHORS} anchors were heard together`,
  'mirror-pair': 'the anchors heard are nearly in a line, and the ranges fit both sides of it',
  'undetermined-position': 'the anchors heard are too close together for their distance',
} as const;

function pickSide(area: Area, [best, other]: readonly [Point, Point]): Point | undefined {
  const further = distanceOutside(area, other) - distanceOutside(area, best);
  if (Math.abs(further) >= CLEARLY_OUTSIDE) return further > 0 ? best : other;
  return Math.hypot(best.x - other.x, best.y - other.y) < CLEARLY_OUTSIDE ? best : undefined;
}

/**
 * Turns each of one athlete's rounds into the position of the antenna, at once and with the round's time. Other
 * readings pass, and nothing is held at completion.
 *
 * Of a mirror pair it takes the point on the court or, without a court, among the anchors. A round that gives no
 * single position is a counted drop.
 *
 * @example
 * readings.pipe(assembleRounds(), trilaterate({ venue, athlete, solver: 'murphy' }));
 */
export function trilaterate({
  venue,
  athlete,
  solver,
}: TrilaterateOptions): MonoTypeOperatorFunction<Reading> {
  const anchors = new Map(venue.anchors.map((anchor) => [anchor.id, anchor]));
  const area = playingArea(venue);
  const height = tagOf(athlete).z;

  return stateful((emit, { diagnostics }) => {
    function placed(round: Round): AnchorRange[] {
      const ranges: AnchorRange[] = [];
      for (const { anchor: id, range } of round.ranges) {
        const anchor = anchors.get(id);
        if (anchor) ranges.push({ anchor, range });
        else {
          const message = `Anchor ${quote(id)} is not in the venue, so its ranges are left out.`;
          diagnostics.drop({ code: 'unknown-anchor', anchor: id, message });
        }
      }
      return ranges;
    }

    function locate(ranges: readonly AnchorRange[]): Point | keyof typeof FAILURES {
      if (ranges.length < LEAST_ANCHORS) return 'too-few-anchors';
      const solution = solvePosition({ ranges, height, solver });
      if (solution.kind === 'point') return solution.point;
      if (solution.kind === 'mirror') return pickSide(area, solution.points) ?? 'mirror-pair';
      return solution.reason === 'too-few-ranges' ? 'too-few-anchors' : 'undetermined-position';
    }

    return {
      next(reading) {
        if (reading.kind !== 'round') {
          emit(reading);
          return;
        }
        const ranges = placed(reading);
        const fix = locate(ranges);
        if (typeof fix === 'string') {
          const message = `A round of athlete ${athlete.id} gave no position: ${FAILURES[fix]}.`;
          diagnostics.drop({ code: fix, athlete: athlete.id, message });
        } else {
          const { time } = reading;
          emit({
            kind: 'position',
            time,
            athlete: reading.athlete,
            x: fix.x,
            y: fix.y,
            anchors: ranges.length,
          });
        }
      },
    };
  });
}
