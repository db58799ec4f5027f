/** What the page knows: the hello message, and the latest of everything that followed it. */
import type { HelloMessage, LiveMessage, PlaybackMessage, Trouble } from '../format/live-messages.js';
import { nameOf } from '../format/names.js';
import type { PoseRecord } from '../format/pose-record.js';
import { hasWheels, isLocated } from '../model/pose.js';
import type { Venue } from '../model/setup.js';
import { teamsOf } from '../format/teams.js';
import { History, type Place } from './history.js';

/** Seconds by which the totals may trail the picture: the smoother's lag, and their own interval. */
const TOTALS_LAG = 3;

/** A dead-reckoned position counts from the chair's start, and a located one from the court's corner. */
const changesFrame = (before: PoseRecord, after: PoseRecord): boolean =>
  isLocated(before.status) !== isLocated(after.status);

/** One athlete. */
export class AthleteView {
  readonly live = new History(changesFrame);
  readonly smoothed = new History(changesFrame);
  readonly truth = new History<Place>();
  totals: { readonly distance_m: number; readonly max_speed_m_s: number } | undefined;

  constructor(
    readonly id: string,
    readonly name: string,
    /** The team's place among the teams. */
    readonly team: number,
  ) {}

  at(time: number): PoseRecord | undefined {
    return this.live.at(time) ?? this.smoothed.at(time);
  }

  /** Whether the athlete is tracked without UWB, and so has no place on the court. */
  isOffMap(time: number): boolean {
    const pose = this.at(time);
    return pose !== undefined && !isLocated(pose.status);
  }

  /** The total's top speed or, so that it is never below the speed on show, a higher one fresh from the wheels. */
  topSpeed(time: number): number | undefined {
    const fresh = this.between(time - TOTALS_LAG, time).filter(({ status }) => hasWheels(status));
    const speeds = fresh.map(({ speed_m_s }) => Math.abs(speed_m_s ?? 0));
    return this.totals && Math.max(this.totals.max_speed_m_s, ...speeds);
  }

  /** Smoothed poses as far as they go, and live ones from there. */
  between(start: number, end: number): PoseRecord[] {
    const smoothed = this.smoothed.between(start, end);
    return [...smoothed, ...this.live.between(smoothed.at(-1)?.time_s ?? start, end)];
  }
}

/** Seconds that the picture stays behind the newest pose, so that there is one to move towards. */
const DISPLAY_DELAY = 0.08;
/** Per second: how fast the picture's clock is drawn to where it should be. */
const CLOCK_PULL = 3;

/** One connection's match. */
export class Match {
  readonly name: string | null;
  readonly venue: Venue;
  readonly teams: readonly (string | null | undefined)[];
  readonly athletes: ReadonlyMap<string, AthleteView>;
  /** Undefined until the first health message. */
  troubles: readonly Trouble[] | undefined;
  /** Why the stream has ended, if it failed. */
  failure: string | undefined;
  /** Defined in a replay. */
  playback: PlaybackMessage | undefined;
  hasTruth = false;
  /** The data time on show. Undefined until the first pose. */
  time: number | undefined;
  /** Seconds on the clock since the last pose or change of playback. */
  quietFor = 0;
  readonly #newest: { live?: number; smoothed?: number } = {};

  constructor({ name, court, anchors, athletes }: HelloMessage) {
    this.name = name;
    this.venue = { anchors, ...(court && { court }) };
    this.teams = teamsOf(athletes);
    this.athletes = new Map(
      athletes.map(({ id, name: given, team }) => [
        id,
        new AthleteView(id, nameOf({ id, name: given ?? undefined }), this.teams.indexOf(team)),
      ]),
    );
  }

  /** Ignores types that it does not know. */
  take(message: LiveMessage): void {
    if (message.type === 'poses') {
      this.#newest[message.stage] = message.time_s;
      this.quietFor = 0;
      for (const pose of message.poses) this.athletes.get(pose.athlete)?.[message.stage].add(pose);
    } else if (message.type === 'truth') {
      this.hasTruth = true;
      for (const point of message.points) {
        this.athletes.get(point.athlete)?.truth.add({ ...point, time_s: message.time_s });
      }
    } else if (message.type === 'totals') {
      const byId = new Map(message.athletes.map((totals) => [totals.id, totals]));
      for (const athlete of this.athletes.values()) athlete.totals = byId.get(athlete.id);
    } else if (message.type === 'health') this.troubles = message.troubles;
    else if (message.type === 'failure') this.failure = message.message;
    else if (message.type === 'playback') {
      if (message.state !== this.playback?.state) this.quietFor = 0;
      this.playback = message;
    }
  }

  /** Moves the time on show evenly, however unevenly poses arrive, and never past the newest one. */
  advance(seconds: number): void {
    this.quietFor += seconds;
    const newest = this.#newest.live ?? this.#newest.smoothed;
    if (newest === undefined) return;
    const speed = this.playback?.speed ?? 1;
    const behind = newest - (this.time ?? -Infinity);
    const jumped = behind < 0 || behind > Math.max(1, speed);
    const rate = speed + CLOCK_PULL * (behind - DISPLAY_DELAY * speed);
    this.time = jumped ? newest : newest - Math.max(0, behind - seconds * rate);
  }
}
