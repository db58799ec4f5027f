/** How well a chair's wheel data fit its UWB fixes and each other. */
import { tagOf, type Athlete } from '../../model/setup.js';
import { clamp } from '../../model/units.js';
import { hubSpacing } from '../chair.js';
import { median } from '../statistics.js';
import { BIN, BINS, CHANNEL, type Signals } from './evidence.js';
import { RoundFix, rangesAt, type Layout } from './round-fix.js';
import type { Rates } from './wheel-signals.js';

/** Fixes that a stretch needs. */
const MIN_FIXES = 12;
/** Square metres of error in a vendor's fix. */
const VENDOR_VARIANCE = 0.15 ** 2;
/** What one stretch counts for, as half its number of independent errors: those of its fixes last about a second. */
const WEIGHT = { path: 3, turning: 1.5 };
/** The share of its own size by which a sound dead-reckoned path is off. */
const DRIFT = 0.03;
/** Three sound gyros disagree by this share of their signal, and by this many m/s at rest. */
const DISAGREEMENT = { share: 0.03, atRest: 0.03 };
/** M/s and rad/s that no chair keeps up for a bin. */
const TOP = { speed: 20, yawRate: 20 };
/**
 * Chairs go forward more, and faster, than backward. A stretch votes with its mean speed in m/s, up to `speed`. Each
 * vote more for backward has a cost, and all together have at most `most`.
 */
const BACKWARD = { speed: 2, cost: 3, most: 14 };

/** A chair has moved if its fixes spread over this many times their variance. */
const MOVING = 9;
/** The usual misfits of a sound chair stay below these: in variances of a fix, and as a share of the turning. */
const SOUND = { path: 0.95, turning: 0.075 };
/** The most that one stretch adds to the doubt, since it may be a skid. */
const SKID = 1;

/** An athlete's fixes in one window, about their centre. A missing one has no weight, and the weights sum to 1. */
export interface Stretch {
  readonly window: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly weights: Float64Array;
  /** Square metres: the error to expect in a fix, and how far the fixes lie from their centre. */
  readonly variance: number;
  readonly spread: number;
}

/** A signal and what multiplies it. */
export interface Source {
  readonly rates: Rates;
  readonly gain: number;
}

/** Everything that an athlete's dead reckoning rests on. */
export interface ChairModel {
  readonly athlete: Athlete;
  readonly sources: Readonly<
    Partial<Record<'frame' | 'left' | 'right' | 'speed' | 'yawRate', Source | undefined>>
  >;
  /** Seconds by which the wheel data are stamped later than the UWB data. */
  readonly delay: number;
  /** Whether the fixes are a mirror image of the court. */
  readonly mirrored: boolean;
}

/** How well a model fits. */
export interface ChairFit {
  /** The negative log-likelihood, up to a constant. */
  readonly cost: number;
  /** A quick test: above zero if it fits worse than a sound chair does, and the higher the worse. */
  readonly doubt: number;
  /** For each stretch with motion: the metres between path and fixes, and that as a share of the stretch's size. */
  readonly misfits: readonly number[];
  readonly shares: readonly number[];
  /** For each window with turning: the share of the signal by which wheels and frame gyro disagree. */
  readonly disagreements: readonly number[];
  /** Whether the chair seems to drive backward more than forward. */
  readonly backward: boolean;
}

/** The fixes of one athlete in one window, from ranges or else from a vendor. */
export function stretchOf(
  signals: Signals,
  athlete: number,
  window: number,
  layout: Layout,
): Stretch | undefined {
  const [x, y, weights] = [new Float64Array(BINS), new Float64Array(BINS), new Float64Array(BINS)];
  let [count, total, meanX, meanY, spread] = [0, 0, 0, 0, 0];
  for (let k = 0; k < BINS; k++) {
    const set = rangesAt(signals, athlete, k);
    const fix = set
      ? new RoundFix(set).solve(layout)
      : { x: signals[CHANNEL.x]?.[k] ?? NaN, y: signals[CHANNEL.y]?.[k] ?? NaN, variance: VENDOR_VARIANCE };
    if (!Number.isFinite(fix.x + fix.y + fix.variance)) continue;
    count++;
    total += weights[k] = 1 / fix.variance;
    meanX += (x[k] = fix.x) / fix.variance;
    meanY += (y[k] = fix.y) / fix.variance;
  }
  if (count < MIN_FIXES) return undefined;
  for (let k = 0; k < BINS; k++) {
    spread += (weights[k]! /= total) * ((x[k]! -= meanX / total) ** 2 + (y[k]! -= meanY / total) ** 2);
  }
  return { window, x, y, weights, variance: count / total, spread };
}

