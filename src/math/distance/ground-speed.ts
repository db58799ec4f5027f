/** How far a chair moved, beside how far its wheels rolled. The two differ where a wheel spins. */
import { TIME_TOLERANCE } from '../../model/grid.js';
import { isLocated, type Pose } from '../../model/pose.js';

/** Seconds over which every speed is checked against the track before it: about the length of a skid. */
const GRIP_WINDOW = 0.3;
/** Seconds to either side of a pose by which the ranges have put right a track that followed a spinning wheel. */
const SPIN_REACH = 0.75;
/** Standard deviations of the position by which the wheels must have outrun the track to count as spinning. */
const SPIN_EVIDENCE = 2;

export const metresBetween = (a: Pose, b: Pose): number => Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);

const metresRolled = (a: Pose, b: Pose): number =>
  ((b.time - a.time) * (Math.abs(a.speed ?? 0) + Math.abs(b.speed ?? 0))) / 2;

/** A smoothed track knows of skids and shoves. A live one zigzags, and a dead-reckoned one knows only the speed. */
const knowsBetter = ({ stage, status }: Pose): boolean => stage === 'smoothed' && isLocated(status);

export const metresMoved = (a: Pose, b: Pose): number =>
  (knowsBetter(b) ? metresBetween : metresRolled)(a, b);

/** Seconds of later poses that `groundSpeedAt` needs. Only a smoothed track of known accuracy can show a spin. */
export function lookAheadFor(pose: Pose): number {
  return knowsBetter(pose) && pose.sdX !== undefined ? SPIN_REACH : 0;
}

/** The way from one pose to the next, in seconds and metres. */
interface Leg {
  readonly seconds: number;
  readonly rolled: number;
  readonly moved: number;
}

/** The legs that overlap a stretch of time. */
function legsWithin(poses: readonly Pose[], start: number, end: number): Leg[] {
  const legs: Leg[] = [];
  let from: Pose | undefined;
  for (const to of poses) {
    if (from && to.time > start + TIME_TOLERANCE && from.time < end - TIME_TOLERANCE)
      legs.push({
        seconds: to.time - from.time,
        rolled: metresRolled(from, to),
        moved: metresMoved(from, to),
      });
    from = to;
  }
  return legs;
}

const total = (legs: readonly Leg[], part: keyof Leg): number =>
  legs.reduce((sum, leg) => sum + leg[part], 0);

/** The share of what the wheels have just rolled that the chair has moved, at most 1. */
function grip(poses: readonly Pose[], { time }: Pose): number {
  const legs = legsWithin(poses, time - GRIP_WINDOW, time);
  const [moved, rolled] = [total(legs, 'moved'), total(legs, 'rolled')];
  return moved < rolled ? moved / rolled : 1;
}

/**
 * With one wheel gyro the track follows a spin for a while, and is drawn back after it. So metres that were clearly
 * rolled but not moved around a pose are taken off the highest speeds there. This is the level that is left.
 */
function ceiling(poses: readonly Pose[], pose: Pose): number {
  const reach = lookAheadFor(pose);
  const legs = legsWithin(poses, pose.time - reach, pose.time + reach);
  const spun = total(legs, 'rolled') - total(legs, 'moved');
  if (reach === 0 || spun <= SPIN_EVIDENCE * Math.max(pose.sdX ?? 0, pose.sdY ?? 0)) return Infinity;

  let [level, rolled, seconds] = [0, 0, 0];
  for (const leg of legs.sort((a, b) => b.rolled / b.seconds - a.rolled / a.seconds)) {
    rolled += leg.rolled;
    seconds += leg.seconds;
    level = Math.max(level, (rolled - spun) / seconds);
  }
  return level;
}

/** The wheels' speed at one of some consecutive poses, in m/s to either side, without what a spin adds to it. */
export function groundSpeedAt(poses: readonly Pose[], pose: Pose): number {
  return Math.min(Math.abs(pose.speed ?? 0) * grip(poses, pose), ceiling(poses, pose));
}
