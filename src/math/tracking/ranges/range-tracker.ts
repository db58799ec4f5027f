import { playingArea } from '../../../model/area.js';
import type { Calibration } from '../../../model/calibration.js';
import { TIME_TOLERANCE } from '../../../model/grid.js';
import type { PoseStatus } from '../../../model/pose.js';
import type { OdometrySample, PositionSample, RangeSample, Reading } from '../../../model/samples.js';
import { tagOf, type Athlete, type Point, type Venue } from '../../../model/setup.js';
import { clamp } from '../../../model/units.js';
import { SelfTuningFilter } from '../../filter/self-tuning-filter.js';
import { Alarms } from './alarms.js';
import { Antenna } from './antenna-models.js';
import { ChairMotion } from './chair-motion.js';
import { Multipath } from './multipath.js';
import { Ranging } from './ranging.js';
import { ChairReadout } from './readout.js';
import { SlowStates } from './slow-states.js';
import * as S from './state.js';
import {
  DROP_AFTER_SECONDS,
  MAX_BLIND_SECONDS,
  isHopeless,
  type Estimate,
  type Tracker,
} from '../tracker.js';
import { VendorFixes } from './vendor-fixes.js';
import { Watchdog } from './watchdog.js';

/** Seconds after which wheel data are taken in even without a range. One arc describes so short a path well. */
const STEP = 0.06;
/** Metres of deviation with which a track starts from a vendor's fix, and of error from which it starts anew. */
const FIX_START_SD = 0.5;
const FIX_RESTART = 1.5;

/** The default method: a UKF that takes each range at its own time, calibrates itself and is never lost for good. */
export class RangeTracker implements Tracker {
  readonly #athlete: string;
  readonly #filter: SelfTuningFilter;
  readonly #slow: SlowStates;
  readonly #motion: ChairMotion;
  readonly #ranging: Ranging;
  readonly #fixes: VendorFixes;
  readonly #watchdog: Watchdog;
  readonly #alarms = new Alarms();
  #tracking = false;
  #time = -Infinity;
  #uwbAt = -Infinity;
  #wheelsAt = -Infinity;

