import type { Area } from '../../model/area.js';
import { isLocated, type Pose } from '../../model/pose.js';
import type { Span } from '../../model/report.js';
import type { Athlete, Setup } from '../../model/setup.js';
import type { Thresholds } from '../../model/thresholds.js';
import { depthIn, fieldOfPlay } from './court.js';
import { clipped, isWithin, merged, without } from './spans.js';

/** What a second counts towards a change of side. A throw-in is taken from just outside the line. */
const EVIDENCE = { clearlyOut: 1, clearlyIn: 2, nearLine: 1 / 3, backAgain: -2 };
/** Seconds without a position that a stint survives. A longer silence may be a trip to the changing room. */
const LONGEST_SILENCE = 30;
/** Bench times after which a crossing that is still in doubt is forgotten. This bounds the waiting poses. */
const PATIENCE = 6;

/**
 * When one athlete was on court: as `recording.json` gives it, or else found from the positions.
 *
 * A crossing of the line counts once a cumulative sum (CUSUM) of the time on the other side reaches `benchTime`, and
 * is then dated back to the line. Poses wait here until that is settled, so `covers` knows every pose passed on.
 */
export class Stints {
  readonly #field: Area | undefined;
  readonly #breaks: readonly Span[];
  readonly #spans: Span[];
  #known: boolean;
  /** Undefined at the start and after a long silence. */
  #onCourt: boolean | undefined;
  #open = false;
  #waiting: Pose[] = [];
  #evidence = 0;
  #last: Pose | undefined;

  constructor(
    { stints }: Athlete,
    setup: Setup,
    private readonly thresholds: Thresholds,
    private readonly passOn: (pose: Pose) => void,
  ) {
    this.#field = stints ? undefined : fieldOfPlay(setup);
    this.#breaks = (setup.periods ?? []).filter(({ kind }) => kind === 'break');
    this.#spans = merged(stints ?? []);
    this.#known = stints !== undefined;
  }

  add(pose: Pose): void {
    const seconds = pose.time - (this.#last?.time ?? pose.time);
    if (!this.#field || !isLocated(pose.status)) {
      this.flush();
      this.passOn(pose);
      return;
    }
    if (seconds > LONGEST_SILENCE || seconds < 0) this.flush();
    const { benchDistance, benchTime, maxGap } = this.thresholds;
    const depth = depthIn(this.#field, pose);
    this.#known ||= seconds > 0;
    this.#last = pose;
    this.#onCourt ??= depth >= 0;
    const clear = depth >= 0 ? 'clearlyIn' : 'clearlyOut';
    const crossed = Math.abs(depth) > benchDistance ? clear : 'nearLine';
    const weight = EVIDENCE[depth >= 0 === this.#onCourt ? 'backAgain' : crossed];
    this.#evidence += weight * Math.min(Math.max(seconds, 0), maxGap);
    this.#waiting.push(pose);
    if (this.#evidence >= benchTime) this.#settle(!this.#onCourt);
    else if (this.#evidence <= 0 || pose.time - this.#waiting[0]!.time > PATIENCE * benchTime)
      this.#settle(this.#onCourt);
  }

  /** The positions end. A crossing that is in doubt counts if the last of them is clear of the line. */
  flush(): void {
    if (!this.#field || !this.#last) return;
    const depth = depthIn(this.#field, this.#last);
    this.#settle(Math.abs(depth) > this.thresholds.benchDistance ? depth >= 0 : this.#onCourt === true);
    [this.#onCourt, this.#last, this.#open] = [undefined, undefined, false];
  }

  /** Whether it can be told at all: it takes stints that are given, or a court and some time with a position. */
  get known(): boolean {
    return this.#known;
  }

  covers(time: number): boolean {
    const holds = (span: Span): boolean => isWithin(span, time);
    return this.#spans.findLast(holds) !== undefined && !this.#breaks.some(holds);
  }

  /** The stints, as far as they lie in a span and in no break. */
  during(span: Span): readonly Span[] | undefined {
    return this.#known ? without(clipped(this.#spans, span), this.#breaks) : undefined;
  }

  #settle(onCourt: boolean): void {
    const poses = this.#waiting.splice(0);
    [this.#onCourt, this.#evidence] = [onCourt, 0];
    if (poses.length === 0) return;
    if (onCourt) {
      const start = this.#open ? this.#spans.pop()!.start : poses[0]!.time;
      this.#spans.push({ start, end: poses.at(-1)!.time });
    }
    this.#open = onCourt;
    for (const pose of poses) this.passOn(pose);
  }
}
