import { clamp } from '../../../model/units.js';

/** A stamp, and how far the time of its arrival is ahead of it. Both are seconds. */
interface Sighting {
  readonly stamp: number;
  readonly lead: number;
}

/** Seconds of which only the promptest message is kept. */
const BUCKET = 0.25;
/** A minute of buckets: long enough to find the drift to a few ppm, and short enough to follow a warming crystal. */
const MAX_BUCKETS = 240;
/** Seconds per second. An Arduino's ceramic resonator is off by up to 0.005, and an RC oscillator by 0.02. */
const MAX_DRIFT = 0.025;
/** Seconds of history before which a slope says more about the link than about the clock. */
const SHORTEST_SPAN = 1.5;

const slope = (from: Sighting, to: Sighting): number => (to.lead - from.lead) / (to.stamp - from.stamp);

function lowerHull(sightings: readonly Sighting[]): Sighting[] {
  const hull: Sighting[] = [];
  for (const next of sightings) {
    for (let [a, b] = hull.slice(-2); a && b && slope(a, b) >= slope(b, next); [a, b] = hull.slice(-2))
      hull.pop();
    hull.push(next);
  }
  return hull;
}

/**
 * The line from a device's stamps to our time. A message can be late but never early, so the line runs under all
 * sightings and as close to them as it can: it is the edge of their lower convex hull that spans their middle.
 */
export class Envelope {
  readonly #buckets: Sighting[];
  /** The line touches this sighting. */
  #touch: Sighting;
  #drift = 0;

  constructor(stamp: number, arrival: number) {
    this.#touch = { stamp, lead: arrival - stamp };
    this.#buckets = [this.#touch];
  }

  /** When a message with this stamp would have come had it been prompt. */
  timeOf(stamp: number): number {
    return stamp + this.#touch.lead + this.#drift * (stamp - this.#touch.stamp);
  }

  /** Learns from one message. */
  add(stamp: number, arrival: number): void {
    const sighting = { stamp, lead: arrival - stamp };
    if (arrival < this.timeOf(stamp)) this.#touch = sighting;
    const last = this.#buckets.at(-1) ?? sighting;
    const ahead = Math.floor(stamp / BUCKET) - Math.floor(last.stamp / BUCKET);
    if (ahead === 0 && sighting.lead < last.lead) this.#buckets.splice(-1, 1, sighting);
    if (ahead <= 0) return;
    this.#fitDrift();
    if (this.#buckets.push(sighting) > MAX_BUCKETS) this.#buckets.shift();
    const height = ({ stamp, lead }: Sighting): number => lead - this.#drift * (stamp - sighting.stamp);
    this.#touch = this.#buckets.reduce((lowest, next) => (height(next) < height(lowest) ? next : lowest));
  }

  #fitDrift(): void {
    const hull = lowerHull(this.#buckets);
    const middle = this.#buckets.reduce((sum, { stamp }) => sum + stamp, 0) / this.#buckets.length;
    const after = hull.findIndex(({ stamp }) => stamp > middle);
    const [first, from, to] = [hull[0], hull[after - 1], hull[after]];
    if (!first || !from || !to || 2 * (middle - first.stamp) < SHORTEST_SPAN) return;
    this.#drift = clamp(slope(from, to), -MAX_DRIFT, MAX_DRIFT);
  }
}