  /** With an `earlier` tracker that has seen the same readings, it starts with what that one learnt. */
  constructor(venue: Venue, athlete: Athlete, earlier?: RangeTracker) {
    // A vendor's fixes borrow two slots, whatever the number of anchors.
    const slots = clamp(venue.anchors.length, 2, S.MAX_SLOTS);
    const filled = (value: number): number[] => new Array<number>(S.stateSize(slots)).fill(value);
    const area = playingArea(venue);
    const filter = new SelfTuningFilter(filled(0), filled(1));
    const motion = new ChairMotion(filter);
    const parts = {
      filter,
      motion,
      antenna: new Antenna(tagOf(athlete), motion),
      multipath: new Multipath(filter, slots),
    };
    this.#athlete = athlete.id;
    this.#filter = filter;
    this.#motion = motion;
    this.#slow = new SlowStates(filter, slots, Math.hypot(area.maxX - area.minX, area.maxY - area.minY));
    this.#ranging = new Ranging(venue.anchors, parts);
    this.#fixes = new VendorFixes(parts);
    this.#watchdog = new Watchdog(this.#ranging, parts, area);
    if (!earlier) return;
    filter.adopt(earlier.#filter);
    this.#slow.adopt(earlier.#slow);
    this.#ranging.adopt(earlier.#ranging);
    this.#fixes.adopt(earlier.#fixes);
    motion.wheels.delay = earlier.#motion.wheels.delay;
  }

  get repairs(): number {
    return this.#filter.repairs;
  }

  observe(reading: Reading): void {
    const { time } = reading;
    if (reading.kind === 'odometry') {
      if (time - this.#time > STEP) this.#advance(time, reading);
      else this.#motion.wheels.add(reading);
      this.#wheelsAt = time;
    } else if (reading.kind === 'range') {
      this.#takeRange(reading);
    } else if (reading.kind === 'position') {
      this.#takeFix(reading);
    } else if (reading.kind === 'gyro' && reading.sensor === 'frame') {
      this.#motion.wheels.addYawRate(time, reading.rate);
    }
  }

  estimate(time: number): Estimate | undefined {
    this.#advance(time);
    if (!this.#tracking) return undefined;
    const readout = new ChairReadout(time, this.#athlete, this.#status(time), this.#motion);
    return { kind: 'estimate', time, link: this.#filter.mark(), state: this.#filter.snapshot(), readout };
  }

  calibration(): Calibration {
    const { x } = this.#filter;
    const anchors = this.#ranging.calibration();
    const radio = anchors.length > 0 && {
      rangeScale: 1 + x[S.RANGE_SCALE]!,
      rangeNoise: this.#ranging.noise,
    };
    const wheels = Math.min(this.#wheelsAt, this.#time) > -Infinity && {
      gyroBias: x[S.GYRO_BIAS],
      wheelScale: 1 + x[S.WHEEL_SCALE]!,
      wheelLead: x[S.LEAD],
    };
    return { athlete: this.#athlete, anchors, ...radio, ...wheels };
  }

  #status(time: number): PoseStatus | undefined {
    const { rolling } = this.#motion.wheels;
    if (!rolling && time - this.#uwbAt > MAX_BLIND_SECONDS) return undefined;
    const anchors = this.#ranging.heard(time).length;
    if (anchors >= 3) return rolling ? 'ranges+wheels' : 'ranges';
    if (this.#fixes.cadence.isHeard(time)) return rolling ? 'positions+wheels' : 'positions';
    if (anchors === 2) return rolling ? 'two-anchors+wheels' : 'two-anchors';
    return rolling ? 'wheels' : 'predicted';
  }

  /** Moves the filter on to a time, with the odometry of that time if it has just come. */
  #advance(time: number, odometry?: OdometrySample): void {
    const filter = this.#filter;
    const silence = time - Math.max(this.#uwbAt, this.#wheelsAt);
    if (
      silence > DROP_AFTER_SECONDS ||
      isHopeless(filter.covariance(S.X, S.X), filter.covariance(S.Y, S.Y))
    ) {
      this.#tracking = false;
    }
    if (odometry) this.#motion.wheels.add(odometry);
    const span = time - this.#time;
    if (!this.#tracking || span <= TIME_TOLERANCE) return;
    if (this.#wheelsAt > -Infinity) this.#slow.allowFor(this.#motion.wheels.sensors);
    const steps = Math.ceil(span / (2 * STEP));
    for (let i = 1; i <= steps; i++) {
      const end = this.#time + (span * i) / steps;
      this.#motion.advance(end, span / steps, end - this.#uwbAt);
    }
    this.#slow.drift(time);
    this.#time = time;
    if (this.#motion.wheels.ignored) this.#alarms.prolong(time);
    filter.learning = !this.#alarms.trackIsSuspect(time);
  }

  #takeRange({ time, anchor, range }: RangeSample): void {
    const link = this.#ranging.linkTo(anchor);
    this.#advance(time);
    this.#uwbAt = time;
    if (!this.#ranging.hear(link, time, range) && this.#tracking) return;
    if (this.#tracking) this.#ranging.take(link);
    const remedy = this.#tracking ? this.#watchdog.check(link) : this.#watchdog.start(link);
    if (!remedy) return;
    if (remedy.kind === 'restart') {
      this.#restart(time, remedy.at, remedy.sd);
      if (remedy.acquit) this.#ranging.forgetBiases();
    } else if (remedy.kind === 'loosen') {
      this.#loosen(time, remedy.by);
      if (remedy.suspect) this.#ranging.recalibrate(remedy.suspect, remedy.by);
    } else {
      link.moved = Math.min(1, Math.abs(link.offset));
      this.#ranging.recalibrate(link, link.offset);
    }
  }

  #takeFix(fix: PositionSample): void {
    const { time } = fix;
    this.#advance(time);
    // A vendor's fix is made of the same ranges, so it adds nothing while those are there.
    if (this.#tracking && this.#ranging.heard(time).length >= 3) return;
    this.#uwbAt = time;
    this.#fixes.cadence.hear(time);
    const off = this.#tracking ? this.#fixes.take(fix) : Infinity;
    if (off > FIX_RESTART) this.#restart(time, fix, FIX_START_SD);
    else if (off > 0) this.#loosen(time, off);
  }

  /** Starts the position, heading and velocity afresh. What has been learnt is kept. */
  #restart(time: number, { x, y }: Point, sd: number): void {
    if (this.#tracking) this.#raiseAlarm(time);
    else this.#motion.skipTo(time);
    this.#filter.reset(S.X, x, sd * sd);
    this.#filter.reset(S.Y, y, sd * sd);
    this.#motion.forget();
    for (const link of this.#ranging.links) link.forget();
    this.#time = time;
    this.#alarms.trackStarted(time);
    this.#tracking = true;
  }

  /** Lets the position move by about this much, as after a shove or a skid that the wheels did not show. */
  #loosen(time: number, by: number): void {
    const again = this.#alarms.isRecent(time);
    this.#raiseAlarm(time);
    this.#motion.loosen(by);
    if (again && this.#motion.wheels.rolling) this.#motion.heading.forget();
    for (const link of this.#ranging.links) link.forget();
  }

  #raiseAlarm(time: number): void {
    if (this.#alarms.trackIsSuspect(time)) this.#slow.rollBack();
    this.#alarms.raise(time);
    const { wheels } = this.#motion;
    if (wheels.rolling && this.#alarms.incessant) wheels.ignored = true;
  }
}
