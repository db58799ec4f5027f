import { TIME_TOLERANCE } from '../model/grid.js';
import type { RangeSample, Round } from '../model/samples.js';

export const ROUND_MODES = ['interpolate', 'hold', 'first'] as const;

/**
 * How an anchor's range at a round's time is found. `interpolate`: linearly between its ranges before and after.
 * `hold`: its last range. `first`: its next range, which stamps the whole round with its first time.
 */
export type RoundMode = (typeof ROUND_MODES)[number];

/** A silence of more than this many of an anchor's usual intervals is a gap: it missed three turns in a row. */
const GAP_INTERVALS = 3.5;

/** Seconds of silence that never count as a gap. A chair's path over this time is still nearly straight. */
const SHORTEST_GAP = 0.5;

/** The usual interval is a running mean over about this many. */
const INTERVALS_AVERAGED = 16;

/** What is known of one anchor. */
interface Link {
  last: RangeSample;
  usualInterval: number;
  intervals: number;
}

/** A round that later ranges still add to. */
interface OpenRound extends Round {
  ranges: { readonly anchor: string; readonly range: number }[];
}

/**
 * Groups one athlete's ranges, given in time order, into rounds. A round starts whenever an anchor is heard for the
 * second time since the last start, so there is one per sweep of the anchors, whatever their order and rate.
 */
export class RoundAssembler {
  /** Seconds after its time at which a round is complete. */
  readonly delay: number;
  readonly #mode: RoundMode;
  readonly #maxGap: number;
  readonly #links = new Map<string, Link>();
  readonly #open: OpenRound[] = [];

  constructor(mode: RoundMode, maxGap: number) {
    this.#mode = mode;
    this.#maxGap = maxGap;
    this.delay = mode === 'hold' ? 0 : maxGap;
  }

  /** Takes a range, and returns the round that it starts, if any. That round fills up during the next `delay`. */
  add(sample: RangeSample): Round | undefined {
    const { time, anchor } = sample;
    const link = this.#links.get(anchor);
    const start = this.#open.at(-1)?.time ?? -Infinity;
    const repeated = link !== undefined && link.last.time >= start - TIME_TOLERANCE;
    const starts = time > start + TIME_TOLERANCE && (repeated || time - start > this.#maxGap);

    this.#fillEarlierRounds(link, sample);
    const started = starts ? this.#start(sample) : undefined;
    const current = this.#open.at(-1)!;
    if (time <= current.time + TIME_TOLERANCE) setRange(current, anchor, sample.range);
    this.#remember(link, sample);
    return started;
  }

  #longestSilence(link: Link | undefined): number {
    if (!link || link.intervals === 0) return this.#maxGap;
    return Math.min(this.#maxGap, Math.max(SHORTEST_GAP, GAP_INTERVALS * link.usualInterval));
  }

  /** Gives the rounds between an anchor's last range and this one their share of it. */
  #fillEarlierRounds(link: Link | undefined, { time, anchor, range }: RangeSample): void {
    const longest = this.#longestSilence(link);
    const last = link?.last ?? { time: -Infinity, range };
    for (let i = this.#open.length - 1; i >= 0; i--) {
      const round = this.#open[i]!;
      if (round.time <= last.time + TIME_TOLERANCE) break;
      if (this.#mode === 'first' && time - round.time < longest - TIME_TOLERANCE) {
        setRange(round, anchor, range);
      } else if (this.#mode === 'interpolate' && time - last.time <= longest) {
        const share = (round.time - last.time) / (time - last.time);
        setRange(round, anchor, last.range + share * (range - last.range));
      }
    }
  }

  #start({ time, athlete }: RangeSample): Round {
    const round: OpenRound = { kind: 'round', time, athlete, ranges: [] };
    for (const [anchor, link] of this.#links) {
      const longest = this.#mode === 'hold' ? this.#longestSilence(link) : TIME_TOLERANCE;
      if (time - link.last.time <= longest) round.ranges.push({ anchor, range: link.last.range });
    }
    this.#open.push(round);
    while (this.#open[0]!.time < time - this.delay) this.#open.shift();
    return round;
  }

  #remember(link: Link | undefined, sample: RangeSample): void {
    if (!link) {
      this.#links.set(sample.anchor, { last: sample, usualInterval: 0, intervals: 0 });
      return;
    }
    const interval = Math.min(sample.time - link.last.time, this.#longestSilence(link));
    link.intervals = Math.min(link.intervals + 1, INTERVALS_AVERAGED);
    link.usualInterval += (interval - link.usualInterval) / link.intervals;
    link.last = sample;
  }
}

function setRange({ ranges }: OpenRound, anchor: string, range: number): void {
  const place = ranges.findIndex((entry) => entry.anchor === anchor);
  ranges[place < 0 ? ranges.length : place] = { anchor, range };
}