/** Scratch space: a window's signals, the heading in the middle of each bin, and the motion that they give. */
const [FRAME, LEFT, RIGHT, SPEED, COS, SIN] = Array.from({ length: 6 }, () => new Float64Array(BINS)) as [
  Float64Array,
  Float64Array,
  Float64Array,
  Float64Array,
  Float64Array,
  Float64Array,
];

function read(source: Source | undefined, window: number, delay: number, into: Float64Array): boolean {
  const values = source?.rates[window];
  if (!values) return false;
  for (let k = 0; k < BINS; k++) {
    const at = clamp(k + delay / BIN, 0, BINS - 1);
    const below = Math.min(Math.floor(at), BINS - 2);
    into[k] = source.gain * (values[below]! + (at - below) * (values[below + 1]! - values[below]!));
  }
  return true;
}

/** Puts a window's yaw rate in FRAME and its speed in SPEED, and says which of them the sensors give. */
function readMotion(
  { athlete: { chair }, sources, delay }: ChairModel,
  window: number,
): 'both' | 'yaw' | 'none' {
  if (read(sources.yawRate, window, delay, FRAME) && read(sources.speed, window, delay, SPEED)) return 'both';
  const frame = read(sources.frame, window, delay, FRAME);
  const left = chair !== undefined && read(sources.left, window, delay, LEFT);
  const right = chair !== undefined && read(sources.right, window, delay, RIGHT);
  if (!chair || +frame + +left + +right < 2) return frame ? 'yaw' : 'none';
  const [radius, spacing] = [chair.wheelRadius, hubSpacing(chair)];
  for (let k = 0; k < BINS; k++) {
    if (!frame) FRAME[k] = (radius * (RIGHT[k]! - LEFT[k]!)) / spacing;
    const turning = (FRAME[k]! * spacing) / 2;
    SPEED[k] =
      ((left ? radius * LEFT[k]! + turning : 0) + (right ? radius * RIGHT[k]! - turning : 0)) /
      (+left + +right);
  }
  return 'both';
}

/** With no wheel, the speed is the part of the fixes' motion along the one direction of the chair that has most of it. */
function speedFromFixes({ x, y, weights }: Stretch, side: number): void {
  let [cos2, sin2, forward] = [0, 0, 0];
  for (let k = 0; k < BINS; k++) {
    const [from, to] = [
      weights.findLastIndex((w, i) => w > 0 && i < k),
      weights.findIndex((w, i) => w > 0 && i > k),
    ];
    const [a, b] = [from < 0 ? k : from, to < 0 ? k : to];
    const perSecond = weights[a]! > 0 && weights[b]! > 0 ? 1 / ((b - a) * BIN) : 0;
    const [vx, vy] = [(x[b]! - x[a]!) * perSecond, side * (y[b]! - y[a]!) * perSecond];
    const along = (LEFT[k] = vx * COS[k]! + vy * SIN[k]!);
    const across = (RIGHT[k] = vy * COS[k]! - vx * SIN[k]!);
    cos2 += along * along - across * across;
    sin2 += 2 * along * across;
  }
  const angle = Math.atan2(sin2, cos2) / 2;
  for (let k = 0; k < BINS; k++)
    forward += SPEED[k] = LEFT[k]! * Math.cos(angle) + RIGHT[k]! * Math.sin(angle);
  for (let k = 0; forward < 0 && k < BINS; k++) SPEED[k] = -SPEED[k]!;
}

/** Square metres between the fixes and the antenna's dead-reckoned path, after the best turn and shift (Procrustes). */
function pathMisfit(model: ChairModel, stretch: Stretch, motion: 'both' | 'yaw'): number {
  const side = model.mirrored ? -1 : 1;
  const tag = tagOf(model.athlete);
  for (let k = 0, heading = 0; k < BINS; heading += FRAME[k++]! * BIN) {
    COS[k] = Math.cos(heading + (FRAME[k]! * BIN) / 2);
    SIN[k] = Math.sin(heading + (FRAME[k]! * BIN) / 2);
  }
  if (motion === 'yaw') speedFromFixes(stretch, side);
  let [x, y, meanX, meanY, square, along, across] = [0, 0, 0, 0, 0, 0, 0];
  for (let k = 0; k < BINS; k++) {
    const [cos, sin, step, weight] = [COS[k]!, SIN[k]!, SPEED[k]! * BIN, stretch.weights[k]!];
    const px = x + (step / 2 + tag.x) * cos - tag.y * sin;
    const py = y + (step / 2 + tag.x) * sin + tag.y * cos;
    x += step * cos;
    y += step * sin;
    meanX += weight * px;
    meanY += weight * py;
    square += weight * (px * px + py * py);
    along += weight * (px * stretch.x[k]! + py * side * stretch.y[k]!);
    across += weight * (px * side * stretch.y[k]! - py * stretch.x[k]!);
  }
  return Math.max(0, square - meanX ** 2 - meanY ** 2 + stretch.spread - 2 * Math.hypot(along, across));
}

