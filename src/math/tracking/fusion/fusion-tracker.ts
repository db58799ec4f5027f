import { playingArea, type Area } from '../../../model/area.js';
import type { Calibration } from '../../../model/calibration.js';
import { TIME_TOLERANCE } from '../../../model/grid.js';
import type { Measurement } from '../../../model/measurement.js';
import type { PositionSample, RangeSample, Reading } from '../../../model/samples.js';
import { tagOf, type Athlete, type Venue } from '../../../model/setup.js';
import { brysonFrazier } from '../../filter/bryson-frazier.js';
import {
  DROP_AFTER_SECONDS,
  MAX_BLIND_SECONDS,
  type Estimate,
  type Rival,
  type Tracker,
} from '../tracker.js';
import { blamedIn, chairs, explanations, mirrorImages, relocations } from './alternatives.js';
import type { Evidence } from './anchor-pool.js';
import { calibrationOf } from './calibration.js';
import { Channel, Channels } from './channels.js';
import { CustomMeasurement } from './custom-measurement.js';
import { FixMeasurement } from './fix-measurement.js';
import { Hypothesis } from './hypothesis.js';
import { HypothesisBank, type Step } from './hypothesis-bank.js';
import type { Observation } from './measurement-model.js';
import { MotionBuffer, type MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { RangeMeasurement } from './range-measurement.js';
import type { Located } from './readout.js';
import { RepeatFilter } from './repeat-filter.js';
import { evidenceOf, warmStart } from './second-pass.js';
import { locatedStarts, reckonedStart } from './start.js';
import { StateLayout, X, Y, YAW } from './state-layout.js';
import { ZeroVelocityDetector } from './zero-velocity.js';

/** Seconds of wheel data without any UWB after which an athlete in a venue with anchors is dead-reckoned. */
const UNLOCATED_AFTER = 5;
/** Seconds of past that a single pass keeps for hypotheses that disagree. */
const MEMORY = 30;
/** A user's measurements that a search for the position uses: the newest. */
const CUSTOM_ROUND = 8;

/** The first of two passes, or what the second takes from the first and from other athletes. */
export type Pass = 'only' | 'first' | { readonly first: FusionTracker; readonly others: readonly Evidence[] };

/** All but the first of some hypotheses, each with its probability. */
function rivalsIn(hypotheses: readonly Hypothesis[]): Rival[] {
  const odds = hypotheses.map(({ logWeight }) => Math.exp(logWeight - hypotheses[0]!.logWeight));
  const total = odds.reduce((sum, each) => sum + each);
  return hypotheses.flatMap(({ trail }, i) => (i > 0 && trail ? [{ weight: odds[i]! / total, trail }] : []));
}

/** The default tracker. It cuts one athlete's readings into steps, and keeps a bank of hypotheses going through them. */
export class FusionTracker implements Tracker {
  readonly #athlete: string;
  readonly #area: Area;
  readonly #layout = new StateLayout();
  readonly #channels: Channels;
  readonly #motion = new MotionBuffer();
  readonly #rest = new ZeroVelocityDetector();
  readonly #repeats = new RepeatFilter();
  readonly #bank: HypothesisBank;
  /** The likeliest hypothesis. While there is no track, it keeps what has been learnt. */
  #likeliest: Hypothesis;
  /** Stands for all of UWB. */
  readonly #uwb = new Channel(-1);
  #pending: Observation[] = [];
  /** The end of the last step; when the wheels were last heard, and when first. */
  #time = -Infinity;
  #rolledAt = -Infinity;
  #rollingSince = Infinity;
  #explainedAt = -Infinity;
  #searchedAt = -Infinity;
  #branchedAt = -Infinity;
  /** Seconds of wheel data without any UWB after which dead reckoning starts. */
  readonly #patience: number;

  constructor(venue: Venue, athlete: Athlete, pass: Pass = 'only') {
    this.#athlete = athlete.id;
    this.#area = playingArea(venue);
    this.#channels = new Channels(venue.anchors, this.#layout);
    this.#likeliest = Hypothesis.create(this.#layout, tagOf(athlete), venue.anchors.length);
    this.#bank = new HypothesisBank({
      athlete: athlete.id,
      area: this.#area,
      judgesScale: typeof pass === 'string',
      judgesBiases: typeof pass === 'string' || pass.others.length === 0,
      memory: pass === 'only' ? MEMORY : Infinity,
    });
    this.#patience = venue.anchors.length > 0 ? UNLOCATED_AFTER : 0;
    if (typeof pass === 'string') return;
    const { first, others } = pass;
    first.#likeliest.grow();
    warmStart(this.#likeliest, this.#channels, first.#likeliest, others, this.#area);
    this.#motion.delay = first.#motion.delay;
    this.#patience = first.#uwb.time > -Infinity ? Infinity : 0;
  }

  get repairs(): number {
    return this.#likeliest.filter.repairs;
  }

  /** The anchors that only report a copy of the range before. */
  get copyingAnchors(): ReadonlySet<string> {
    return this.#repeats.copying;
  }

  calibration(): Calibration {
    return calibrationOf(this.#athlete, this.#likeliest, this.#channels.used);
  }

  evidence(): Evidence {
    return evidenceOf(this.#likeliest, this.#channels.used);
  }

  observe(reading: Reading): void {
    if (reading.kind === 'tick') return;
    this.#advance(reading.time);
    if (reading.kind === 'odometry') {
      this.#motion.addOdometry(reading);
      this.#rolledAt = reading.time;
      this.#rollingSince = Math.min(this.#rollingSince, reading.time);
    } else if (reading.kind === 'acceleration') this.#motion.addAcceleration(reading);
    else if (reading.kind === 'gyro' && reading.sensor === 'frame')
      this.#motion.addYawRate(reading.time, reading.rate);
    else if (reading.kind === 'range') this.#takeRange(reading);
    else if (reading.kind === 'position') this.#takeFix(reading);
    else if (reading.kind === 'measurement') this.#takeCustom(reading);
  }

  estimate(time: number): Estimate | undefined {
    this.#advance(time);
    this.#step(time, this.#located(time));
    const { hypotheses } = this.#bank;
    const [likeliest] = hypotheses;
    if (!likeliest?.trail) return undefined;
    const rivals = hypotheses.length > 1 ? rivalsIn(hypotheses) : undefined;
    return { kind: 'estimate', time, smooth: brysonFrazier, trail: likeliest.trail, rivals };
  }

  #takeRange(sample: RangeSample): void {
    const { time, anchor, range } = sample;
    const channel = this.#channels.ofAnchor(anchor)!;
    const copy = this.#repeats.isCopy(sample);
    const held = this.#repeats.isHeld(anchor, time, range);
    if (copy) return;
    this.#hear(channel, time);
    this.#take(new RangeMeasurement(time, channel, channel.anchor!, range), held);
  }

  #takeFix(fix: PositionSample): void {
    // A vendor's fix is made of the same ranges, so it adds nothing while those are there.
    if (this.#bank.hypotheses.length > 0 && this.#channels.heard(fix.time).anchors.length >= 3) return;
    const held = this.#repeats.isHeld(undefined, fix.time, fix.x + Math.PI * fix.y);
    for (const axis of [X, Y] as const) {
      const channel = this.#channels.fixes[axis];
      this.#hear(channel, fix.time);
      this.#take(new FixMeasurement(fix, channel, axis), held);
    }
  }

  #takeCustom(measurement: Measurement): void {
    const { custom } = this.#channels;
    const observation = new CustomMeasurement(measurement, custom, this.#area);
    this.#pending.push(observation);
    if (!observation.locates) return;
    const round = custom.isRecent(measurement.time) ? custom.newest.slice(1 - CUSTOM_ROUND) : [];
    this.#hear(custom, measurement.time);
    custom.newest = [...round, observation];
  }

  #hear(channel: Channel, time: number): void {
    this.#channels.hear(channel, time);
    this.#uwb.hear(time);
  }

  /** Taken for new measurements, held values would make the noise seem far smaller than it is. */
  #take(observation: Observation, held: boolean): void {
    observation.channel.newest[0] = observation;
    if (!held) this.#pending.push(observation);
  }

  #located(time: number): Located {
    if (this.#uwb.time === -Infinity) return 'nothing';
    const channels = this.#channels;
    const anchors = channels.heard(time).anchors.length;
    if (time - this.#uwb.time > MAX_BLIND_SECONDS && time - this.#rolledAt > MAX_BLIND_SECONDS)
      return 'long-ago';
    if (anchors >= 3) return 'ranges';
    if (channels.fixes[0].isHeard(time) || channels.custom.isHeard(time)) return 'positions';
    if (anchors === 2) return 'two-anchors';
    return time - this.#uwb.time > MAX_BLIND_SECONDS ? 'long-ago' : 'lately';
  }

  /** Takes the whole steps that end before a time. Without a track, a gap of any length costs nothing. */
  #advance(time: number): void {
    const { step } = PARAMETERS;
    while (time - this.#time > step + TIME_TOLERANCE) {
      const idle =
        this.#pending.length === 0 && time - this.#time > 2 * step && !this.#isFed(this.#time + step);
      if (idle) {
        this.#bank.hypotheses = [];
        this.#time = (Math.ceil((time - TIME_TOLERANCE) / step) - 1) * step;
        return;
      }
      this.#step(this.#time + step, undefined);
    }
  }

  #isFed(time: number): boolean {
    return time - Math.max(this.#uwb.time, this.#rolledAt) <= DROP_AFTER_SECONDS;
  }

  #step(time: number, located: Located | undefined): void {
    const bank = this.#bank;
    const input = this.#takeInput(time);
    const step = {
      input,
      heard: this.#channels.heard(time),
      observations: this.#pending,
      rest: this.#rest.step(input, this.#layout),
      located,
    };
    this.#pending = [];
    this.#time = time;
    if (!this.#isFed(time) || (bank.unlocated && (this.#uwb.time > -Infinity || !input.rolling)))
      bank.hypotheses = [];
    if (bank.hypotheses.length === 0) this.#start(step);
    else {
      bank.step(step);
      if (step.observations.length > 0 && bank.hypotheses.length > 0 && !bank.unlocated) this.#branch(input);
    }
    this.#likeliest = bank.hypotheses[0] ?? this.#likeliest;
  }

  /** The chair's sensors in the step that ends at `time`. A sensor that is new gets its states. */
  #takeInput(time: number): MotionInput {
    const layout = this.#layout;
    const { filter } = this.#likeliest;
    const offset =
      layout.yaw >= 0 && layout.yaw < filter.n ? filter.x[layout.yaw + YAW.timeOffset]! : this.#motion.delay;
    const unheard =
      time - this.#uwb.time > Math.max(PARAMETERS.motion.blind, PARAMETERS.radio.missed * this.#uwb.interval);
    const input = this.#motion.take(time, Math.max(time - this.#time, TIME_TOLERANCE), offset, unheard);
    if (input.yaw && layout.yaw < 0) layout.addYaw(input.yaw);
    if (input.rolling && layout.wheel < 0) layout.addWheel();
    if (input.imu && layout.imu < 0) layout.addImu(input.imu.aligned);
    return input;
  }

  /** Starts a track wherever the newest measurements allow, or without any UWB a dead-reckoned one. */
  #start(step: Step): void {
    const { input } = step;
    const { time } = input;
    const bank = this.#bank;
    const seed = this.#likeliest;
    const wasUnlocated = bank.unlocated;
    bank.unlocated = this.#uwb.time === -Infinity && time - this.#rollingSince >= this.#patience;
    if (bank.unlocated ? !input.rolling : step.observations.length === 0) return;
    seed.grow();
    const hypotheses = bank.unlocated
      ? [reckonedStart(seed, input, wasUnlocated)]
      : locatedStarts(seed, this.#channels.round(time), input);
    if (hypotheses.length > 0) bank.start(hypotheses, step);
    this.#branchedAt = -Infinity;
  }

  /** Sets other explanations beside the likeliest one, each kind at most once in a while. */
  #branch(input: MotionInput): void {
    const { time } = input;
    const bank = this.#bank;
    const { interval } = PARAMETERS.bank;
    const likeliest = bank.hypotheses[0]!;
    if (time - this.#branchedAt >= interval / 2) {
      const children = [
        ...chairs(likeliest, input),
        ...mirrorImages(likeliest, this.#channels.heard(time).line, input),
      ];
      this.#branchedAt = time + (children.length > 0 ? interval / 2 : 0);
      bank.add(children);
    }
    if (time - this.#explainedAt < interval) return;
    const suspects = bank.detector.alarm();
    // A lost track that has blamed an anchor fits well, and sets off no alarm.
    const doubtful = time - this.#searchedAt >= interval && blamedIn(likeliest, this.#channels).length > 0;
    if (suspects) {
      this.#explainedAt = time;
      bank.add(explanations(bank, likeliest, suspects, this.#channels));
    } else if (!doubtful) return;
    this.#searchedAt = time;
    bank.add(relocations(likeliest, this.#channels));
  }
}
