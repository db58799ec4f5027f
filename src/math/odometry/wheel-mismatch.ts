/** Prior deviations of the offset (m/s), the wheels' difference in scale, and the error of the hub spacing (m). */
const PRIOR = [0.02, 0.03, 0.1] as const;
/** M/s of noise in one comparison, at rest and for each m/s of speed. */
const NOISE = 0.03;
const NOISE_PER_SPEED = 0.02;
/** The share of its prior variance that each term regains per second. */
const DRIFT = 1e-5;

/**
 * Learns by how much the right wheel's estimate of the speed exceeds the left's when neither skids: a constant, a
 * part that grows with speed and one that grows with yaw rate. What is left over is then a skid, and one wheel can
 * stand in for both without a step in the calibration. Recursive least squares that leaves outliers out.
 */
export class WheelMismatch {
  readonly #terms = new Float64Array(3);
  readonly #P = Float64Array.from({ length: 9 }, (_, at) => (at % 4 === 0 ? PRIOR[at / 4]! ** 2 : 0));
  readonly #cross = new Float64Array(3);

  /** M/s of mismatch for each rad/s of yaw rate. */
  get perYawRate(): number {
    return this.#terms[2]!;
  }

  expected(speed: number, yawRate: number): number {
    return this.#terms[0]! + this.#terms[1]! * speed + this.#terms[2]! * yawRate;
  }

  learn(speed: number, yawRate: number, mismatch: number, dt: number): void {
    const P = this.#P;
    const cross = this.#cross;
    for (let i = 0; i < 3; i++) {
      P[4 * i] = Math.min(PRIOR[i]! ** 2, P[4 * i]! + DRIFT * dt * PRIOR[i]! ** 2);
      cross[i] = P[3 * i]! + P[3 * i + 1]! * speed + P[3 * i + 2]! * yawRate;
    }
    const noise = (NOISE + NOISE_PER_SPEED * (Math.abs(speed) + Math.abs(yawRate))) ** 2;
    const S = cross[0]! + cross[1]! * speed + cross[2]! * yawRate + noise;
    const residual = mismatch - this.expected(speed, yawRate);
    // A Student-like weight: a skid counts for next to nothing, yet a lasting mismatch is learnt in the end.
    const gain = 1 / (S * (1 + (residual ** 2 / (4 * S)) ** 2));
    for (let i = 0; i < 3; i++) {
      this.#terms[i] = this.#terms[i]! + cross[i]! * gain * residual;
      for (let j = 0; j < 3; j++) P[3 * i + j] = P[3 * i + j]! - cross[i]! * cross[j]! * gain;
    }
  }
}
