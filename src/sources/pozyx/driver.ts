import { pause } from '../../net/keep-connected.js';
import { U32_MILLISECONDS, type Feed } from '../live/feed.js';
import { radioName } from '../live/options.js';
import type { SerialDriver, SerialLink } from '../live/serial.js';
import { PozyxFailure } from './errors.js';
import { PozyxRanging } from './ranging.js';
import { PozyxRegisters, parsePozyxReply } from './registers.js';
import { Streak } from './streak.js';

/** Who ranges to what. */
export interface RangingPlan {
  /** The athlete of each tag. */
  readonly tags: ReadonlyMap<number | 'local', string>;
  /** The anchor of each radio. */
  readonly anchors: ReadonlyMap<number, string>;
  /** Seconds for each step of an exchange. */
  readonly timeout: number;
}

interface Link {
  readonly radio: number;
  readonly anchor: string;
  readonly streak: Streak;
}

interface Tag {
  readonly radio: number | 'local';
  readonly athlete: string;
  readonly streak: Streak;
  readonly links: readonly Link[];
}

/** Seconds that a Pozyx needs after its port has opened. */
const WAKE_UP = 0.25;
/** Seconds that a turn through all tags takes at least, so that it does not spin while they all rest. */
const SHORTEST_TURN = 0.02;

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Has each tag in turn range to each anchor, for as long as the port is open. */
export class PozyxDriver implements SerialDriver {
  readonly #feed: Feed;
  readonly #signal: AbortSignal;
  readonly #registers: PozyxRegisters;
  readonly #ranging: PozyxRanging;
  readonly #tags: readonly Tag[];
  #ownId: number | undefined;

  constructor({ tags, anchors, timeout }: RangingPlan, feed: Feed, link: SerialLink) {
    this.#feed = feed;
    this.#signal = link.signal;
    this.#registers = new PozyxRegisters(link, timeout);
    this.#ranging = new PozyxRanging(this.#registers, timeout);
    this.#tags = [...tags].map(([radio, athlete]) => ({
      radio,
      athlete,
      streak: new Streak(),
      links: [...anchors].map(([id, anchor]) => ({ radio: id, anchor, streak: new Streak() })),
    }));
  }

  read(lines: readonly string[]): void {
    for (const line of lines) {
      const reply = parsePozyxReply(line);
      if (reply) this.#registers.receive(reply);
      else this.#feed.report.junk(line);
    }
  }

  async drive(): Promise<void> {
    await pause(WAKE_UP, this.#signal);
    await this.#realign();
    while (!this.#signal.aborted) {
      const start = performance.now();
      for (const tag of this.#tags) await this.#round(tag);
      if (secondsSince(start) < SHORTEST_TURN) await pause(SHORTEST_TURN - secondsSince(start), this.#signal);
    }
  }

  async #realign(): Promise<void> {
    while (!this.#signal.aborted && !(await this.#registers.realign()));
  }

  async #round(tag: Tag): Promise<void> {
    for (const link of tag.links) {
      if (!tag.streak.due || !link.streak.due) continue;
      const start = performance.now();
      try {
        await this.#measure(tag, link);
      } catch (error) {
        if (!(error instanceof PozyxFailure)) throw error;
        if (this.#signal.aborted) return;
        this.#blame(error, tag, link, secondsSince(start));
        if (error.culprit === 'port') await this.#realign();
      }
    }
  }

  async #measure({ radio, athlete, streak }: Tag, link: Link): Promise<void> {
    const measured = await (radio === 'local' || radio === (this.#ownId ??= await this.#ranging.ownId())
      ? this.#ranging.local(link.radio)
      : this.#ranging.remote(radio, link.radio));
    streak.succeed();
    link.streak.succeed();
    // Each tag stamps with its own clock. A result that was stored earlier shows by its repeated stamp.
    this.#feed.stamped(
      { kind: 'range', athlete, anchor: link.anchor, ...measured },
      { id: athlete, wrap: U32_MILLISECONDS },
    );
  }

  #blame({ culprit, message: why }: PozyxFailure, tag: Tag, link: Link, wasted: number): void {
    const { report } = this.#feed;
    const [{ athlete }, { anchor }] = [tag, link];
    const whose = `Athlete ${athlete}'s tag${tag.radio === 'local' ? '' : ` ${radioName(tag.radio)}`}`;
    if (culprit === 'port') {
      report.drop({ code: 'no-reply', message: `${report.name} lost a range: ${why}.` });
    } else if (culprit === 'tag') {
      report.drop({ code: 'tag-failed', athlete, message: `${whose} missed a call: ${why}.` });
      const message = `${whose} does not answer (${why}). Check its battery and its UWB settings.`;
      tag.streak.fail(wasted, () => report.raise({ code: 'tag-unreachable', athlete, message }));
    } else {
      const failure = `${whose} got no range to anchor ${anchor}`;
      report.drop({ code: 'ranging-failed', athlete, anchor, message: `${failure}: ${why}.` });
      const message = `${failure} several times in a row (${why}). Check the anchor's power and line of sight.`;
      tag.streak.succeed();
      link.streak.fail(wasted, () => report.raise({ code: 'anchor-unreachable', athlete, anchor, message }));
    }
  }
}