/** How far the wheels' difference in speed is from what the frame's turning takes, and the size of both. In (m/s)^2. */
function turningMisfit(
  { athlete: { chair }, sources }: ChairModel,
  window: number,
): [misfit: number, size: number] | undefined {
  const hasAll =
    read(sources.frame, window, 0, FRAME) &&
    read(sources.left, window, 0, LEFT) &&
    read(sources.right, window, 0, RIGHT);
  if (!chair || !hasAll) return undefined;
  const spacing = hubSpacing(chair);
  let [misfit, size] = [0, 0];
  for (let k = 0; k < BINS; k++) {
    const [byWheels, byFrame] = [chair.wheelRadius * (RIGHT[k]! - LEFT[k]!), spacing * FRAME[k]!];
    const isPossible =
      Math.abs(FRAME[k]!) < TOP.yawRate && Math.abs(chair.wheelRadius * LEFT[k]!) < TOP.speed;
    misfit += (isPossible ? (byWheels - byFrame) ** 2 : byWheels ** 2 + byFrame ** 2) / BINS;
    size += (byWheels ** 2 + byFrame ** 2) / BINS;
  }
  return [misfit, size];
}

/**
 * Each stretch has a noise level of its own, so its cost is the logarithm of its misfit, and a skid weighs little.
 * Costs are counted from that of wheel data that explain nothing, which is also the cost of having none.
 */
export function fitChair(
  model: ChairModel,
  stretches: readonly Stretch[],
  windows: readonly number[],
): ChairFit {
  const [misfits, shares, disagreements]: [number[], number[], number[]] = [[], [], []];
  const moving = new Set<number>();
  let [cost, excess, backward] = [0, 0, 0];
  for (const stretch of stretches) {
    const motion = readMotion(model, stretch.window);
    if (motion === 'none') continue;
    const { spread, variance } = stretch;
    const misfit = pathMisfit(model, stretch, motion);
    const floor = variance / 2 + DRIFT ** 2 * spread;
    cost += WEIGHT.path * Math.log((misfit + floor) / (spread + floor));
    if (Math.max(spread, misfit) < MOVING * variance) continue;
    if (spread >= MOVING * variance) moving.add(stretch.window);
    excess += Math.min(SKID, Math.log((misfit + floor) / (SOUND.path * variance + floor)));
    misfits.push(Math.sqrt(misfit));
    shares.push(Math.sqrt(Math.max(0, misfit - variance) / spread));
    if (!model.sources.speed)
      backward -= clamp(SPEED.reduce((a, b) => a + b) / BINS, -BACKWARD.speed, BACKWARD.speed);
  }
  const { frame, left, right } = model.sources;
  const gain = Math.max(1, Math.min(...[frame, left, right].map((each) => Math.abs(each?.gain ?? 1))));
  for (const window of windows) {
    // A factor on all three gyros also multiplies a parked chair's jitter, and that must not pass for motion.
    const atRest = DISAGREEMENT.atRest * (moving.has(window) ? 1 : gain);
    const [misfit, size] = turningMisfit(model, window) ?? [0, 0];
    const floor = atRest ** 2 + DISAGREEMENT.share ** 2 * size;
    cost += WEIGHT.turning * Math.log((misfit + floor) / (size + floor));

    if (size > 50 * atRest ** 2) disagreements.push(Math.sqrt(misfit / size));
  }
  const reversing = clamp(BACKWARD.cost * backward, 0, BACKWARD.most);
  return {
    cost: cost + reversing,
    doubt: Math.max(
      excess,
      backward,
      disagreements.length * (median(disagreements) / SOUND.turning - 1) || -Infinity,
    ),
    misfits,
    shares,
    disagreements,
    backward: backward > 0,
  };
}
