/** All tracks, anchors and calibrations in one robust least-squares problem. */
import { transformPlace, type RigidTransform } from '../../rigid-fit.js';
import { mean, sum } from '../../statistics.js';
import { BorderedBand } from './bordered-band.js';
import type { Drive, Placement } from './drives.js';
import { addOdometry, addRanges } from './factors.js';
import type { Layout, SurveyProblem } from './place-anchors.js';
import { RangeMixture } from './range-mixture.js';
import {
  ANCHOR_BIAS,
  CHAIR_PRIORS,
  CHAIR_SIZE,
  HEADING,
  LOG_RANGE_BIAS,
  NODE_SIZE,
  PRIORS,
  RANGE_BIAS,
  RANGE_SCALE,
  SPEED_SCALE,
  X,
  Y,
  anchorAt,
  pointAt,
  poseAt,
  type Chain,
} from './unknowns.js';

/** Deviations past which a step of odometry is more likely a skid. The limit starts wide, and shrinks each iteration. */
const SKID = { first: 100, shrink: 0.6, last: 2.5 };

/** The weight of what must hold exactly. */
const EXACT = 1e8;

/** How a graph is solved. */
export interface SolveOptions {
  /** The standard deviation of the range scale before any data. */
  readonly rangeScale: number;
  /** Anchors that stay where they are given. Without any, the layout keeps its centre and its direction. */
  readonly fixed?: Layout;
  /** Metres. It ends when no anchor moves more in an iteration. */
  readonly precision: number;
}

const MOST_ITERATIONS = 60;

/** Range-only SLAM by iteratively reweighted Gauss-Newton. */
export class PoseGraph {
  /** The mean log-likelihood of a range with its share of the odometry, for comparing two fits of the same data. */
  fit = -Infinity;
  /** For each anchor, the share of its ranges that are outliers. */
  outlierShares: number[] = [];
  readonly #placed: boolean[];
  readonly #chains: Chain[] = [];
  readonly #values: Float64Array;
  readonly #equations: BorderedBand;
  readonly #mixture: RangeMixture;
  #skidLimit = SKID.first;

  /** A drive without a track is left out, and so are the ranges to an anchor without a place. */
  constructor(
    { drives, tolerance }: SurveyProblem,
    layout: Layout,
    tracks: readonly (Placement[] | undefined)[],
  ) {
    const athletes = [...new Set(drives.map(({ athlete }) => athlete))];
    const firstChair = anchorAt(layout.length);
    const shared = firstChair + CHAIR_SIZE * athletes.length;
    const poses: number[] = [];
    drives.forEach((drive, k) => {
      const chair = firstChair + CHAIR_SIZE * athletes.indexOf(drive.athlete);
      if (tracks[k]) this.#chains.push({ drive, chair, start: shared + poses.length });
      for (const { x, y, heading } of tracks[k] ?? []) poses.push(x, y, heading);
    });
    this.#values = new Float64Array(shared + poses.length);
    this.#values.set(poses, shared);
    this.#placed = layout.map(() => false);
    this.place(layout);
    this.#equations = new BorderedBand(shared, poses.length, 2 * NODE_SIZE);
    this.#mixture = new RangeMixture(tolerance);
  }

  get layout(): Layout {
    return this.#placed.map((placed, k) => (placed ? pointAt(this.#values, anchorAt(k)) : undefined));
  }

