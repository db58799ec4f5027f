/** How a chair keeps clear of the lines and of the other chairs. */
import type { Area } from '../../model/area.js';
import { BRAKING, type ChairState } from './body.js';

/** Metres between two axles at which the chairs touch. */
export const TOUCHING = 0.9;

/** Metres at which athletes like to pass each other, and from which they start to steer for it. */
const PASSING = 1.3;
const LOOKOUT = 4.5;

/** Metres that an axle stays inside the lines. */
const LINE_GAP = 0.35;

/** The speed from which a chair stops within a distance, with braking to spare for its reaction time. */
const stoppable = (distance: number): number => Math.sqrt(BRAKING * Math.max(0, distance));

function distanceToLine(place: number, direction: number, low: number, high: number): number {
  if (direction === 0) return Infinity;
  return ((direction > 0 ? high - LINE_GAP : low + LINE_GAP) - place) / direction;
}

/** The highest safe speed forward (`direction` 1) or backward (-1). */
export function safeSpeed(
  chair: ChairState,
  direction: number,
  area: Area,
  others: readonly ChairState[],
): number {
  const alongX = direction * Math.cos(chair.heading);
  const alongY = direction * Math.sin(chair.heading);
  let safe = stoppable(
    Math.min(
      distanceToLine(chair.x, alongX, area.minX, area.maxX),
      distanceToLine(chair.y, alongY, area.minY, area.maxY),
    ),
  );
  for (const other of others) {
    const dx = other.x - chair.x;
    const dy = other.y - chair.y;
    const ahead = dx * alongX + dy * alongY;
    if (ahead <= 0 || ahead > 2 * LOOKOUT) continue;
    const aside = dy * alongX - dx * alongY;
    const relative = other.heading - chair.heading;
    // Where it will be across our path by the time that we get there.
    const drift =
      direction * other.speed * Math.sin(relative) * Math.min(1, ahead / (Math.abs(chair.speed) + 1));
    const clearance = aside * (aside + drift) < 0 ? 0 : Math.min(Math.abs(aside), Math.abs(aside + drift));
    if (clearance >= TOUCHING) continue;
    const gap = ahead - Math.sqrt(TOUCHING ** 2 - clearance ** 2);
    const receding = direction * other.speed * Math.cos(relative);
    safe = Math.min(safe, Math.max(0, stoppable(gap) + (gap > 0 ? 0.6 * receding : 0)));
  }
  return safe;
}

/** Bends a course, in radians, round the nearest chair that is in the way of the next `distance` metres. */
export function courseRound(
  chair: ChairState,
  course: number,
  distance: number,
  others: readonly ChairState[],
): number {
  const alongX = Math.cos(course);
  const alongY = Math.sin(course);
  let nearest = Math.min(distance, LOOKOUT);
  let bend = 0;
  for (const other of others) {
    const dx = other.x - chair.x;
    const dy = other.y - chair.y;
    const ahead = dx * alongX + dy * alongY;
    const aside = dy * alongX - dx * alongY;
    if (ahead <= 0 || ahead >= nearest || Math.abs(aside) >= PASSING) continue;
    nearest = ahead;
    const tangent = Math.asin(Math.min(1, PASSING / Math.sqrt(dx * dx + dy * dy)));
    bend = Math.atan2(aside, ahead) + (aside > 0 ? -tangent : tangent);
  }
  return course + bend;
}

/** Whether a chair touches another and is moving into it. */
export function isBumping(chair: ChairState, others: readonly ChairState[]): boolean {
  for (const other of others) {
    const dx = other.x - chair.x;
    const dy = other.y - chair.y;
    if (dx * dx + dy * dy > TOUCHING ** 2) continue;
    if (chair.speed * (dx * Math.cos(chair.heading) + dy * Math.sin(chair.heading)) > 0) return true;
  }
  return false;
}
