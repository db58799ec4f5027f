import type { GyroSensor } from '../../../model/samples.js';
import { toRadians } from '../../../model/units.js';
import type { SelfTuningFilter } from '../../filter/self-tuning-filter.js';
import { ANCHOR_BIAS_SD, ANY_SCALE_SD, RadioPriors } from './radio-priors.js';
import * as S from './state.js';

/** A quantity that is nearly constant: its mean and deviation before any data, and how far it wanders in an hour. */
interface Prior {
  readonly index: number;
  readonly mean?: number;
  readonly sd: number;
  readonly hourly: number;
}

const MOTION: readonly Prior[] = [
  { index: S.GYRO_BIAS, sd: toRadians(1), hourly: toRadians(0.1) },
  { index: S.GYRO_SCALE, sd: 0.02, hourly: 0.003 },
  { index: S.VEER, sd: 1e-4, hourly: 1e-4 },
  { index: S.WHEEL_SCALE, sd: 0.03, hourly: 0.01 },
  { index: S.WHEEL_BIAS, sd: 0.01, hourly: 0.002 },
  { index: S.SWING, sd: 0.015, hourly: 0.003 },
  { index: S.LEAD, sd: 0.05, hourly: 0.03 },
];

const RADIO: readonly Prior[] = [
  { index: S.RANGE_SCALE, sd: ANY_SCALE_SD, hourly: 0.001 },
  { index: S.FADING, mean: 0.05, sd: 0.015, hourly: 0.002 },
  { index: S.COMMON_BIAS, sd: 0.25, hourly: 0.03 },
];

/** What the priors gain in deviation for wheel data that are less well calibrated than those of three gyros. */
const ALLOWANCES = new Map<string, readonly (readonly [number, number])[]>([
  [
    'ready-made',
    [
      [S.GYRO_SCALE, 0.05],
      [S.VEER, 0.01],
      [S.LEAD, 0.15],
    ],
  ],
  [
    'left,right',
    [
      [S.GYRO_SCALE, 0.15],
      [S.VEER, 0.05],
    ],
  ],
  ['frame,left', [[S.SWING, 0.04]]],
  ['frame,right', [[S.SWING, 0.04]]],
]);

/** Seconds between the times at which the states wander. In between they are constant, which the smoother gets free. */
const DRIFT_INTERVAL = 2;
/** Copies of the calibration that are kept, one from each drift. The oldest is from before any trouble began. */
const CHECKPOINTS = 3;

/** Looks after the calibration's part of the state: its priors and its drift. */
export class SlowStates {
  readonly #filter: SelfTuningFilter;
  readonly #priors: readonly Prior[];
  readonly #radio: RadioPriors;
  readonly #allowedFor = new Set<string>();
  #sensors: readonly GyroSensor[] | undefined | null = null;
  #driftedAt: number | undefined;
  readonly #checkpoints: (() => void)[] = [];

  /** `extent` is the size of the venue in metres. */
  constructor(filter: SelfTuningFilter, slots: number, extent: number) {
    const biases = Array.from({ length: slots }, (_, slot) => ({
      index: S.biasOf(slot),
      sd: ANCHOR_BIAS_SD,
      hourly: 0.03,
    }));
    this.#filter = filter;
    this.#priors = [...MOTION, ...RADIO, ...biases];
    this.#radio = new RadioPriors(filter, slots, extent);
    for (const { index, mean = 0, sd } of this.#priors) filter.reset(index, mean, sd * sd);
  }

  /**
   * Starts from what an earlier pass over the same data found, for the states that enter nonlinearly or may be far
   * from their prior. The deviations stay wide, so that the data are not counted twice.
   */
  adopt(other: SlowStates): void {
    for (const { index } of MOTION) this.#filter.x[index] = other.#filter.x[index]!;
    this.#radio.adopt(other.#radio);
  }

  /** Call it with the source of the wheel data at each step. Three gyros calibrate the other combinations. */
  allowFor(sensors: readonly GyroSensor[] | undefined): void {
    if (sensors === this.#sensors) return;
    this.#sensors = sensors;
    const kind = sensors?.join() ?? 'ready-made';
    if (this.#allowedFor.has(kind) || this.#allowedFor.has('frame,left,right')) return;
    this.#allowedFor.add(kind);
    for (const [index, sd] of ALLOWANCES.get(kind) ?? []) this.#filter.addNoise(index, index, sd * sd);
  }

  /** Unlearns what the last seconds taught, because the track was wrong in them. */
  rollBack(): void {
    this.#checkpoints.splice(1);
    this.#checkpoints[0]?.();
  }

  drift(time: number): void {
    const seconds = time - (this.#driftedAt ??= time);
    if (seconds < DRIFT_INTERVAL) return;
    this.#driftedAt = time;
    const hours = Math.min(1, seconds / 3600);
    for (const { index, hourly } of this.#priors)
      this.#filter.addNoise(index, index, hourly * hourly * hours);
    this.#radio.review();
    if (this.#filter.learning && this.#checkpoints.push(this.#checkpoint()) > CHECKPOINTS)
      this.#checkpoints.shift();
  }

  /** Returns the function that puts the calibration back to what it is now. */
  #checkpoint(): () => void {
    const filter = this.#filter;
    const { mean, covariance } = filter.snapshot();
    const restorers = [filter.saveLevels(), this.#radio.save()];
    const states = this.#priors.map(({ index }) => index);
    return () => {
      for (const restore of restorers) restore();
      for (const i of states) filter.reset(i, mean[i]!, covariance[i * filter.n + i]!);
      for (const i of states)
        for (const j of states) if (j < i) filter.addNoise(i, j, covariance[i * filter.n + j]!);
    };
  }
}
