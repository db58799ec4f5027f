import { distanceOutside, playingArea, type Area } from '../../model/area.js';
import type { Calibration } from '../../model/calibration.js';
import type { PoseStatus } from '../../model/pose.js';
import type { PositionSample, RangeSample, Reading } from '../../model/samples.js';
import { tagOf, type Athlete, type Point, type Venue } from '../../model/setup.js';
import type { MeasurementModel } from '../filter/models.js';
import { SelfTuningFilter, type LearntNoise } from '../filter/self-tuning-filter.js';
import { AnchorLink } from './anchor-link.js';
import { Antenna, coordinateModel, rangeModel } from './antenna-models.js';
import { ChairMotion } from './chair-motion.js';
import { ErrorMixture } from './error-mixture.js';
import { findFix, type Fix } from './fix.js';
import { ChairReadout } from './readout.js';
import { Shadow } from './shadow.js';
import * as S from './state.js';
import {
  DROP_AFTER_SECONDS,
  MAX_BLIND_SECONDS,
  MAX_POSITION_SD,
  type Estimate,
  type Tracker,
} from './tracker.js';
import { tune } from './tune.js';
import { isOdd, judge } from './watchdog.js';

const MAX_STEP = 0.06;
const MULTIPATH = { level: tune('mp', 0.06) ** 2, lowest: 0.03, highest: 100, doubt: tune('dmp', 1) };
const MP_LENGTH = tune('mpl', 0.7);
const MP_SECONDS = tune('mpt', 3);
const DEBUG = tune('debug', 0);

interface Channel {
  readonly link: AnchorLink;
  readonly index: number;
  slot: number | undefined;
  model: MeasurementModel | undefined;
  count: number;
  blocked: number;
  distance: number;
}

export class RangeTracker implements Tracker {
  readonly #athlete: Athlete;
  readonly #area: Area;
  readonly filter: SelfTuningFilter;
  readonly #motion: ChairMotion;
  readonly #antenna: Antenna;
  readonly #channels: Map<string, Channel>;
  readonly #links: AnchorLink[] = [];
  readonly #slow: S.SlowState[];
  readonly #slots: { time: number; travelled: number }[];
  readonly #multipath: LearntNoise;
  readonly errors = new ErrorMixture();
  readonly #fixErrors = new ErrorMixture();
  readonly #shadow: Shadow;
  readonly #coordinates: MeasurementModel[];
  #used = 0;
  #tracking = false;
  #time = -Infinity;
  #driftedAt = -Infinity;
  #rangeAt = -Infinity;
  #positionAt = -Infinity;
  #wheelsAt = -Infinity;
  #alarmAt = -Infinity;
  #unsureSince = Infinity;
  #strays = 0;

  constructor(venue: Venue, athlete: Athlete, earlier?: RangeTracker) {
    this.#athlete = athlete;
    this.#area = playingArea(venue);
    const slots = Math.min(S.MAX_LINKS, Math.max(2, venue.anchors.length));
    this.#slots = Array.from({ length: slots }, () => ({ time: -Infinity, travelled: 0 }));
    this.#slow = S.slowStates(slots);
    const n = S.stateSize(slots);
    const filter = (this.filter = new SelfTuningFilter(
      new Array<number>(n).fill(0),
      new Array<number>(n).fill(1e-4),
    ));
    for (const { index, sd } of this.#slow)
      filter.reset(index, earlier?.filter.x[index] ?? 0, (sd * (earlier ? tune('shrink', 1) : 1)) ** 2);
    this.#motion = new ChairMotion(filter);
    this.#multipath = filter.learnt(MULTIPATH);
    this.#antenna = new Antenna(tagOf(athlete), this.#motion);
    this.#shadow = new Shadow(tagOf(athlete), venue.anchors.length);
    this.#coordinates = [coordinateModel(this.#antenna, 0), coordinateModel(this.#antenna, 1)];
    this.#channels = new Map(
      venue.anchors.map((anchor, index) => [
        anchor.id,
        {
          link: new AnchorLink(anchor),
          index,
          slot: undefined,
          model: undefined,
          count: 0,
          blocked: 0,
          distance: 0,
        },
      ]),
    );
    if (earlier) {
      filter.adopt(earlier.filter);
      this.errors.adopt(earlier.errors);
      this.#fixErrors.adopt(earlier.#fixErrors);
      this.#shadow.adopt(earlier.#shadow);
      this.#motion.wheels.delay = earlier.#motion.wheels.delay;
    }
  }

