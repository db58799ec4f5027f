import { pause } from '../../net/keep-connected.js';
import type { Connection } from '../live/connection.js';
import { radioName } from '../live/options.js';
import type { Reporter } from '../live/reporter.js';
import { PozyxFailure } from './errors.js';
import { PozyxExchanges, type Timeouts } from './exchanges.js';
import { PozyxRegisters } from './registers.js';
import { Streak } from './streak.js';

/** Who ranges to what. */
export interface RangingPlan {
  /** The athlete of each tag. */
  readonly tags: ReadonlyMap<number | 'local', string>;
  /** The anchor of each radio. */
  readonly anchors: ReadonlyMap<number, string>;
  /** Whether the tags' IMUs are read too. */
  readonly imu: boolean;
  readonly timeouts: Timeouts;
}

interface AnchorLink {
  readonly radio: number;
  readonly anchor: string;
  readonly streak: Streak;
}

interface Tag {
  readonly radio: number | 'local';
  readonly athlete: string;
  readonly streak: Streak;
  readonly links: readonly AnchorLink[];
}

/** Seconds that a Pozyx needs after its port has opened. */
const WAKE_UP = 0.25;
/** Seconds that a turn through all tags takes at least, so that it does not spin while they all rest. */
const SHORTEST_TURN = 0.02;

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Has each tag in turn range to each anchor, for as long as the port is open. `PozyxResults` reads what that gives. */
export class PozyxDriver {
  readonly #report: Reporter;
  readonly #signal: AbortSignal;
  readonly #registers: PozyxRegisters;
  readonly #exchanges: PozyxExchanges;
  readonly #tags: readonly Tag[];
  readonly #imu: boolean;
  #imuTurn = 0;
  #ownId: number | undefined;

  constructor({ tags, anchors, imu, timeouts }: RangingPlan, report: Reporter, connection: Connection) {
    this.#report = report;
    this.#signal = connection.signal;
    this.#registers = new PozyxRegisters(connection, timeouts.step);
    this.#exchanges = new PozyxExchanges(this.#registers, timeouts);
    this.#imu = imu;
    this.#tags = [...tags].map(([radio, athlete]) => ({
      radio,
      athlete,
      streak: new Streak(),
      links: [...anchors].map(([id, anchor]) => ({ radio: id, anchor, streak: new Streak() })),
    }));
  }

  /** @internal Takes a reply from the port. */
  receive(reply: Buffer): void {
    this.#registers.receive(reply);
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
      if (tag.streak.due && link.streak.due) await this.#try(tag, link);
      // The IMUs have a turn of their own, so that each is read at even intervals.
      const next = this.#tags[this.#imuTurn++ % this.#tags.length];
      if (this.#imu && next?.streak.due) await this.#try(next);
    }
  }

  /** Fetches the range over a link, or else the tag's IMU reading. */
  async #try(tag: Tag, link?: AnchorLink): Promise<void> {
    const start = performance.now();
    try {
      const isLocal = tag.radio === 'local' || tag.radio === (this.#ownId ??= await this.#exchanges.ownId());
      const radio = isLocal ? 'local' : tag.radio;
      await (link ? this.#exchanges.range(radio, link.radio) : this.#exchanges.readImu(radio));
      tag.streak.succeed();
      link?.streak.succeed();
    } catch (error) {
      if (!(error instanceof PozyxFailure)) throw error;
      if (this.#signal.aborted) return;
      this.#blame(error, tag, link, secondsSince(start));
      if (error.culprit === 'port') await this.#realign();
    }
  }

  #blame(
    { culprit, message: why }: PozyxFailure,
    tag: Tag,
    link: AnchorLink | undefined,
    wasted: number,
  ): void {
    const [report, { athlete }] = [this.#report, tag];
    const whose = `Athlete ${athlete}'s tag${tag.radio === 'local' ? '' : ` ${radioName(tag.radio)}`}`;
    if (culprit === 'port') {
      report.drop({ code: 'no-reply', message: `${report.name} lost a reading: ${why}.` });
    } else if (culprit === 'tag' || !link) {
      report.drop({ code: 'tag-failed', athlete, message: `${whose} missed a call: ${why}.` });
      const message = `${whose} does not answer (${why}). Check its battery and its UWB settings.`;
      tag.streak.fail(wasted, () => report.raise({ code: 'tag-unreachable', athlete, message }));
    } else {
      const { anchor } = link;
      const failure = `${whose} got no range to anchor ${anchor}`;
      report.drop({ code: 'ranging-failed', athlete, anchor, message: `${failure}: ${why}.` });
      const message = `${failure} several times in a row (${why}). Check the anchor's power and line of sight.`;
      tag.streak.succeed();
      link.streak.fail(wasted, () => report.raise({ code: 'anchor-unreachable', athlete, anchor, message }));
    }
  }
}
