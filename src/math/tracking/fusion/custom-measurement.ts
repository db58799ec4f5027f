import type { Area } from '../../../model/area.js';
import type { Measurement } from '../../../model/measurement.js';
import type { Point } from '../../../model/setup.js';
import type { Linearisation } from '../../filter/linearisation.js';
import { addTimeSlopes, secondsTo } from './antenna.js';
import type { Channel } from './channels.js';
import { normalFit, type ErrorFit } from './error-model.js';
import type { Hypothesis } from './hypothesis.js';
import type { Observation } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { knowsHeading } from './motion-model.js';
import { PARAMETERS } from './parameters.js';
import { HEADING, HEIGHT, SPEED, VX, VY, X, Y, YAW } from './state-layout.js';

/** A search starts from a square grid with so many points on a side. */
const SEEDS = 4;
/** Outliers are taken to spread over this many standard deviations. */
const OUTLIER_SPAN = 20;

/** A measurement from a user's own sensor. Its model goes through sigma points, so it needs no derivatives. */
export class CustomMeasurement implements Observation {
  readonly time: number;
  readonly channel: Channel;
  /** Whether the model depends on where the antenna is. */
  readonly locates: boolean;
  readonly #measurement: Measurement;
  readonly #area: Area;

  constructor(measurement: Measurement, channel: Channel, area: Area) {
    this.time = measurement.time;
    this.channel = channel;
    this.#measurement = measurement;
    this.#area = area;
    this.locates = Math.abs(this.#expect(0.3, 0.7, 1, 0, 0) - this.#expect(2.9, 1.1, 1, 0, 0)) > 0;
  }

  innovation(hypothesis: Hypothesis, input: MotionInput, line: Linearisation): number {
    const { filter, tag, vx, vy } = hypothesis;
    const seconds = secondsTo(this.time, hypothesis, input);
    const chair = hypothesis.mode === 'chair';
    // Until the heading is found, the direction of travel stands in for it.
    const facing = knowsHeading(hypothesis);
    const reads = [X, Y, HEIGHT, ...(facing ? [HEADING] : []), ...(chair ? [SPEED] : [VX, VY])];
    const evaluate = (s: Float64Array, out: Float64Array): void => {
      const heading = facing ? s[HEADING]! + seconds * input.yawRate : Math.atan2(vy, vx);
      const speed = chair ? s[SPEED]! : Math.hypot(s[VX]!, s[VY]!);
      out[0] = this.#expect(s[X]! + seconds * vx, s[Y]! + seconds * vy, tag.z + s[HEIGHT]!, heading, speed);
    };
    const expected = filter.linearise({ reads, size: 1, evaluate }, line);
    addTimeSlopes(line, hypothesis, seconds, line.slopeAlong(X), line.slopeAlong(Y));
    if (chair) line.add(hypothesis.layout.yaw + YAW.timeOffset, -line.slopeAlong(HEADING) * input.yawRate);
    return this.#measurement.value - expected;
  }

  weigh(_: Hypothesis, innovation: number, spread: number): ErrorFit {
    const { sd } = this.#measurement;
    return normalFit(innovation, spread + sd * sd, PARAMETERS.radio.noisyShare / (OUTLIER_SPAN * sd));
  }

  misfitAt({ tag }: Hypothesis, x: number, y: number): number {
    const { value, sd } = this.#measurement;
    return (value - this.#expect(x, y, tag.z, 0, 0)) / (2 * sd) || 0;
  }

  seeds(): Point[] {
    const { minX, minY, maxX, maxY } = this.#area;
    const between = (low: number, high: number, i: number): number =>
      low <= high ? low + ((high - low) * (i + 0.5)) / SEEDS : 10 * (i - 0.5);
    return Array.from({ length: SEEDS * SEEDS }, (_, i) => ({
      x: between(minX, maxX, i % SEEDS),
      y: between(minY, maxY, Math.floor(i / SEEDS)),
    }));
  }

  #expect(x: number, y: number, z: number, heading: number, speed: number): number {
    return this.#measurement.model({ antenna: { x, y, z }, heading, speed });
  }
}
