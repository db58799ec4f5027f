import type { Random } from '../../math/random.js';
import { distanceOutside, type Area } from '../../model/area.js';
import type { RangeSample } from '../../model/samples.js';
import type { Anchor, Point3 } from '../../model/setup.js';
import type { ChairState } from './body.js';
import type { RadioFaults } from './script.js';

/** Alavi and Pahlavan's error on a clear path is Normal(mean, sd) x log(1 + distance). Metres, at noise 1. */
const CLEAR_MEAN = 0.02;
const CLEAR_SD = 0.03;

/** Real ranges also have an error that lasts, from reflections. Its deviation in metres, and its seconds. */
const MULTIPATH = { sd: 0.05, seconds: 0.8 };

/** Standard deviation in metres of a tag's or an anchor's own bias, from its antenna delay. */
export const ANTENNA_BIAS = 0.04;

/** The tag is on the backrest, so the athlete hides the anchors ahead: fully within 35 degrees, none past 65. */
const SHADOW_CORE = Math.cos((35 * Math.PI) / 180);
const SHADOW_EDGE = Math.cos((65 * Math.PI) / 180);

/** How often a path is blocked: in the athlete's shadow, and anywhere else, by other people. */
const BLOCKED_IN_SHADOW = 0.65;
const BLOCKED_ELSEWHERE = 0.04;

/** Seconds for which a path stays blocked or clear, on average. */
const BLOCKING_TIME = 0.25;

/** Metres that the way round a body adds: at least, and on average on top of that. */
const DETOUR = [0.08, 0.3] as const;

/** How often a range is a reflection, and the metres that this adds. */
const REFLECTED = 0.004;
const REFLECTION = [1, 5] as const;

/** How often a range gets no answer. */
const LOST = 0.02;

/** Mean seconds between a tag's silences, and how long they last. */
const BETWEEN_GAPS = 45;
const GAP = [0.3, 1.5] as const;

/** How often a range is grossly short, from a false first path, and the share of the distance that it then reads. */
const SHORT = 0.001;
const SHORT_READING = [0.3, 0.9] as const;

/** Metres by which the tag sinks for each m/s^2 that the athlete leans against. */
const LEANING = 0.015;

/** Seconds in which a tag whose height varies rises and sinks once. */
const RISE_PERIOD = 17;

/** Metres outside the lines from which a chair is off the court. */
const OFF_COURT = 1;

/** Whose tag, and what troubles it. */
export interface RadioOptions {
  readonly athlete: string;
  readonly tag: Point3;
  readonly area: Area;
  readonly noise: number;
  readonly faults: RadioFaults;
  readonly random: Random;
  /** For the short ranges, so that their share changes no other range. */
  readonly shortRandom: Random;
}

/** One athlete's UWB tag. */
export class Radio {
  readonly #options: RadioOptions;
  readonly #random: Random;
  readonly #bias: number;
  #gapStart = 0;
  #gapEnd = 0;
  #lastRange: number | undefined;

  constructor(options: RadioOptions) {
    this.#options = options;
    this.#random = options.random;
    this.#bias = options.random.normal(0, ANTENNA_BIAS);
  }

  /** The path to an anchor with the given bias: gives a range, or nothing when it is lost. */
  linkTo(anchor: Anchor, bias: number): (time: number, state: ChairState) => RangeSample | undefined {
    const { athlete, tag, area, noise, faults, random, shortRandom } = this.#options;
    const { shortShare = SHORT * Math.min(noise, 1), tagRise = 0, copyingAnchor, heardOffCourt } = faults;
    const reachesBench = heardOffCourt?.includes(anchor.id) ?? true;
    let [luck, luckUntil] = [0, 0];
    let [multipath, heardAt] = [0, -Infinity];
    return (time, { x, y, heading, lift, lean }) => {
      if (!reachesBench && distanceOutside(area, { x, y }) > OFF_COURT) return undefined;
      if (noise > 0 && (this.#isSilent(time) || random.chance(LOST))) return undefined;
      const cos = Math.cos(heading);
      const sin = Math.sin(heading);
      const dx = anchor.x - (x + tag.x * cos - tag.y * sin);
      const dy = anchor.y - (y + tag.x * sin + tag.y * cos);
      const level = dx * dx + dy * dy;
      const rise = tagRise * Math.sin((Math.PI * time) / RISE_PERIOD) ** 2 - noise * LEANING * Math.abs(lean);
      const distance = Math.sqrt(level + (anchor.z - tag.z - lift - rise) ** 2);

      if (time >= luckUntil) [luck, luckUntil] = [random.uniform(), time + random.exponential(BLOCKING_TIME)];
      const blocked = luck < chanceOfBlocking((dx * cos + dy * sin) / Math.sqrt(level), lift);
      const kept = Math.exp((heardAt - time) / MULTIPATH.seconds);
      [multipath, heardAt] = [
        random.normal(kept * multipath, MULTIPATH.sd * Math.sqrt(1 - kept * kept)),
        time,
      ];
      const error =
        this.#bias + bias + multipath + this.#pathError(distance) + (blocked ? this.#detour() : 0);
      const read = shortRandom.chance(shortShare)
        ? distance * shortRandom.uniform(...SHORT_READING)
        : distance + noise * error;
      if (anchor.id !== copyingAnchor) this.#lastRange = Math.max(1, Math.round(read * 1000)) / 1000;
      const range = this.#lastRange;
      return range === undefined ? undefined : { kind: 'range', time, athlete, anchor: anchor.id, range };
    };
  }

  #pathError(distance: number): number {
    const random = this.#random;
    const reflection = random.chance(REFLECTED) ? random.uniform(...REFLECTION) : 0;
    return random.normal(CLEAR_MEAN, CLEAR_SD) * Math.log(1 + distance) + reflection;
  }

  #detour(): number {
    return DETOUR[0] + this.#random.exponential(DETOUR[1]);
  }

  #isSilent(time: number): boolean {
    while (time >= this.#gapEnd) {
      this.#gapStart = this.#gapEnd + this.#random.exponential(BETWEEN_GAPS);
      this.#gapEnd = this.#gapStart + this.#random.uniform(...GAP);
    }
    return time >= this.#gapStart;
  }
}

/** `ahead` is the cosine of the anchor's bearing. A tag near the floor is half hidden from every side. */
function chanceOfBlocking(ahead: number, lift: number): number {
  const shadow = ahead > SHADOW_EDGE ? Math.min(1, (ahead - SHADOW_EDGE) / (SHADOW_CORE - SHADOW_EDGE)) : 0;
  return BLOCKED_ELSEWHERE + (BLOCKED_IN_SHADOW - BLOCKED_ELSEWHERE) * Math.max(shadow, -lift);
}
