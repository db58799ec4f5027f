/** The default tracker's state: where each quantity sits, and what is assumed of it before any data. */
import { toRadians } from '../../model/units.js';
import { tune } from './tune.js';

/** The midpoint of the axle. */
export const X = 0;
export const Y = 1;
/** The heading in radians once it is found. Until then this and the next are its cosine and sine. */
export const HEADING = 2;
export const HEADING_SINE = 3;
/** The velocity, while there are no wheels to give it. */
export const VX = 4;
export const VY = 5;
/** True turn = (1 + scale) * measured - bias * time + veer * distance. */
export const GYRO_BIAS = 6;
export const GYRO_SCALE = 7;
export const VEER = 8;
/** True distance = (1 + scale) * measured - bias * time + swing * turn. Swing is an error in the track width. */
export const WHEEL_SCALE = 9;
export const WHEEL_BIAS = 10;
export const SWING = 11;
/** Seconds by which the wheels' stamps are early. */
export const LEAD = 12;
/** Range = (1 + scale) * distance + common bias + the anchor's bias + the anchor's multipath. */
export const RANGE_SCALE = 13;
export const COMMON_BIAS = 14;
const FIRST_LINK = 15;

/** Anchors with a bias and multipath of their own. The cost of a step grows with the square of the state. */
export const MAX_LINKS = 16;

export const biasOf = (link: number): number => FIRST_LINK + 2 * link;
export const multipathOf = (link: number): number => FIRST_LINK + 2 * link + 1;

/** A quantity that is nearly constant: its deviation at first, and how far it wanders in an hour. */
export interface SlowState {
  readonly index: number;
  readonly sd: number;
  readonly hourly: number;
}

export const MOTION_CALIBRATION: readonly SlowState[] = [
  { index: GYRO_BIAS, sd: toRadians(tune('gb', 1)), hourly: toRadians(tune('gbh', 0.1)) },
  { index: GYRO_SCALE, sd: tune('gs', 0.02), hourly: 0.003 },
  { index: VEER, sd: 1e-4, hourly: 1e-4 },
  { index: WHEEL_SCALE, sd: tune('ws', 0.03), hourly: tune('wsh', 0.01) },
  { index: WHEEL_BIAS, sd: tune('wb', 0.01), hourly: 0.002 },
  { index: SWING, sd: tune('sw', 0.015), hourly: 0.003 },
  { index: LEAD, sd: tune('lead', 0.05), hourly: 0.03 },
];

export const ANCHOR_BIAS_SD = tune('ab', 0.07);

/** Every slow state, for a tracker with this many links. */
export function slowStates(links: number): SlowState[] {
  return [
    ...MOTION_CALIBRATION,
    { index: RANGE_SCALE, sd: tune('rs', 0.025), hourly: 0.001 },
    { index: COMMON_BIAS, sd: tune('cb', 0.25), hourly: 0.03 },
    ...Array.from({ length: links }, (_, link) => ({
      index: biasOf(link),
      sd: ANCHOR_BIAS_SD,
      hourly: tune('abh', 0.03),
    })),
  ];
}

export const stateSize = (links: number): number => FIRST_LINK + 2 * links;
