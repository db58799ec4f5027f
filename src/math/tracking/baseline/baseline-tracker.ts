import type { PoseStatus } from '../../../model/pose.js';
import type { OdometrySample, PositionSample, Reading } from '../../../model/samples.js';
import { tagOf, type Athlete, type Point } from '../../../model/setup.js';
import { rtsFrom } from '../../filter/rts.js';
import {
  DROP_AFTER_SECONDS,
  MAX_BLIND_SECONDS,
  hasDiverged,
  type Estimate,
  type Mark,
  type Tracker,
} from '../tracker.js';
import { ChairFilter, PointFilter, type BaselineFilter } from './filters.js';
import { HeadingFit } from './heading-fit.js';
import { X, Y } from './models.js';

/** Seconds without odometry after which the heading is given up. */
const WHEELS_SECONDS = 0.7;
/** Seconds in one prediction, at most. */
const MAX_STEP = 0.2;
/** So many fixes in a row, each so many deviations off, mean that the track is lost. */
const LOST = { fixes: 8, deviations: 5 };

/**
 * The baseline method: a UKF on fixes and odometry, each taken at its own time. Until the heading has been found,
 * and whenever there is no odometry, it follows the fixes as a point.
 */
export class BaselineTracker implements Tracker {
  readonly #athlete: string;
  readonly #tag: Point;
  #filter: BaselineFilter | undefined;
  #fit: HeadingFit;
  #odometry: OdometrySample | undefined;
  #time = -Infinity;
  #fixedAt = -Infinity;
  #source: 'ranges' | 'positions' = 'positions';
  #strays = 0;
  #marks = 0;

  constructor(athlete: Athlete) {
    this.#athlete = athlete.id;
    this.#tag = tagOf(athlete);
    this.#fit = new HeadingFit(this.#tag);
  }

  get repairs(): number {
    return this.#filter?.repairs ?? 0;
  }

  observe(reading: Reading): void {
    if (reading.kind === 'odometry') this.#takeOdometry(reading);
    else if (reading.kind === 'position') this.#takeFix(reading);
  }

  estimate(time: number): Estimate | undefined {
    const filter = this.#advance(time);
    if (!filter) return undefined;
    const status = this.#status(time);
    const label = status && { time, athlete: this.#athlete, status };
    const numbers = filter.mark();
    const id = ++this.#marks;
    const mark: Mark = {
      time,
      id,
      follows: numbers.length > 0 ? id - 1 : undefined,
      numbers,
      pose: (state, stage) => label && filter.pose(label, state, stage),
    };
    return { kind: 'estimate', time, trail: { mark }, smooth: rtsFrom(filter.snapshot()) };
  }

  #status(time: number): PoseStatus | undefined {
    const fixed = time - this.#fixedAt <= MAX_BLIND_SECONDS;
    if (this.#filter instanceof ChairFilter) return fixed ? `${this.#source}+wheels` : 'wheels';
    return fixed ? this.#source : undefined;
  }

  #hasWheels(time: number): boolean {
    return time - (this.#odometry?.time ?? -Infinity) <= WHEELS_SECONDS;
  }

  #drop(): void {
    this.#filter = undefined;
    this.#fit = new HeadingFit(this.#tag);
    this.#strays = 0;
  }

  #advance(time: number): BaselineFilter | undefined {
    const filter = this.#filter;
    if (!filter) return undefined;
    const fed =
      filter instanceof ChairFilter ? this.#hasWheels(time) : time - this.#fixedAt <= DROP_AFTER_SECONDS;
    if (!fed || hasDiverged(filter.covariance(X, X), filter.covariance(Y, Y))) {
      this.#drop();
      return undefined;
    }
    const span = time - this.#time;
    const steps = Math.ceil(span / MAX_STEP);
    for (let i = 0; i < steps; i++) filter.advance(span / steps);
    this.#time = Math.max(time, this.#time);
    return filter;
  }

  #takeOdometry(sample: OdometrySample): void {
    const filter = this.#advance(sample.time);
    if (!this.#hasWheels(sample.time)) this.#fit = new HeadingFit(this.#tag);
    this.#odometry = sample;
    if (filter instanceof ChairFilter) filter.takeOdometry(sample);
    else this.#fit.addOdometry(sample);
  }

  #takeFix(fix: PositionSample): void {
    const { time } = fix;
    const off = this.#advance(time)?.takeFix(fix) ?? 0;
    this.#strays = off > LOST.deviations ? this.#strays + 1 : 0;
    if (this.#strays >= LOST.fixes) this.#drop();
    this.#fixedAt = this.#time = time;
    this.#source = fix.anchors === undefined ? 'positions' : 'ranges';
    this.#filter ??= new PointFilter(this.#tag, fix);
    if (this.#filter instanceof ChairFilter || !this.#odometry || !this.#hasWheels(time)) return;
    const found = this.#fit.addFix(time, fix);
    if (!found) return;
    const chair = new ChairFilter(this.#tag, found, found.sdHeading);
    chair.takeOdometry(this.#odometry);
    this.#filter = chair;
  }
}
