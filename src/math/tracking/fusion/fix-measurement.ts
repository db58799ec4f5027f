import type { PositionSample } from '../../../model/samples.js';
import type { Point } from '../../../model/setup.js';
import type { Linearisation } from '../../filter/linearisation.js';
import { addTimeSlopes, secondsTo } from './antenna.js';
import type { Channel } from './channels.js';
import type { ErrorFit } from './error-model.js';
import type { Hypothesis } from './hypothesis.js';
import type { Observation } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { X, Y } from './state-layout.js';

/** One coordinate of a vendor's fix: the antenna's, plus an error that lasts as multipath does. */
export class FixMeasurement implements Observation {
  readonly time: number;
  readonly channel: Channel;
  readonly #fix: PositionSample;
  readonly #axis: typeof X | typeof Y;

  constructor(fix: PositionSample, channel: Channel, axis: typeof X | typeof Y) {
    this.time = fix.time;
    this.channel = channel;
    this.#fix = fix;
    this.#axis = axis;
  }

  innovation(hypothesis: Hypothesis, input: MotionInput, line: Linearisation): number {
    const { filter } = hypothesis;
    const { slot } = this.channel;
    const axis = this.#axis;
    hypothesis
      .linkTo(this.channel, slot)
      .propagate(filter, this.time, hypothesis.travelled, hypothesis.multipath.level);
    const seconds = secondsTo(this.time, hypothesis, input);
    addTimeSlopes(
      line.add(axis, 1).add(slot, 1),
      hypothesis,
      seconds,
      Number(axis === X),
      Number(axis === Y),
    );
    const measured =
      axis === X ? this.#fix.x - seconds * hypothesis.vx : this.#fix.y - seconds * hypothesis.vy;
    return measured - filter.x[axis]! - filter.x[slot]!;
  }

  weigh(hypothesis: Hypothesis, innovation: number, spread: number, line: Linearisation): ErrorFit {
    const link = hypothesis.links[this.channel.index]!;
    const fit = hypothesis.fixErrors.evaluate(innovation, spread, 0);
    link.sensitivity.update(line, hypothesis.filter.cross, fit.score, fit.information, hypothesis.multipath);
    return fit;
  }

  misfitAt({ fixErrors }: Hypothesis, x: number, y: number, age: number): number {
    const variance =
      fixErrors.variance + PARAMETERS.radio.nlosBias ** 2 + (PARAMETERS.motion.anySpeed * age) ** 2;
    return (this.#axis === X ? this.#fix.x - x : this.#fix.y - y) / Math.sqrt(variance);
  }

  seeds(): Point[] {
    return [this.#fix];
  }
}
