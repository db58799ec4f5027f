import type { Anchor } from '../../../model/setup.js';
import { lineOf, type AnchorLine } from './anchor-line.js';
import type { Observation } from './measurement-model.js';
import { PARAMETERS } from './parameters.js';
import type { AddedState, StateLayout } from './state-layout.js';

const { heardSeconds, missed } = PARAMETERS.radio;
/** Seconds past which a step is an outage, however slow the signal. */
const MAX_INTERVAL = 6;
/** Anchors that have states at one time. A step's cost grows with their square. */
const MAX_SLOTS = 32;

/** One stream of measurements: an anchor's ranges, one coordinate of a vendor's fixes, or a user's own sensors. */
export class Channel {
  readonly index: number;
  readonly anchor: Anchor | undefined;
  /** Where its multipath error is in the state. An anchor's bias comes next. */
  slot = -1;
  /** What is assumed of an anchor's bias before any range. */
  bias: AddedState = PARAMETERS.calibration.anchorBias;
  /** When it was last heard, and the usual seconds between two. Some tags range in bursts, so that leans long. */
  time = -Infinity;
  interval = 0;
  /** The newest measurements: one, unless the channel stands for several sensors. */
  newest: Observation[] = [];

  constructor(index: number, anchor?: Anchor) {
    this.index = index;
    this.anchor = anchor;
  }

  isHeard(time: number): boolean {
    return time - this.time <= Math.max(heardSeconds, missed * this.interval);
  }

  /** Whether its newest measurement belongs to the present round. */
  isRecent(time: number): boolean {
    return time - this.time <= Math.max(heardSeconds, missed * this.interval) / 2;
  }

  hear(time: number): void {
    const step = time - this.time;
    this.time = time;
    if (step > MAX_INTERVAL) return;
    if (this.interval === 0) this.interval = step;
    else
      this.interval +=
        (Math.min(step, 2 * this.interval + 0.1) - this.interval) * (step > this.interval ? 0.2 : 0.05);
  }
}

/** Some anchors, and their line if they stand in one. */
export interface Heard {
  readonly anchors: readonly Anchor[];
  readonly line: AnchorLine | undefined;
}

/** The channels of one athlete. An anchor's index is its place in the venue. */
export class Channels {
  /** Those that have been heard at all. */
  readonly used: Channel[] = [];
  readonly fixes: readonly [Channel, Channel];
  readonly custom: Channel;
  readonly #anchors: ReadonlyMap<string, Channel>;
  readonly #layout: StateLayout;
  #heard: Heard = { anchors: [], line: undefined };

  constructor(anchors: readonly Anchor[], layout: StateLayout) {
    this.#anchors = new Map(anchors.map((anchor, index) => [anchor.id, new Channel(index, anchor)]));
    this.fixes = [new Channel(anchors.length), new Channel(anchors.length + 1)];
    this.custom = new Channel(anchors.length + 2);
    this.#layout = layout;
  }

  get anchors(): Iterable<Channel> {
    return this.#anchors.values();
  }

  ofAnchor(id: string): Channel | undefined {
    return this.#anchors.get(id);
  }

  /** Notes a measurement's time, and gives the channel its states if it has none. */
  hear(channel: Channel, time: number): void {
    if (channel.time === -Infinity) this.used.push(channel);
    channel.hear(time);
    if (channel.slot < 0 && channel !== this.custom) channel.slot = this.#freeSlot(channel);
  }

  /** The anchors that are being heard. It is the same object for as long as they are the same. */
  heard(time: number): Heard {
    const { anchors } = this.#heard;
    let count = 0;
    let same = true;
    for (const channel of this.used)
      if (channel.anchor && channel.isHeard(time)) same &&= anchors[count++] === channel.anchor;
    if (same && count === anchors.length) return this.#heard;
    const now = this.used.flatMap((channel) =>
      channel.anchor && channel.isHeard(time) ? [channel.anchor] : [],
    );
    return (this.#heard = { anchors: now, line: lineOf(now) });
  }

  /** The measurements of the present round. */
  round(time: number): Observation[] {
    return this.used.flatMap((channel) => (channel.isRecent(time) ? channel.newest : []));
  }

  /** New states or, when there are many, those of the anchor that has been silent for longest. */
  #freeSlot({ anchor, bias }: Channel): number {
    const layout = this.#layout;
    const multipath = { sd: Math.sqrt(PARAMETERS.noise.multipath.level), hourly: 0 };
    if (!anchor) return layout.add([multipath]);
    if (layout.radio < 0) layout.addRadio();
    const holders = this.used.filter((other) => other.anchor && other.slot >= 0);
    if (holders.length < MAX_SLOTS) return layout.add([multipath, bias]);
    const oldest = holders.reduce((a, b) => (b.time < a.time ? b : a));
    const { slot } = oldest;
    oldest.slot = -1;
    return slot;
  }
}
