/**
 * Wheelchair kinematics. A hub gyro reads its wheel's spin plus the part of the frame's yaw rate that lies along
 * its cambered axle. With both counted, each wheel gives the speed of the axle's midpoint through one length: the
 * distance between the hubs.
 */
import type { Chair } from '../model/setup.js';
import { toRadians } from '../model/units.js';

/** Metres between the wheels' centres, which camber brings closer than the tyres are at the floor. */
export function hubSpacing({ wheelRadius, trackWidth, camberDeg }: Chair): number {
  return trackWidth - 2 * wheelRadius * Math.sin(toRadians(camberDeg));
}

/** A chair's formulas. Rates are in rad/s and speeds in m/s. */
export class ChairKinematics {
  readonly #radius: number;
  readonly #spacing: number;

  constructor(chair: Chair) {
    this.#radius = chair.wheelRadius;
    this.#spacing = hubSpacing(chair);
  }

  /** The speed of the axle's midpoint according to one wheel. */
  speedFrom(side: 'left' | 'right', wheelRate: number, yawRate: number): number {
    return this.#radius * wheelRate + ((side === 'left' ? 1 : -1) * yawRate * this.#spacing) / 2;
  }

  /** The yaw rate that accounts for a difference in the hubs' speeds, right minus left. */
  yawRateFor(speedDifference: number): number {
    return speedDifference / this.#spacing;
  }
}
