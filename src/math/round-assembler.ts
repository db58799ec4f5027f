import { TIME_TOLERANCE } from '../model/grid.js';
import type { RangeSample, Round } from '../model/samples.js';

export const ROUND_MODES = ['interpolate', 'hold', 'first'] as const;

/**
 * How an anchor's range at a round's time is found. `interpolate`: linearly between its ranges before and after.
 * `hold`: its last range. `first`: its next range in the round, so the whole round is stamped with its first time.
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

    if (link && this.#mode === 'interpolate') this.#interpolate(link, sample);
    const started = starts ? this.#start(sample) : undefined;
    const current = this.#open.at(-1)!;
    const wait = time - current.time;
    if (wait <= TIME_TOLERANCE || (this.#mode === 'first' && wait <= this.#longestSilence(link))) {
      setRange(current, anchor, sample.range);
    }
    this.#remember(link, sample);
    return started;
  }

  #longestSilence(link: Link | undefined): number {
    if (!link || link.intervals === 0) return this.#maxGap;
    return Math.min(this.#maxGap, Math.max(SHORTEST_GAP, GAP_INTERVALS * link.usualInterval));
  }

  /** Gives the rounds between an anchor's last range and this one their share. */
  #interpolate(link: Link, { time, anchor, range }: RangeSample): void {
    const { last } = link;
    if (time - last.time > this.#longestSilence(link)) return;
    for (let i = this.#open.length - 1; i >= 0; i--) {
      const round = this.#open[i]!;
      if (round.time <= last.time + TIME_TOLERANCE) break;
      const share = (round.time - last.time) / (time - last.time);
      setRange(round, anchor, last.range + share * (range - last.range));
    }
  }

  #start({ time, athlete }: RangeSample): Round {
    const round: OpenRound = { kind: 'round', time, athlete, ranges: [] };
    const previous = this.#open.at(-1);
    for (const [anchor, link] of this.#links) {
      const age = time - link.last.time;
      if (age > (this.#mode === 'hold' ? this.#longestSilence(link) : TIME_TOLERANCE)) continue;
      round.ranges.push({ anchor, range: link.last.range });
      // It was heard at this very time, so it was not late for the round before but early for this one.
      if (this.#mode === 'first' && previous && time - previous.time < this.delay - TIME_TOLERANCE) {
        previous.ranges = previous.ranges.filter((entry) => entry.anchor !== anchor);
      }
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
