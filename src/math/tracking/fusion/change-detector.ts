import type { Channel } from './channels.js';
import { ROOT_TWO_PI, type ErrorFit } from './error-model.js';
import { PARAMETERS } from './parameters.js';

const A = PARAMETERS.alarm;

/** A channel that has been fitting badly since `onset`. */
export interface Suspect {
  readonly channel: Channel;
  /** The sums of four tests: that it reads long, blocked, short, or nothing likely. */
  long: number;
  blocked: number;
  short: number;
  unlikely: number;
  /** The largest of them. */
  sum: number;
  onset: number;
}

/**
 * CUSUM tests on each channel's innovations. They decide nothing about the track: they only say when other
 * explanations are worth their computing time, and from when.
 */
export class ChangeDetector {
  #suspects: (Suspect | undefined)[] = [];
  #total = 0;

  add(channel: Channel, time: number, { score, density, peak, nlosPosterior = 0 }: ErrorFit): void {
    const suspect = (this.#suspects[channel.index] ??= {
      channel,
      long: 0,
      blocked: 0,
      short: 0,
      unlikely: 0,
      sum: 0,
      onset: time,
    });
    if (suspect.sum === 0) suspect.onset = time;
    const deviations = score / (peak * ROOT_TWO_PI);
    suspect.long = Math.max(0, suspect.long + deviations - A.shift);
    suspect.short = Math.max(0, suspect.short - deviations - A.shift);
    suspect.unlikely = Math.max(
      0,
      suspect.unlikely + Math.min(Math.log(peak / density), 2 * A.slack) - A.slack,
    );
    suspect.blocked = Math.max(0, suspect.blocked + A.blockedWeight * (nlosPosterior - A.blocked));
    const sum = Math.max(suspect.long, suspect.blocked, suspect.short, suspect.unlikely);
    this.#total += sum * sum - suspect.sum * suspect.sum;
    suspect.sum = sum;
  }

  /** If the alarm is on: the channels that fit badly, the worst first. The tests then start afresh. */
  alarm(): Suspect[] | undefined {
    if (this.#total < A.threshold ** 2) return undefined;
    const suspects = this.#suspects
      .flatMap((suspect) => (suspect?.sum ? [suspect] : []))
      .sort((a, b) => b.sum - a.sum);
    this.#suspects = [];
    this.#total = 0;
    return suspects;
  }
}
