import type { Point3 } from '../../../model/setup.js';
import { Linearisation } from '../../filter/linearisation.js';
import { ExtendedFilter } from '../../filter/extended-filter.js';
import type { Trail } from '../tracker.js';
import { NoiseLevel, Sensitivity } from './adaptive-noise.js';
import type { Channel } from './channels.js';
import { UwbErrorModel, type ErrorFit } from './error-model.js';
import { Link } from './link.js';
import type { MeasurementModel } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { NlosClassifier } from './nlos-classifier.js';
import { PARAMETERS } from './parameters.js';
import { MOTION_STATES, VX, VY, type StateLayout } from './state-layout.js';

/** The process noises of the motion. Each has a level that is learnt. */
export const NOISE = {
  along: 0,
  across: 1,
  turning: 2,
  wheelTurning: 3,
  thrust: 4,
  acceleration: 5,
  height: 6,
} as const;

/** The variance of a heading of which nothing is known. */
export const ANY_HEADING = 100;

/**
 * How the antenna is taken to move. A `chair` rolls along its heading. A `free` point goes any way, and no sensor on
 * the chair is used. `turning` is a free point whose heading and velocity the gyro turns.
 */
export type Mode = 'chair' | 'turning' | 'free';

const line = new Linearisation();

/** One explanation of all the data so far: a filter, what it has learnt of the noise, and how likely it is. */
export class Hypothesis {
  readonly layout: StateLayout;
  readonly tag: Point3;
  filter: ExtendedFilter;
  mode: Mode = 'free';
  /** The logarithm of its prior probability times its likelihood. */
  logWeight = 0;
  /** When it parted from another. */
  bornAt = -Infinity;
  /** Whether it may be on the wrong side of the line of the anchors that are heard. */
  eitherSide = false;
  trail: Trail | undefined;
  /** The id of its filter's last mark. */
  markId: number | undefined;
  /** Copies of itself from the last seconds, the oldest first, from which other explanations can be replayed. */
  checkpoints: readonly Hypothesis[] = [];
  /** The end of its last step, and when its calibration last drifted. */
  time = -Infinity;
  driftedAt = -Infinity;
  /** Metres travelled so far, roughly, and the antenna's velocity in the last step. */
  travelled = 0;
  vx = 0;
  vy = 0;
  /** M/s by which the speed at the end of the last step exceeded its mean. */
  speedLead = 0;
  /** The precision of the measurement of zero by which the range scale's prior has been narrowed. */
  scaleNarrowing = 0;
  /** The variance of the prior of the anchors' biases. */
  biasVariance = PARAMETERS.calibration.anchorBias.sd ** 2;
  /** The motion's states at which the ranges' slopes are taken. */
  linearisedAt = new Array<number>(MOTION_STATES).fill(Infinity);
  /** Whether that point is held still, because the antenna rests. */
  held = false;
  levels: NoiseLevel[];
  sensitivities: Sensitivity[];
  multipath = new NoiseLevel(PARAMETERS.noise.multipath);
  rangeErrors = new UwbErrorModel();
  fixErrors = new UwbErrorModel();
  nlos: NlosClassifier;
  /** By the channel's index. */
  links: (Link | undefined)[] = [];

  private constructor(
    parts: Pick<Hypothesis, 'layout' | 'tag' | 'filter' | 'levels' | 'sensitivities' | 'nlos'>,
  ) {
    this.layout = parts.layout;
    this.tag = parts.tag;
    this.filter = parts.filter;
    this.levels = parts.levels;
    this.sensitivities = parts.sensitivities;
    this.nlos = parts.nlos;
  }

  /** A hypothesis that knows nothing yet. */
  static create(layout: StateLayout, tag: Point3, anchors: number): Hypothesis {
    const { rolling, turning, wheelTurning, acceleration, height } = PARAMETERS.noise;
    const levels = [rolling, rolling, turning, wheelTurning, acceleration, acceleration, height].map(
      (prior) => new NoiseLevel(prior),
    );
    return new Hypothesis({
      layout,
      tag,
      filter: new ExtendedFilter().append([0, 0, 0, 0, 0, 0], [1, 1, height.level, ANY_HEADING, 1, 1]),
      levels,
      sensitivities: levels.map(() => new Sensitivity(0, MOTION_STATES)),
      nlos: NlosClassifier.forTag(tag, anchors),
    });
  }

