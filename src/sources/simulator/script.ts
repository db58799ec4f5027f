/** What a test can make happen in a simulated match. Not public. Athletes are "4", "5", "6" and so on. */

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

export type Incident = Skid | Shove | Fall | Carry;

export interface Script {
  readonly starts?: readonly Start[];
  /** One athlete's incidents should not overlap: a later one waits for the earlier to end. */
  readonly incidents?: readonly Incident[];
}

const DURATIONS = { skid: 0.6, shove: 0.4, fall: 8, carry: 10 } as const;

/** Seconds that an incident lasts. */
export function durationOf(incident: Incident): number {
  return incident.duration ?? DURATIONS[incident.kind];
}
