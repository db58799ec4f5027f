import { distanceOutside, playingArea } from '../../model/area.js';
import { TIME_TOLERANCE } from '../../model/grid.js';
import type { TeamShape } from '../../model/metrics.js';
import { isLocated, type Pose } from '../../model/pose.js';
import type { Point, Setup } from '../../model/setup.js';
import { sameEnds } from './court.js';
import { isWithin } from './spans.js';

const cross = (o: Point, a: Point, b: Point): number => (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);

/** One side of the convex hull of points sorted along x (Andrew's monotone chain), without its last point. */
function chain(sorted: readonly Point[]): Point[] {
  const side: Point[] = [];
  for (const point of sorted) {
    while (side.length >= 2 && cross(side.at(-2)!, side.at(-1)!, point) <= 0) side.pop();
    side.push(point);
  }
  return side.slice(0, -1);
}

/** The area inside the convex hull of the points. */
export function hullArea(points: readonly Point[]): number {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const hull = [...chain(sorted), ...chain(sorted.toReversed())];
  return hull.slice(2).reduce((sum, point, i) => sum + cross(hull[0]!, hull[i + 1]!, point), 0) / 2;
}

function shapeOf(team: string, time: number, points: readonly Point[]): TeamShape {
  const athletes = points.length;
  const mean = (of: (point: Point) => number): number => points.reduce((sum, p) => sum + of(p), 0) / athletes;
  const [x, y] = [mean((p) => p.x), mean((p) => p.y)];
  const spread = athletes >= 2 ? mean((p) => Math.hypot(p.x - x, p.y - y)) : undefined;
  return { team, time, athletes, x, y, spread, area: athletes >= 3 ? hullArea(points) : undefined };
}

/** Gathers the points of each moment, and gives each team's shape once a later point or `flush` ends the moment. */
export function teamShapes(
  setup: Setup,
  benchDistance: number,
  onShape: (shape: TeamShape) => void,
): { next: (pose: Pose) => void; flush: () => void } {
  const athletes = new Map(setup.athletes.map((athlete) => [athlete.id, athlete]));
  const placed = sameEnds(setup);
  // Tennis is played outside the lines too, and without a court there is no telling where the bench is.
  const court = setup.court === undefined || setup.court === 'tennis' ? undefined : playingArea(setup);
  const teams = new Map<string, Map<string, Point>>();
  let time = -Infinity;

  function flush(): void {
    for (const [team, points] of teams) onShape(shapeOf(team, time, [...points.values()]));
    teams.clear();
  }

  function next(point: Pose): void {
    if (Math.abs(point.time - time) > TIME_TOLERANCE) {
      flush();
      time = point.time;
    }
    const { team, stints } = athletes.get(point.athlete) ?? {};
    if (!team || !isLocated(point.status)) return;
    const playing = stints?.some((stint) => isWithin(stint, time));
    if (!(playing ?? (!court || distanceOutside(court, point) <= benchDistance))) return;
    teams.set(team, (teams.get(team) ?? new Map<string, Point>()).set(point.athlete, placed(point)));
  }

  return { next, flush };
}
