/** The default tracker's state: where each quantity sits. */

/** The midpoint of the axle. */
export const X = 0;
export const Y = 1;
/** The heading in radians once it is found. Until then this and the next are its cosine and sine. */
export const HEADING = 2;
export const HEADING_SINE = 3;
/** The velocity, while there are no wheels to give it. */
export const VX = 4;
export const VY = 5;

/** True turn = (1 + scale) * measured - bias * time + veer * distance. Veer comes of unequal wheels. */
export const GYRO_BIAS = 6;
export const GYRO_SCALE = 7;
export const VEER = 8;
/** True distance = (1 + scale) * measured - bias * time + swing * turn. Swing is an error in the track width. */
export const WHEEL_SCALE = 9;
export const WHEEL_BIAS = 10;
export const SWING = 11;
/** Seconds by which the wheels' stamps are early. */
export const LEAD = 12;

/**
 * Range = (1 + scale) * distance + fading * log(1 + distance) + the common bias + the anchor's bias and multipath.
 * Fading is the delay with which a radio detects a weaker signal.
 */
export const RANGE_SCALE = 13;
export const FADING = 14;
export const COMMON_BIAS = 15;
const FIRST_SLOT = 16;

/** Anchors with a bias and multipath of their own: the first that are heard. A step's cost grows with their square. */
export const MAX_SLOTS = 16;

export const biasOf = (slot: number): number => FIRST_SLOT + 2 * slot;
export const multipathOf = (slot: number): number => FIRST_SLOT + 2 * slot + 1;
export const stateSize = (slots: number): number => FIRST_SLOT + 2 * slots;