  /** The drives that take part, with a pose for each node. */
  get tracks(): { drive: Drive; track: Placement[] }[] {
    return this.#chains.map(({ drive, start }) => ({
      drive,
      track: drive.nodes.map((_, k) => poseAt(this.#values, start + NODE_SIZE * k)),
    }));
  }

  /** A range reads `(1 + scale) * distance + bias`. `wheels` is the mean share by which the odometry was stretched. */
  get calibration(): { bias: number; scale: number; scaleSd: number; wheels: number } {
    const values = this.#values;
    const wheels = mean(this.#chains.map(({ chair }) => values[chair + SPEED_SCALE]!));
    return {
      bias: values[RANGE_BIAS]!,
      scale: values[RANGE_SCALE]!,
      scaleSd: Math.sqrt(this.#equations.variance(RANGE_SCALE)),
      wheels,
    };
  }

  /** The standard error of an anchor's place in metres, after `solve`. */
  sdOf(anchor: number): number {
    return Math.sqrt(
      this.#equations.variance(anchorAt(anchor) + X) + this.#equations.variance(anchorAt(anchor) + Y),
    );
  }

  /** Moves the anchors that have a place in the layout. */
  place(layout: Layout): void {
    layout.forEach((point, k) => {
      if (!point) return;
      this.#placed[k] = true;
      this.#values.set([point.x, point.y], anchorAt(k));
    });
  }

  /** Moves everything into another frame. */
  transform(by: RigidTransform): void {
    this.place(this.layout.map((point) => point && transformPlace(point, by)));
    for (let at = this.#chains[0]?.start ?? Infinity; at < this.#values.length; at += NODE_SIZE) {
      const { x, y } = transformPlace(pointAt(this.#values, at), by);
      this.#values.set([x, y, this.#values[at + HEADING]! + by.rotation], at);
    }
  }

  /** Yields `progress` after each iteration. Returns false if the equations have no solution. */
  *solve(options: SolveOptions, progress: number): Generator<number, boolean> {
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.#equations.clear();
      this.#addPriors(options);
      this.#addMeasurements();
      const change = this.#equations.solve();
      if (!change?.every(Number.isFinite)) return false;
      change.forEach((step, i) => (this.#values[i]! += step));
      this.#mixture.learn();
      const moves = this.#placed.map((_, k) =>
        Math.hypot(change[anchorAt(k) + X]!, change[anchorAt(k) + Y]!),
      );
      if (this.#skidLimit === SKID.last && Math.max(...moves) < options.precision) break;
      this.#skidLimit = Math.max(SKID.last, this.#skidLimit * SKID.shrink);
      yield progress;
    }
    return true;
  }

  #addPriors({ rangeScale, fixed }: SolveOptions): void {
    const expect = (at: number, sd: number, value = 0): void =>
      this.#equations.add([at, 1], value - this.#values[at]!, sd ** -2);
    expect(RANGE_BIAS, PRIORS.rangeBias);
    expect(LOG_RANGE_BIAS, PRIORS.logRangeBias);
    expect(RANGE_SCALE, rangeScale);
    for (const [chair, { fromGyros }] of new Map(this.#chains.map((chain) => [chain.chair, chain.drive]))) {
      [fromGyros ? PRIORS.wheelRadius : PRIORS.odometry, ...CHAIR_PRIORS].forEach((sd, k) =>
        expect(chair + k, sd),
      );
    }
    const anchors = this.layout.flatMap((point, k) =>
      point ? [{ ...point, at: anchorAt(k), given: fixed?.[k] }] : [],
    );
    for (const { at, given } of anchors) {
      expect(at + ANCHOR_BIAS, PRIORS.anchorBias);
      if (!given) continue;
      expect(at + X, EXACT ** -0.5, given.x);
      expect(at + Y, EXACT ** -0.5, given.y);
    }
    if (fixed) return;
    // The inner constraints of a free network: the anchors as a whole neither shift nor turn.
    const [cx, cy] = [mean(anchors.map(({ x }) => x)), mean(anchors.map(({ y }) => y))];
    for (const axis of [X, Y])
      this.#equations.add(
        anchors.flatMap(({ at }) => [at + axis, 1]),
        0,
        1e4,
      );
    this.#equations.add(
      anchors.flatMap(({ at, x, y }) => [at + X, cy - y, at + Y, x - cx]),
      0,
      1e4,
    );
  }

  #addMeasurements(): void {
    const tallies = this.#placed.map((placed) => (placed ? { ranges: 0, outliers: 0 } : undefined));
    let total = 0;
    for (const chain of this.#chains) {
      total += addOdometry(this.#equations, this.#values, chain, this.#skidLimit);
      total += addRanges(this.#equations, this.#values, chain, this.#mixture, tallies);
    }
    this.fit = total / sum(tallies.map((tally) => tally?.ranges ?? 0));
    this.outlierShares = tallies.map((tally) => (tally ? tally.outliers / tally.ranges : NaN));
  }
}
