/** A stamp, and how far the time of its arrival is ahead of it. Both are seconds. */
interface ArrivalSample {
  readonly stamp: number;
  readonly lead: number;
}

/** Seconds of which only the promptest message is kept. */
const BUCKET = 0.25;
/** A minute of buckets: long enough to tell drift from jitter, and short enough to follow a warming crystal. */
const MAX_BUCKETS = 240;
/** Seconds per second. An Arduino's ceramic resonator is off by up to 0.005, and an RC oscillator by 0.02. */
const MAX_DRIFT = 0.025;
/** Seconds of history before which a slope says more about the link than about the clock. */
const SHORTEST_SPAN = 1.5;
/** Standard errors at which a slope is half believed. With fewer, jittery links gave larger errors in simulation. */
const DOUBT = 12;

const slope = (from: ArrivalSample, to: ArrivalSample): number =>
  (to.lead - from.lead) / (to.stamp - from.stamp);

const bendsDown = (a: ArrivalSample | undefined, b: ArrivalSample | undefined, c: ArrivalSample): boolean =>
  a !== undefined && b !== undefined && slope(a, b) >= slope(b, c);

function lowerHull(samples: readonly ArrivalSample[]): ArrivalSample[] {
  const hull: ArrivalSample[] = [];
  for (const next of samples) {
    while (bendsDown(hull.at(-2), hull.at(-1), next)) hull.pop();
    hull.push(next);
  }
  return hull;
}

const heightAbove = (point: ArrivalSample, drift: number, { stamp, lead }: ArrivalSample): number =>
  lead - point.lead - drift * (stamp - point.stamp);

/** The slope of the hull's middle edge, shrunk towards zero by as much as the link's jitter could have made of it. */
function driftOf(samples: readonly ArrivalSample[]): number | undefined {
  const mean = (of: (sample: ArrivalSample) => number): number =>
    samples.reduce((sum, sample) => sum + of(sample), 0) / samples.length;
  const hull = lowerHull(samples);
  const middle = mean(({ stamp }) => stamp);
  const after = hull.findIndex(({ stamp }) => stamp > middle);
  const [first, from, to] = [hull[0], hull[after - 1], hull[after]];
  if (!first || !from || !to) return undefined;
  const [drift, span] = [slope(from, to), 2 * (middle - first.stamp)];
  // A steeper edge is a backlog that builds or drains.
  if (span < SHORTEST_SPAN || Math.abs(drift) > MAX_DRIFT) return undefined;
  const jitter = mean((sample) => heightAbove(from, drift, sample));
  const doubt = (DOUBT * jitter) / (span * Math.sqrt(samples.length));
  return drift === 0 ? 0 : drift / (1 + (doubt / drift) ** 2);
}

/**
 * The line from a device's stamps to our time. A message can be late but never early, so the line runs under all
 * samples and as close to them as it can: it is the edge of their lower convex hull that spans their middle.
 */
export class LowerHullClockFit {
  readonly #buckets: ArrivalSample[];
  /** The line touches this sample. */
  #touch: ArrivalSample;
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
    const sample = { stamp, lead: arrival - stamp };
    if (arrival < this.timeOf(stamp)) this.#touch = sample;
    const last = this.#buckets.at(-1) ?? sample;
    const ahead = Math.floor(stamp / BUCKET) - Math.floor(last.stamp / BUCKET);
    if (ahead === 0 && sample.lead < last.lead) this.#buckets.splice(-1, 1, sample);
    if (ahead <= 0) return;
    this.#drift = driftOf(this.#buckets) ?? this.#drift;
    if (this.#buckets.push(sample) > MAX_BUCKETS) this.#buckets.shift();
    const height = (next: ArrivalSample): number => heightAbove(sample, this.#drift, next);
    this.#touch = this.#buckets.reduce((lowest, next) => (height(next) < height(lowest) ? next : lowest));
  }
}