  /** A copy that goes on by itself. It has no checkpoints. */
  clone(): Hypothesis {
    const copy = Object.assign(new Hypothesis(this), this);
    copy.filter = this.filter.clone();
    copy.checkpoints = [];
    copy.linearisedAt = this.linearisedAt.slice();
    copy.sensitivities = this.sensitivities.map((sensitivity) => sensitivity.clone());
    copy.links = this.links.map((link) => link?.clone());
    copy.warmStartFrom(this);
    return copy;
  }

  /** Takes over what another has learnt of the noise. */
  warmStartFrom(other: Hypothesis): void {
    this.levels = other.levels.map((level) => level.clone());
    this.multipath = other.multipath.clone();
    this.rangeErrors = other.rangeErrors.clone();
    this.fixErrors = other.fixErrors.clone();
    this.nlos = other.nlos.clone();
  }

  /** Noise levels are learnt only in motion. At rest nothing changes, which would leave the filter unready for a sprint. */
  get moving(): boolean {
    const { filter, vx, vy } = this;
    if (vx * vx + vy * vy < PARAMETERS.motion.moving ** 2) return false;
    if (this.mode === 'chair') return true;
    const xx = filter.covariance(VX, VX);
    const xy = filter.covariance(VX, VY);
    const yy = filter.covariance(VY, VY);
    return yy * vx * vx - 2 * xy * vx * vy + xx * vy * vy > xx * yy - xy * xy;
  }

  /** Gives the filter the states of the sensors that have been heard since it last moved. */
  grow(): void {
    const { added } = this.layout;
    if (MOTION_STATES + added.length === this.filter.n) return;
    const fresh = added.slice(this.filter.n - MOTION_STATES);
    this.filter.append(
      fresh.map(({ mean = 0 }) => mean),
      fresh.map(({ sd }) => sd * sd),
    );
  }

  /** The link of a channel whose states are at `slot`. If those were another anchor's, that one's bias is put aside. */
  linkTo({ index, bias }: Channel, slot: number): Link {
    const known = this.links[index];
    if (known?.slot === slot) return known;
    const { filter } = this;
    const link = (this.links[index] =
      known ??
      Object.assign(new Link(), {
        bias: bias.mean ?? 0,
        biasVariance: bias.sd ** 2,
        priorVariance: bias.sd ** 2,
      }));
    const holder = this.links.find((other) => other?.slot === slot);
    if (holder) {
      Object.assign(holder, {
        slot: -1,
        bias: filter.x[slot + 1],
        biasVariance: filter.covariance(slot + 1, slot + 1),
      });
      filter.reset(slot + 1, link.bias, link.biasVariance);
    }
    return Object.assign(link, { slot, time: -Infinity, sensitivity: new Sensitivity(slot, 1) });
  }

  /** Replaces one of the motion's states by a function of the state. */
  replace(state: number, mean: number, by: Linearisation): void {
    this.filter.replace(state, mean, by);
    for (const sensitivity of this.sensitivities) sensitivity.replace(state, by);
  }

  /** Adds `weight` times a learnt level, and any `known` amount, to the covariance of two states. */
  addNoise(noise: number, i: number, j: number, weight: number, known = 0): void {
    const amount = this.levels[noise]!.level * weight;
    this.filter.addNoise(i, j, amount + known);
    this.sensitivities[noise]!.addNoise(i, j, amount);
  }

  /** Call it when the motion's states change their meaning or start anew. */
  setMode(mode: Mode): void {
    this.mode = mode;
    this.held = false;
    for (const sensitivity of this.sensitivities) sensitivity.clear();
  }

  /** Takes in a measurement. Undefined if its model has no answer for this state. */
  update(model: MeasurementModel, input: MotionInput, learn: boolean): ErrorFit | undefined {
    const { filter, sensitivities } = this;
    const innovation = model.innovation(this, input, line.clear());
    if (Number.isNaN(innovation)) return undefined;
    const fit = model.weigh(this, innovation, filter.project(line), line);
    const learns = learn && this.moving;
    for (let i = 0; i < sensitivities.length; i++) {
      sensitivities[i]!.update(
        line,
        filter.cross,
        fit.score,
        fit.information,
        learns ? this.levels[i] : undefined,
      );
    }
    filter.update(line, fit.score, fit.information);
    return fit;
  }
}
