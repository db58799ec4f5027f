import { STILL_RATE, type ImuSignal } from './imu-signal.js';
import { Scatter } from './scatter.js';
import { Vector } from './vector.js';
import { MIN_ROLLED, isTooSteep, outwardSign } from './wheel-direction.js';
import type { WheelVertical } from './wheel-vertical.js';

/** Radians of rolling over which evidence is kept: about 60 m. */
const MEMORY = 200;
/** The ratio of the scatter's middle eigenvalue to its trace after 0.7 rad of rolling. Less does not fix a plane. */
const MIN_ARC = 0.04;
/** The largest ratio of the least eigenvalue to the middle one. It is about the square of the axle's error. */
const MAX_ERROR = 0.03;
/** The integral, in rad^2/s, of the product of the changes in spin and in yaw rate that shows which way is forward. */
const MIN_TURNED = 4;
/** Seconds over which those changes are taken. */
const CHANGE_TIME = 0.3;

/**
 * Finds a wheel's axle in the axes of a sensor on it. As the wheel rolls, the vertical sweeps a cone about the axle,
 * so up x rate lies in the wheel's plane, however the chair turns meanwhile. The axle is that plane's normal.
 *
 * Which end points left shows in the camber, which lifts the outer end. Without camber it takes longer, and rests
 * on habit: chairs mostly go forward, and a wheel speeds up when the chair turns away from its side.
 */
export class AxleFinder {
  /** A unit vector, once `found`. Rolling forward is a positive turn about it, so it points to the chair's left. */
  readonly axle = new Vector();
  found = false;
  /** The sine of the axle's angle above the floor, once `found`. */
  lean = 0;
  /** Radians that the wheel has rolled, either way, within memory. */
  travel = 0;
  readonly #side: number;
  readonly #scatter = new Scatter();
  readonly #sweep = new Vector();
  /** Sums whose parts along the axle are the evidence of camber, of rolling and of turning. */
  readonly #up = new Vector();
  readonly #rolled = new Vector();
  readonly #turned = new Vector();
  #upError = 0;
  readonly #recentSpin = new Vector();
  #recentYaw = 0;

  /** `side` is 1 for the left wheel and -1 for the right. */
  constructor(side: number) {
    this.#side = side;
  }

  /** Whether the wheel has rolled far, and three times as far backwards as forwards. */
  get rollsBackwards(): boolean {
    return this.travel > MEMORY / 2 && this.#rolled.dot(this.axle) < -this.travel / 2;
  }

  forget(): void {
    this.found = false;
    this.#fade(0);
  }

  add(signal: ImuSignal, { up, sd }: WheelVertical): void {
    const { rate, step } = signal;
    const speed = this.#sweep.cross(up, rate).length;
    if (speed < 2 * STILL_RATE) return;
    const angle = speed * step;
    this.#fade(1 - angle / MEMORY);
    this.#scatter.add(this.#sweep, step / speed);
    this.#up.add(up, angle);
    this.#upError += sd * angle;
    this.#rolled.add(rate, step);
    this.travel += angle;

    const scatter = this.#scatter;
    scatter.fitPlane();
    const error = scatter.least / scatter.middle;
    if (!(scatter.middle > MIN_ARC * scatter.trace && error < MAX_ERROR)) return;
    const { normal } = scatter;
    this.#addTurning(signal, up);
    const lean = this.#up.dot(normal) / this.travel;
    const doubt = this.#upError / this.travel + Math.sqrt(Math.abs(error));
    const sign = this.#leftEnd(lean, doubt) || (this.found ? Math.sign(normal.dot(this.axle)) : 0);
    if (sign === 0) return;
    this.found = true;
    this.axle.copy(normal, sign);
    this.lean = sign * lean;
  }

  /** 1 if the plane's normal points left, -1 if right, 0 if the evidence is not enough. */
  #leftEnd(lean: number, doubt: number): number {
    const byCamber = outwardSign(lean, doubt) * this.#side;
    if (byCamber !== 0 || isTooSteep(lean, doubt)) return byCamber;
    const { normal } = this.#scatter;
    const votes =
      this.#rolled.dot(normal) / MIN_ROLLED - (this.#side * this.#turned.dot(normal)) / MIN_TURNED;
    return Math.abs(votes) >= 1 ? Math.sign(votes) : 0;
  }

  #addTurning({ rate, step }: ImuSignal, up: Vector): void {
    const { normal } = this.#scatter;
    const yaw = rate.dot(this.#sweep.copy(up).reject(normal));
    const spin = this.#sweep.copy(normal, rate.dot(normal));
    const share = this.#recentSpin.length === 0 ? 1 : Math.min(1, step / CHANGE_TIME);
    this.#recentYaw += share * (yaw - this.#recentYaw);
    this.#turned.add(spin.add(this.#recentSpin.approach(spin, share), -1), (yaw - this.#recentYaw) * step);
  }

  #fade(keep: number): void {
    this.#scatter.scale(keep);
    this.#up.scale(keep);
    this.#rolled.scale(keep);
    this.#turned.scale(keep);
    this.#upError *= keep;
    this.travel *= keep;
  }
}
