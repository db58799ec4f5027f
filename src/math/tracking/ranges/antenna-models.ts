/** What the default tracker's UWB measurements should read. */
import type { Point3 } from '../../../model/setup.js';
import type { MeasurementModel } from '../../filter/models.js';
import type { ChairMotion } from './chair-motion.js';
import {
  COMMON_BIAS,
  FADING,
  HEADING,
  HEADING_SINE,
  LEAD,
  RANGE_SCALE,
  X,
  Y,
  biasOf,
  multipathOf,
} from './state.js';

/** Where the antenna is in a given state. The state is as of the wheels' time, which the lead converts from. */
export class Antenna {
  x = 0;
  y = 0;
  readonly tag: Point3;
  readonly #motion: ChairMotion;

  constructor(tag: Point3, motion: ChairMotion) {
    this.tag = tag;
    this.#motion = motion;
  }

  place(s: Float64Array): void {
    const { wheels, heading } = this.#motion;
    const ahead = wheels.delay - s[LEAD]!;
    const forward = this.tag.x + ahead * (wheels.speed - wheels.yawRate * this.tag.y);
    const left = this.tag.y + ahead * wheels.yawRate * this.tag.x;
    const cos = heading.form === 'angle' ? Math.cos(s[HEADING]!) : s[HEADING]!;
    const sin = heading.form === 'angle' ? Math.sin(s[HEADING]!) : s[HEADING_SINE]!;
    this.x = s[X]! + cos * forward - sin * left;
    this.y = s[Y]! + sin * forward + cos * left;
  }

  /** Metres from where it was last placed. */
  distanceTo({ x, y, z }: Point3): number {
    return Math.sqrt((this.x - x) ** 2 + (this.y - y) ** 2 + (this.tag.z - z) ** 2);
  }
}

const ANTENNA_STATES = [X, Y, HEADING, HEADING_SINE, LEAD];

/** A clear range to an anchor. One without a slot has no states of its own. */
export function rangeModel(antenna: Antenna, anchor: Point3, slot: number | undefined): MeasurementModel {
  const own = slot === undefined ? [] : [biasOf(slot), multipathOf(slot)];
  return {
    reads: [...ANTENNA_STATES, RANGE_SCALE, COMMON_BIAS, FADING, ...own],
    size: 1,
    evaluate(s, out) {
      antenna.place(s);
      const ownError = slot === undefined ? 0 : s[biasOf(slot)]! + s[multipathOf(slot)]!;
      const distance = antenna.distanceTo(anchor);
      out[0] =
        distance * (1 + s[RANGE_SCALE]!) + s[FADING]! * Math.log(1 + distance) + s[COMMON_BIAS]! + ownError;
    },
  };
}

/** One coordinate of a vendor's fix. Its slowly changing error borrows the multipath state of slot 0 or 1. */
export function coordinateModel(antenna: Antenna, axis: 0 | 1): MeasurementModel {
  return {
    reads: [...ANTENNA_STATES, multipathOf(axis)],
    size: 1,
    evaluate(s, out) {
      antenna.place(s);
      out[0] = (axis === 0 ? antenna.x : antenna.y) + s[multipathOf(axis)]!;
    },
  };
}
