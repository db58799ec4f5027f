import type { ExtendedFilter } from '../../filter/extended-filter.js';
import { Linearisation } from '../../filter/linearisation.js';
import { Sensitivity } from './adaptive-noise.js';
import { PARAMETERS } from './parameters.js';

const R = PARAMETERS.radio;
const line = new Linearisation();

/** What one hypothesis remembers of one channel, besides its states. */
export class Link {
  /** Where its states are, or -1 while another channel has them. Its bias is then kept here. */
  slot = -1;
  bias = 0;
  biasVariance = 0;
  /** The variance that its bias would have without any range. */
  priorVariance = 0;
  /** The part of that by which the usual prior has been widened. */
  widening = 0;
  /** Whether its anchor is taken to have been knocked. */
  faulty = false;
  /** When it was last measured, and the metres that the chair had travelled then. */
  time = -Infinity;
  travelled = 0;
  /** The unit vector from the anchor to the tag then, in the plane. */
  towardsX = 0;
  towardsY = 0;
  /** How blocked its last ranges were, from 0 to 1. */
  nlos = 0;
  /** Sums over all its ranges. */
  ranges = 0;
  blocked = 0;
  outliers = 0;
  distance = 0;
  sensitivity = new Sensitivity(0, 1);

  clone(): Link {
    const copy = Object.assign(new Link(), this);
    copy.sensitivity = this.sensitivity.clone();
    return copy;
  }

  /**
   * Brings its multipath error up to date: a Gauss-Markov process in time and distance. It matters only when it is
   * measured, so it does not age in between.
   */
  propagate(filter: ExtendedFilter, time: number, travelled: number, variance: number): void {
    const { slot } = this;
    const kept = Math.exp(
      (this.time - time) / R.multipathSeconds + (this.travelled - travelled) / R.multipathMetres,
    );
    const renewed = variance * Math.max(1 - kept * kept, 1e-9);
    this.time = time;
    this.travelled = travelled;
    line.clear().add(slot, kept).residual = renewed;
    filter.replace(slot, kept * filter.x[slot]!, line);
    this.sensitivity.replace(slot, line);
    this.sensitivity.addNoise(slot, slot, renewed);
  }
}
