/** What shows which way round a sensor sits on a wheel's axle. A whole log and a live stream are judged alike. */
import { toRadians } from '../../model/units.js';

/** Camber below 5 degrees could be an accelerometer's bias, and none is above 30. As sines. */
const LEAN = { min: Math.sin(toRadians(5)), max: Math.sin(toRadians(30)) };

/** Radians, net, of rolling one way that show which way is forward: two revolutions. */
export const MIN_ROLLED = 4 * Math.PI;

/**
 * 1 if an axis rises as the outer end of a cambered axle does, -1 if it dips as the inner end does, and otherwise 0.
 * `lean` is the sine of its angle above the floor, and may be off by `doubt`.
 */
export function outwardSign(lean: number, doubt = 0): number {
  return Math.abs(lean) >= LEAN.min + doubt && !isTooSteep(lean, doubt) ? Math.sign(lean) : 0;
}

/** Whether an axis is steeper than any axle. */
export const isTooSteep = (lean: number, doubt: number): boolean => Math.abs(lean) > LEAN.max + doubt;
