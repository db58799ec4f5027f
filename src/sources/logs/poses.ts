/** From what a motion capture system measured, in its own axes, to a pose on the floor. */
import { quote } from '../../model/quote.js';
import type { Point, Point3 } from '../../model/setup.js';
import { toDegrees } from '../../model/units.js';
import type { Channel } from './channel.js';
import type { Log } from './log.js';

/** Metres that something on a chair may rise and fall, and beyond which it has clearly travelled. */
const [MAX_BOUNCE, MIN_TRAVEL] = [0.25, 1];
/** Metres between two points whose direction is the way of travel, and not noise. */
const STRIDE = 0.25;
/** Strides that must agree, and the share of their length that must lie one way, before a heading is doubted. */
const DOUBT = { strides: 20, share: 0.5 };
/** The body's axis that travel lies along, by the quarter turns to the left from its x axis, for each up axis. */
const FORWARD_AXES = { y: ['x', '-z', '-x', 'z'], z: ['x', 'y', '-x', '-y'] } as const;

/** The axis that points up. */
export type Up = 'y' | 'z';

const cross = (a: Point3, b: Point3): Point3 => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** Turns a vector by the quaternion with vector part `q` and scalar `w`. Undefined if that is all zeros, or not there. */
export function turn(v: Point3, q: Point3, w: number): Point3 | undefined {
  const scale = 2 / (q.x ** 2 + q.y ** 2 + q.z ** 2 + w ** 2);
  const once = cross(q, v);
  const twice = cross(q, once);
  const part = (axis: keyof Point3): number => v[axis] + scale * (w * once[axis] + twice[axis]);
  return Number.isFinite(scale) ? { x: part('x'), y: part('y'), z: part('z') } : undefined;
}

/**
 * No file records its up axis. It is the `usual` one, unless a body travels along that and stays level in the other.
 * Each of the `frames` has the position of each body.
 */
export function findUp(log: Log, frames: Iterable<readonly (Point3 | undefined)[]>, usual: Up): Up {
  const [other, starts]: [Up, Point3[]] = [usual === 'y' ? 'z' : 'y', []];
  for (const frame of frames) {
    for (const [body, position] of frame.entries()) {
      if (!position) continue;
      const start = (starts[body] ??= position);
      if (Math.abs(position[other] - start[other]) > MAX_BOUNCE) return usual;
      if (Math.abs(position[usual] - start[usual]) <= MIN_TRAVEL) continue;
      const message = `${log.path}: It was exported with ${other.toUpperCase()} up, and is read so.`;
      log.diagnostics.note({ code: `${other}-up`, source: log.path, message });
      return other;
    }
  }
  return usual;
}

/** A body's place on the floor, and its heading if the way that it is `facing` is known. */
export function onFloor(up: Up, position: Point3, facing?: Point3): Point & { heading: number | undefined } {
  const left = ({ y, z }: Point3): number => (up === 'y' ? 0 - z : y);
  return { x: position.x, y: left(position), heading: facing && Math.atan2(left(facing), facing.x) };
}

/** Warns if a body's x axis is not the way that the chair mostly travels, as its headings are then turned. */
export function checkForward(log: Log, channel: Channel, up: Up): void {
  let [ahead, left, strides] = [0, 0, 0];
  let from: Point | undefined;
  for (const {
    values: [x = NaN, y = NaN, heading = NaN],
  } of channel.rows()) {
    from ??= { x, y };
    if (Number.isNaN(heading) || Math.hypot(x - from.x, y - from.y) < STRIDE) continue;
    const angle = Math.atan2(y - from.y, x - from.x) - heading;
    [ahead, left, strides, from] = [ahead + Math.cos(angle), left + Math.sin(angle), strides + 1, { x, y }];
  }
  const degrees = Math.round(toDegrees(Math.atan2(left, ahead)));
  const axis = FORWARD_AXES[up].at(Math.round(degrees / 90)) ?? 'x';
  if (strides < DOUBT.strides || Math.hypot(ahead, left) < DOUBT.share * strides || axis === 'x') return;
  const { athlete } = channel;
  const message = `${log.path}: ${quote(athlete)} travels at ${degrees} degrees to its x axis, so its headings are off by that much. Import it with --forward ${axis} (and --replace).`;
  log.diagnostics.warn({ code: 'turned-body', source: log.path, athlete, message });
}
