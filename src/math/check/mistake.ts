import type { SampleCorrection } from '../../model/corrections.js';
import type { GyroSensor } from '../../model/samples.js';
import type { MistakeKind } from '../../model/setup-check.js';
import type { Athlete } from '../../model/setup.js';
import type { ChairFit } from './chair-fit.js';
import type { LayoutFit } from './layout-fit.js';
import type { Hypothesis } from './likelihood.js';

/**
 * The log-likelihood that a correction must gain to be believed. One with a fitted number must gain more, and a
 * fault that is not the set-up's, such as a blocked anchor, less.
 */
export const PENALTY = { plain: 10, fitted: 14, harmless: 6 };

/** One thing that could be wrong, with its correction. */
export interface Mistake {
  /** A `range-bias` is the radio's fault, which the tracker learns. It is tried so that no anchor is blamed for it. */
  readonly kind: MistakeKind | 'range-bias';
  readonly athletes: readonly string[];
  readonly anchors?: readonly string[];
  readonly sensors?: readonly GyroSensor[] | undefined;
  readonly axis?: 'x' | 'y' | 'z';
  /** The number in the set-up and the one that fits, or the factor that samples need. */
  readonly given?: number | undefined;
  readonly value?: number;
  /** Metres: the standard deviation of a fitted coordinate. */
  readonly sd?: number;
  readonly penalty: number;
  readonly apply: (hypothesis: Hypothesis) => Hypothesis;
}

/** Some mistakes, and how well the data fit once they are corrected. */
export interface Explanation {
  readonly mistakes: readonly Mistake[];
  readonly hypothesis: Hypothesis;
  readonly layout: LayoutFit;
  /** By athlete. */
  readonly chairs: readonly ChairFit[];
  /** The costs and the penalties together: the lower, the likelier. */
  readonly score: number;
}

/** Two mistakes with the same key are one, whatever number was fitted. */
export const keyOf = ({ kind, athletes, anchors, sensors, axis }: Mistake): string =>
  JSON.stringify([kind, athletes, anchors, sensors, axis]);

/** Adds corrections of the samples. */
export const correcting =
  (...added: SampleCorrection[]): Mistake['apply'] =>
  (hypothesis) => ({ ...hypothesis, corrections: [...hypothesis.corrections, ...added] });

/** Changes some athletes' entries in the set-up. */
export const changing =
  (ids: readonly string[], change: (athlete: Athlete) => Athlete): Mistake['apply'] =>
  ({ setup, ...rest }) => ({
    ...rest,
    setup: {
      ...setup,
      athletes: setup.athletes.map((each) => (ids.includes(each.id) ? change(each) : each)),
    },
  });