  observe(reading: Reading): void {
    if (reading.kind === 'odometry') {
      this.#motion.wheels.add(reading);
      this.#wheelsAt = reading.time;
      if (reading.time - this.#time > MAX_STEP) this.#advance(reading.time);
    } else if (reading.kind === 'range') this.#range(reading);
    else if (reading.kind === 'position') this.#position(reading);
    else if (reading.kind === 'gyro' && reading.sensor === 'frame') {
      this.#motion.wheels.addYawRate(reading.time, reading.rate);
    }
  }

  estimate(time: number): Estimate | undefined {
    this.#advance(time);
    if (!this.#tracking) return undefined;
    const { filter } = this;
    const readout = new ChairReadout(time, this.#athlete.id, this.#status(time), this.#motion);
    return { kind: 'estimate', time, link: filter.mark(), state: filter.snapshot(), readout };
  }

  calibration(): Calibration {
    const { x } = this.filter;
    const heard = [...this.#channels.values()].filter(({ count }) => count > 0);
    const wheels = this.#wheelsAt > -Infinity;
    if (DEBUG)
      console.error(
        this.#athlete.id,
        'noise',
        Math.sqrt(this.errors.variance).toFixed(3),
        'excess',
        this.errors.excess.toFixed(2),
        (this.filter as any).noises.map((n: LearntNoise) => n.level.toExponential(1)).join(' '),
        'slow',
        this.#slow.map((s) => x[s.index]!.toFixed(3)).join(' '),
        'blocked',
        heard.map((c) => (c.blocked / c.count).toFixed(2)).join(' '),
        'rep',
        this.filter.repairs,
      );
    return {
      athlete: this.#athlete.id,
      anchors: heard.map(({ link, slot, count, blocked, distance }) => ({
        anchor: link.anchor.id,
        ranges: count,
        bias:
          x[S.COMMON_BIAS]! +
          (slot === undefined ? 0 : x[S.biasOf(slot)]!) +
          (x[S.RANGE_SCALE]! * distance) / count,
        blocked: blocked / count,
      })),
      rangeScale: heard.length > 0 ? 1 + x[S.RANGE_SCALE]! : undefined,
      rangeNoise: heard.length > 0 ? Math.sqrt(this.errors.variance + this.#multipath.level) : undefined,
      gyroBias: wheels ? x[S.GYRO_BIAS] : undefined,
      wheelScale: wheels ? 1 + x[S.WHEEL_SCALE]! : undefined,
      wheelLead: wheels ? x[S.LEAD] : undefined,
    };
  }

  #status(time: number): PoseStatus | undefined {
    const { rolling } = this.#motion.wheels;
    let heard = 0;
    for (const link of this.#links) if (link.isHeard(time)) heard++;
    if (heard >= 3) return rolling ? 'ranges+wheels' : 'ranges';
    if (time - this.#positionAt <= 0.7) return rolling ? 'positions+wheels' : 'positions';
    if (heard === 2) return rolling ? 'two-anchors+wheels' : 'two-anchors';
    if (rolling) return 'wheels';
    return time - Math.max(this.#rangeAt, this.#positionAt, this.#wheelsAt) <= MAX_BLIND_SECONDS
      ? 'predicted'
      : undefined;
  }

  #advance(time: number): void {
    if (!this.#tracking) return;
    const { filter } = this;
    const silence = time - Math.max(this.#rangeAt, this.#positionAt, this.#wheelsAt);
    if (
      silence > DROP_AFTER_SECONDS ||
      filter.covariance(S.X, S.X) + filter.covariance(S.Y, S.Y) > (3 * MAX_POSITION_SD) ** 2
    ) {
      this.#tracking = false;
      return;
    }
    const span = time - this.#time;
    if (span <= 1e-6) return;
    const steps = Math.ceil(span / (2 * MAX_STEP));
    for (let i = 1; i <= steps; i++) this.#motion.advance(this.#time + (span * i) / steps, span / steps);
    this.#time = time;
    if (time - this.#driftedAt >= 2) {
      const hours = Math.min(1, (time - this.#driftedAt) / 3600);
      this.#driftedAt = time;
      for (const { index, hourly } of this.#slow) filter.addNoise(index, index, hourly * hourly * hours);
    }
  }

  #start(time: number, { x, y }: Point, sd: number): void {
    if (DEBUG)
      console.error(this.#athlete.id, time.toFixed(2), 'start', x.toFixed(2), y.toFixed(2), sd.toFixed(2));
    this.filter.reset(S.X, x, sd * sd);
    this.filter.reset(S.Y, y, sd * sd);
    this.#motion.forget();
    if (!this.#tracking) this.#motion.skipTo(time);
    for (const link of this.#links) link.forget();
    if (this.#driftedAt === -Infinity) this.#driftedAt = time;
    this.#time = time;
    this.#unsureSince = Infinity;
    this.#tracking = true;
  }

  #fix(time: number): Fix | undefined {
    const { x } = this.filter;
    const ranges = [...this.#channels.values()]
      .filter(({ link }) => time - link.time <= Math.max(0.3, link.interval > 0 ? 1.5 * link.interval : 2))
      .map(({ link, slot }) => ({
        anchor: link.anchor,
        range: Math.max(
          0.01,
          (link.range - x[S.COMMON_BIAS]! - (slot === undefined ? 0 : x[S.biasOf(slot)]!)) /
            (1 + x[S.RANGE_SCALE]!),
        ),
      }));
    return findFix(ranges, this.#antenna.tag.z, this.#area, this.#tolerance());
  }

  #tolerance(): number {
    const longest = Math.max(...this.#links.map((link) => link.range));
    return (
      0.2 +
      2 *
        Math.sqrt(
          this.errors.variance +
            this.#multipath.level +
            longest ** 2 * this.filter.covariance(S.RANGE_SCALE, S.RANGE_SCALE),
        )
    );
  }

  #ageMultipath(slot: number, time: number): void {
    const last = this.#slots[slot]!;
    const { travelled } = this.#motion;
    const kept = Math.exp(-(time - last.time) / MP_SECONDS - (travelled - last.travelled) / MP_LENGTH);
    last.time = time;
    last.travelled = travelled;
    const index = S.multipathOf(slot);
    this.filter.scale(index, kept);
    this.filter.addLearntNoise(this.#multipath, index, index, 1 - kept * kept);
  }

  #range({ time, anchor, range }: RangeSample): void {
    const channel = this.#channels.get(anchor);
    if (!channel) return;
    const { link } = channel;
    if (!channel.model) {
      channel.slot = this.#used < this.#slots.length ? this.#used++ : undefined;
      channel.model = rangeModel(this.#antenna, link.anchor, channel.slot);
      this.#links.push(link);
    }
    this.#advance(time);
    link.hear(time, range);
    this.#rangeAt = time;
    if (!this.#tracking) {
      const heard = this.#links.filter((other) => other.interval === 0 || other.isHeard(time)).length;
      if (heard < this.#channels.size && link.streak < (heard > 2 ? 2 : 4)) return;
      const fix = this.#fix(time);
      if (fix) this.#start(time, fix, tune('sd0', 0.5) + 2 * fix.residual);
      return;
    }
    const { filter, errors } = this;
    const antenna = this.#antenna;
    const { heading } = this.#motion;
    if (channel.slot !== undefined) this.#ageMultipath(channel.slot, time);
    filter.expect(channel.model);
    antenna.place(filter.x);
    const distance = Math.max(1e-6, antenna.distanceTo(link.anchor));
    link.towardsX = (antenna.x - link.anchor.x) / distance;
    link.towardsY = (antenna.y - link.anchor.y) / distance;
    const innovation = range - filter.transform.mean[0]!;
    const spread =
      filter.transform.covariance[0]! +
      (channel.slot === undefined ? S.ANCHOR_BIAS_SD ** 2 + this.#multipath.level : 0);
    const { cos, sin } = heading;
    const bearing =
      cos * cos + sin * sin > 0.4
        ? Math.atan2(-link.towardsY, -link.towardsX) - Math.atan2(sin, cos)
        : undefined;
    link.record(innovation, Math.sqrt(spread + errors.variance));
    errors.weigh(innovation, spread, this.#shadow.chance(channel.index, bearing));
    filter.correct(errors.score, errors.information);
    this.#shadow.learn(errors.blocked);
    channel.count++;
    channel.blocked += errors.blocked;
    channel.distance += distance;
    if (isOdd(link)) this.#check(time, channel);
    else link.oddSince = Infinity;
  }

  #check(time: number, channel: Channel): void {
    const { filter } = this;
    const { link, slot } = channel;
    const verdict = judge(this.#links.filter((other) => other.isHeard(time)));
    if (verdict.kind === 'sound') return;
    if (verdict.kind === 'odd-anchors') {
      link.oddSince = Math.min(link.oddSince, time);
      if (slot !== undefined && time - link.oddSince > (link.offset < 0 ? 0.5 : 3)) {
        if (DEBUG)
          console.error(this.#athlete.id, time.toFixed(2), 'knock', link.anchor.id, link.offset.toFixed(2));
        filter.addNoise(S.biasOf(slot), S.biasOf(slot), link.offset ** 2);
        link.forget();
      }
      return;
    }
    if (verdict.offset > 1) {
      const fix = this.#fix(time);
      const tolerance = this.#tolerance();
      if (
        fix &&
        fix.residual < tolerance &&
        (verdict.kind === 'off' || fix.ranges > 3) &&
        Math.hypot(fix.x - this.#antenna.x, fix.y - this.#antenna.y) > 2 * tolerance
      ) {
        this.#alarmAt = time;
        this.#start(time, fix, 0.5 + 2 * fix.residual);
        return;
      }
    }
    if (verdict.kind === 'off') this.#loosen(time, verdict.offset);
  }

  #loosen(time: number, offset: number): void {
    if (DEBUG) console.error(this.#athlete.id, time.toFixed(2), 'loosen', offset.toFixed(2));
    const { filter } = this;
    const again = time - this.#alarmAt < 2;
    this.#alarmAt = time;
    for (const i of [S.X, S.Y]) filter.addNoise(i, i, 2 * offset * offset);
    if (!this.#motion.wheels.rolling) for (const i of [S.VX, S.VY]) filter.addNoise(i, i, 1);
    else if (again) this.#motion.forget();
    else this.#motion.heading.blur(0.1 ** 2);
    for (const link of this.#links) link.forget();
  }

  #position(sample: PositionSample): void {
    const { time } = sample;
    this.#advance(time);
    if (this.#tracking && this.#links.filter((link) => link.isHeard(time)).length >= 3) return;
    this.#positionAt = time;
    if (!this.#tracking) {
      this.#start(time, sample, 0.5);
      return;
    }
    const { filter } = this;
    const errors = this.#fixErrors;
    let stray = 0;
    this.#coordinates.forEach((model, axis) => {
      this.#ageMultipath(axis, time);
      filter.expect(model);
      const innovation = (axis === 0 ? sample.x : sample.y) - filter.transform.mean[0]!;
      const spread = filter.transform.covariance[0]!;
      if (innovation ** 2 > 9 * (spread + errors.variance)) stray = Math.max(stray, Math.abs(innovation));
      errors.weigh(innovation, spread, 0);
      filter.correct(errors.score, errors.information);
    });
    this.#strays = stray > 0 ? this.#strays + 1 : 0;
    if (this.#strays < 4) return;
    this.#strays = 0;
    if (stray > 1.5) this.#start(time, sample, 0.5);
    else this.#loosen(time, stray);
  }
}
void distanceOutside;
