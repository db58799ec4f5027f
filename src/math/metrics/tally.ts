import { TIME_TOLERANCE } from '../../model/grid.js';
import type { AthleteMetrics } from '../../model/metrics.js';
import type { Stride } from '../distance/odometer.js';
import type { PoseStatus } from '../../model/pose.js';
import type { Span } from '../../model/report.js';
import type { Thresholds } from '../../model/thresholds.js';
import { toRadians } from '../../model/units.js';
import { Mean, MeanOfBest, Zones } from './averages.js';
import type { Effort } from './efforts.js';
import type { MeterListener } from './meter.js';
import { Peaks } from './peaks.js';
import { isWithin } from './spans.js';

/** Sums up the part of one athlete's strides and efforts that falls in a span, so spans add up to the whole. */
export class Tally implements MeterListener {
  readonly #seconds = { tracked: 0, wheels: 0, rotation: 0, reversing: 0 };
  readonly #counts = {
    sprints: 0,
    leftTurns: 0,
    rightTurns: 0,
    hardTurns: 0,
    acceleration: 0,
    deceleration: 0,
    pushes: 0,
    gaps: 0,
  };
  readonly #metres = { all: 0, sprinting: 0 };
  readonly #highest = { speed: 0, rotation: 0, gap: 0 };
  readonly #statuses = new Map<PoseStatus, number>();
  readonly #forwardSpeed = new Mean();
  readonly #startAcceleration = new Mean();
  readonly #curveRotation = new Mean();
  readonly #rotationalAcceleration = new Mean();
  readonly #pushCycle = new Mean();
  readonly #bestRuns: MeanOfBest;
  readonly #bestTurns: MeanOfBest;
  readonly #speedZones: Zones;
  readonly #relativeZones: Zones | undefined;
  readonly #rotationZones: Zones;
  readonly #peaks = new Peaks();
  #time = -Infinity;

  /** `topSpeed` is the athlete's own in m/s, for the relative zones. */
  constructor(
    private readonly thresholds: Thresholds,
    private readonly span: Span,
    topSpeed?: number,
  ) {
    this.#bestRuns = new MeanOfBest(thresholds.bestOf);
    this.#bestTurns = new MeanOfBest(thresholds.bestOf);
    this.#speedZones = new Zones(thresholds.speedZones);
    if (topSpeed !== undefined)
      this.#relativeZones = new Zones(
        thresholds.speedZonesPercent.map((percent) => (topSpeed * percent) / 100),
      );
    this.#rotationZones = new Zones(thresholds.rotationZonesDeg.map(toRadians));
  }

  addStride(stride: Stride, before: Stride): void {
    const { pose, duration, speed, wheels } = stride;
    const start = Math.max(before.pose.time, this.span.start);
    const seconds = Math.min(pose.time, this.span.end) - start;
    if (seconds <= TIME_TOLERANCE) return;
    if (duration === 0) {
      this.#addGap(pose.time - before.pose.time, seconds);
      return;
    }
    this.#time = pose.time;
    this.#seconds.tracked += seconds;
    const metres = (stride.distance * seconds) / duration;
    this.#metres.all += metres;
    this.#peaks.add(start, start + seconds, metres);
    this.#highest.speed = Math.max(this.#highest.speed, stride.groundSpeed);
    this.#statuses.set(pose.status, (this.#statuses.get(pose.status) ?? 0) + seconds);
    if (speed < 0) this.#seconds.reversing += seconds;
    else {
      this.#speedZones.add(speed, seconds);
      this.#relativeZones?.add(speed, seconds);
    }
    if (wheels) this.#seconds.wheels += seconds;
    if (wheels && speed > 0) this.#forwardSpeed.add(speed, seconds);
    this.#addRotation(stride, before, seconds);
  }

  addEffort(effort: Effort): void {
    if (!isWithin(this.span, effort.time)) return;
    switch (effort.kind) {
      case 'run': {
        this.#bestRuns.add(effort.speed);
        return;
      }
      case 'start': {
        this.#startAcceleration.add(effort.acceleration);
        return;
      }
      case 'sprint':
        this.#counts.sprints++;
        this.#metres.sprinting += effort.distance;
        return;
      case 'turn':
        this.#counts[effort.angle > 0 ? 'leftTurns' : 'rightTurns']++;
        if (effort.topRate >= toRadians(this.thresholds.hardTurnRateDeg)) this.#counts.hardTurns++;
        if (effort.spotRate !== undefined) this.#bestTurns.add(effort.spotRate);
        return;
      case 'acceleration':
      case 'deceleration':
        this.#counts[effort.kind]++;
        return;
      case 'push':
        this.#counts.pushes++;
        if (effort.cycle !== undefined) this.#pushCycle.add(effort.cycle);
    }
  }

  /** The figures so far, or undefined while nothing has been tracked in the span. */
  metrics(athlete: string): AthleteMetrics | undefined {
    const { tracked, wheels, rotation, reversing } = this.#seconds;
    if (tracked === 0) return undefined;
    const cycle = this.#pushCycle.value;
    return {
      athlete,
      time: this.#time,
      trackedTime: tracked,
      distance: this.#metres.all,
      meanSpeed: this.#metres.all / tracked,
      topSpeed: this.#highest.speed,
      meanForwardSpeed: this.#forwardSpeed.value,
      bestForwardSpeed: this.#bestRuns.value,
      startAcceleration: this.#startAcceleration.value,
      curveRotation: this.#curveRotation.value,
      bestTurnRotation: this.#bestTurns.value,
      rotationalAcceleration: this.#rotationalAcceleration.value,
      topRotation: rotation > 0 ? this.#highest.rotation : undefined,
      reversing: wheels > 0 ? reversing / tracked : undefined,
      speedZones: this.#speedZones.sharesOf(tracked),
      relativeSpeedZones: this.#relativeZones?.sharesOf(tracked),
      rotationZones: rotation > 0 ? this.#rotationZones.sharesOf(rotation) : undefined,
      sprints: this.#counts.sprints,
      sprintDistance: this.#metres.sprinting,
      leftTurns: rotation > 0 ? this.#counts.leftTurns : undefined,
      rightTurns: rotation > 0 ? this.#counts.rightTurns : undefined,
      hardTurns: rotation > 0 ? this.#counts.hardTurns : undefined,
      accelerations: this.#counts.acceleration,
      decelerations: this.#counts.deceleration,
      peaks: this.#peaks.value,
      pushes: wheels > 0 ? this.#counts.pushes : undefined,
      pushFrequency: cycle === undefined ? undefined : 1 / cycle,
      gaps: this.#counts.gaps,
      longestGap: this.#highest.gap,
      statuses: Object.fromEntries([...this.#statuses].map(([status, time]) => [status, time / tracked])),
    };
  }

  #addGap(length: number, secondsInSpan: number): void {
    // The odometer also starts afresh where the position jumps, which loses no time worth the name.
    if (length <= this.thresholds.maxGap) return;
    this.#counts.gaps++;
    this.#highest.gap = Math.max(this.#highest.gap, secondsInSpan);
  }

  #addRotation({ pose: { yawRate }, speed, duration }: Stride, before: Stride, seconds: number): void {
    if (yawRate === undefined) return;
    const rate = Math.abs(yawRate);
    this.#seconds.rotation += seconds;
    this.#highest.rotation = Math.max(this.#highest.rotation, rate);
    this.#rotationZones.add(rate, seconds);
    if (rate < toRadians(this.thresholds.turnRateDeg)) return;
    if (speed >= this.thresholds.curveSpeed) this.#curveRotation.add(rate, seconds);
    if (before.pose.yawRate !== undefined)
      this.#rotationalAcceleration.add(Math.abs(yawRate - before.pose.yawRate) / duration, seconds);
  }
}
