import type { Point } from '../../../model/setup.js';
import type { Linearisation } from '../../filter/linearisation.js';
import type { Channel } from './channels.js';
import type { ErrorFit } from './error-model.js';
import type { Hypothesis } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';

/**
 * One measured number, with the model that explains it. Ranges, vendors' fixes, wheel speeds and users' own sensors
 * all implement this. It holds no state: each hypothesis is given the same one, some of them again in a replay.
 */
export interface MeasurementModel {
  /** Returns the measured less the expected value, and adds the expected value's slopes to `line`. */
  innovation(hypothesis: Hypothesis, input: MotionInput, line: Linearisation): number;
  /** Weighs that innovation, given the variance of the expected value. The hypothesis may learn from it. */
  weigh(hypothesis: Hypothesis, innovation: number, spread: number, line: Linearisation): ErrorFit;
}

/** A measurement that hypotheses are compared by. */
export interface Observation extends MeasurementModel {
  readonly time: number;
  readonly channel: Channel;
  /** Its innovation, in standard deviations, if the antenna were at a point `age` seconds after it was made. */
  misfitAt(hypothesis: Hypothesis, x: number, y: number, age: number): number;
  /** Points from which to search for the places that fit it. */
  seeds(): Point[];
}
