import type { Channel } from './channels.js';
import type { ErrorFit } from './error-model.js';
import { PARAMETERS } from './parameters.js';

const B = PARAMETERS.bank;

/** A channel that has been fitting badly since `onset`. */
export interface Suspect {
  readonly channel: Channel;
  sum: number;
  onset: number;
}

/**
 * A CUSUM test on how surprising each channel's measurements are. It decides nothing about the track: it only says
 * when other explanations are worth their computing time, and from when.
 */
export class ChangeDetector {
  readonly #suspects = new Map<Channel, Suspect>();

  add(channel: Channel, time: number, { density, peak }: ErrorFit): void {
    let suspect = this.#suspects.get(channel);
    if (!suspect) this.#suspects.set(channel, (suspect = { channel, sum: 0, onset: time }));
    if (suspect.sum === 0) suspect.onset = time;
    suspect.sum = Math.max(0, suspect.sum + Math.min(Math.log(peak / density), B.cap) - B.slack);
  }

  /** If the alarm is on: the channels that fit badly, the worst first. The test then starts afresh. */
  alarm(): Suspect[] | undefined {
    let total = 0;
    for (const { sum } of this.#suspects.values()) total += sum;
    if (total < B.alarm) return undefined;
    const suspects = [...this.#suspects.values()].filter(({ sum }) => sum > 0).sort((a, b) => b.sum - a.sum);
    this.#suspects.clear();
    return suspects;
  }
}
