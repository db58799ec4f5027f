/** What a test can make happen in a simulated match. Not public. Athletes are "4", "5", "6" and so on. */
import type { Point } from '../../model/setup.js';

/** How an athlete begins. What is left out is as the seed has it. */
export interface Start {
  readonly athlete: string;
  readonly x?: number;
  readonly y?: number;
  /** Radians. */
  readonly heading?: number;
  /** M/s, negative when reversing. Default 0. */
  readonly speed?: number;
  /** Seconds for which the athlete keeps this speed and heading, where there is room. Default 2. */
  readonly hold?: number;
}

interface Happening {
  readonly athlete: string;
  /** Seconds at which it begins. */
  readonly time: number;
  /** Seconds that it lasts. Each kind has a default: see `durationOf`. */
  readonly duration?: number;
}

/** The wheels lock while the chair slides on or, on a slow chair, spin without moving it. */
export interface Skid extends Happening {
  readonly kind: 'skid';
  readonly wheels: 'left' | 'right' | 'both';
}

/** The chair slides straight on to a stop, while both wheels are locked or turn backward. */
export interface HardStop extends Happening {
  readonly kind: 'hard-stop';
  /** M/s at which the wheels are pulled backward; 0 only locks them. Default 1. */
  readonly pull?: number;
  /** `gripping` makes the same stop without a skid, to compare with. Default `sliding`. */
  readonly wheels?: 'sliding' | 'gripping';
}

/** The athlete stands still, and then plays on. A rest at a spot off the court is a substitution. */
export interface Rest extends Happening {
  readonly kind: 'rest';
  /** Where to drive first, at 1.5 m/s and within the duration. Default: the athlete stops at once. */
  readonly at?: Point;
}

/** The chair slides sideways, which no gyro sees. */
export interface Shove extends Happening {
  readonly kind: 'shove';
  /** Metres to the chair's left; negative is to the right. Default: 0.6, toward the middle of the court. */
  readonly distance?: number;
}

/** The chair tips over and lies still with its tag low and its wheels spinning freely, and is then righted. */
export interface Fall extends Happening {
  readonly kind: 'fall';
  /** Radians by which it is turned when righted, unseen by the frame gyro. Default 2. */
  readonly turn?: number;
}

/** The chair is lifted, carried in a straight line and put down. */
export interface Carry extends Happening {
  readonly kind: 'carry';
  readonly to: { readonly x: number; readonly y: number; readonly heading: number };
  /** Default `still`. */
  readonly wheels?: 'still' | 'spinning';
}

export type Incident = Skid | HardStop | Rest | Shove | Fall | Carry;

/** Troubles of the radio that last for the whole match. */
export interface RadioFaults {
  /** The share of ranges that read metres short. Default 0.001. */
  readonly shortShare?: number;
  /** Metres by which each tag slowly rises above its stated height and sinks again. Default 0. */
  readonly tagRise?: number;
  /** The anchor whose every range is a copy of the tag's range before it, as one firmware's are. */
  readonly copyingAnchor?: string;
  /** The only anchors that a chair hears from more than a metre outside the lines. Default: all. */
  readonly heardOffCourt?: readonly string[];
}

export interface Script {
  readonly radio?: RadioFaults;
  readonly starts?: readonly Start[];
  /** One athlete's incidents should not overlap: a later one waits for the earlier to end. */
  readonly incidents?: readonly Incident[];
}

const DURATIONS = { skid: 0.6, 'hard-stop': 0.9, rest: 60, shove: 0.4, fall: 8, carry: 10 } as const;

/** Seconds that an incident lasts. */
export function durationOf(incident: Incident): number {
  return incident.duration ?? DURATIONS[incident.kind];
}
