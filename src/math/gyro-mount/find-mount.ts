import type { GyroSensor } from '../../model/samples.js';
import type { Point3 } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { MIN_ROLLED, outwardSign } from '../imu/wheel-direction.js';
import type { Motion } from './measure-motion.js';
import { dot, lengthOf, scaled } from './vectors.js';

/** On a chair that only pivots, a hub gyro's axle has a dominance of about 2. A sensor in a hand has less. */
const MIN_DOMINANCE = 1.8;
/** A sensor that keeps its tilt has a mean acceleration this close to 1 g. */
const GRAVITY_TOLERANCE = 0.15;
/** Laps in one direction pull the mean acceleration a few degrees off the yaw axis, but not this far. */
const UPRIGHT = Math.cos(toRadians(20));
/** Athletes reverse for about a tenth of a match. Rolling twice as far one way therefore shows which is forward. */
const FORWARD_RATIO = 2;
/** Taking the sensor's own axis for one this near costs less than 0.25 % of the rate. */
const ON_AXIS = Math.cos(toRadians(4));

/** What tells an axis's sign. */
export type Evidence = 'gravity' | 'camber' | 'rolling';

/** How a gyro sits on the chair, or why the data cannot tell. */
export type Mount =
  /** The rate about `axis` is positive in a left turn (frame) or when rolling forward (wheel). */
  | { readonly kind: 'found'; readonly axis: Point3; readonly evidence: readonly Evidence[] }
  /** It turns about this axis, but either way could be the positive one. */
  | { readonly kind: 'unsigned'; readonly axis: Point3 }
  /** It rolls and leans as the other wheel does. `axis` is the one that it mostly rolled about. */
  | { readonly kind: 'other-wheel'; readonly axis: Point3 }
  | { readonly kind: 'no-axis' };

/** The sensor's own axis where it is near enough, so that the rates are the logged numbers. */
function snapped(axis: Point3): Point3 {
  const onAxis = Math.max(Math.abs(axis.x), Math.abs(axis.y), Math.abs(axis.z)) >= ON_AXIS;
  return onAxis ? scaled({ x: Math.round(axis.x), y: Math.round(axis.y), z: Math.round(axis.z) }, 1) : axis;
}

/** 1 or -1: the way that it mostly rolled about the main axis. 0 if there is none. */
function forwardSign({ rolled: { positive, negative } }: Motion): number {
  const clear = Math.max(positive, negative) >= FORWARD_RATIO * Math.min(positive, negative);
  return clear && Math.abs(positive - negative) >= MIN_ROLLED ? Math.sign(positive - negative) : 0;
}

function upOf({ gravity }: Motion): Point3 | undefined {
  if (!gravity || Math.abs(lengthOf(gravity) - 1) > GRAVITY_TOLERANCE) return undefined;
  return scaled(gravity, 1 / lengthOf(gravity));
}

/** 1 or -1 if it mostly turned about the vertical: whether the main axis points up. Otherwise 0. */
function uprightSign(motion: Motion): number {
  const up = upOf(motion);
  const cosine = up && motion.dominance >= MIN_DOMINANCE ? dot(up, motion.mainAxis) : 0;
  return Math.abs(cosine) >= UPRIGHT ? Math.sign(cosine) : 0;
}

function frameMount(motion: Motion): Mount {
  const [up, sign] = [upOf(motion), uprightSign(motion)];
  if (sign !== 0)
    return { kind: 'found', axis: snapped(scaled(motion.mainAxis, sign)), evidence: ['gravity'] };
  // A frame that never turned shows its axis by gravity alone. What turned much about another axis is no frame.
  const turned =
    motion.dominance >= MIN_DOMINANCE && motion.rolled.positive + motion.rolled.negative >= MIN_ROLLED;
  if (up && !turned) return { kind: 'found', axis: snapped(up), evidence: ['gravity'] };
  if (motion.gravity || motion.dominance < MIN_DOMINANCE) return { kind: 'no-axis' };
  return { kind: 'unsigned', axis: snapped(motion.mainAxis) };
}

/** Rolling forward is a positive turn about the axle's leftward direction, which camber tilts up on the left. */
function wheelMount(motion: Motion, side: 'left' | 'right'): Mount {
  if (motion.dominance < MIN_DOMINANCE) return { kind: 'no-axis' };
  const byRolling = forwardSign(motion);
  const byCamber = outwardSign(motion.lean ?? 0) * (side === 'left' ? 1 : -1);
  const axis = snapped(scaled(motion.mainAxis, byRolling || byCamber || 1));
  if (byRolling * byCamber < 0) return { kind: 'other-wheel', axis };
  const evidence: Evidence[] = [];
  if (byRolling !== 0) evidence.push('rolling');
  if (byCamber !== 0) evidence.push('camber');
  return evidence.length > 0 ? { kind: 'found', axis, evidence } : { kind: 'unsigned', axis };
}

/** Works out which of its own directions a gyro measures the chair's yaw or a wheel's spin about. */
export function findMount(motion: Motion, sensor: GyroSensor): Mount {
  return sensor === 'frame' ? frameMount(motion) : wheelMount(motion, sensor);
}

/** Where on the chair a sensor sat, if its motion and gravity leave no doubt. */
export function findSensor(motion: Motion): GyroSensor | undefined {
  if (uprightSign(motion) !== 0) return 'frame';
  const side = motion.dominance >= MIN_DOMINANCE ? forwardSign(motion) * outwardSign(motion.lean ?? 0) : 0;
  if (side === 0) return undefined;
  return side > 0 ? 'left' : 'right';
}
