import { playingArea } from '../../model/area.js';
import { isLocated } from '../../model/pose.js';
import type { AthleteFigures, AthleteReport, PersonalSpeeds, Span, Sprint } from '../../model/report.js';
import type { Timed } from '../../model/samples.js';
import type { Athlete, Period, Point, Setup } from '../../model/setup.js';
import type { Thresholds } from '../../model/thresholds.js';
import type { Stride } from '../distance/odometer.js';
import { sameEnds } from './court.js';
import type { Effort } from './efforts.js';
import { coastDown, sprintTest } from './field-tests.js';
import { HeatGrid } from './heat-grid.js';
import { Impacts } from './impacts.js';
import { createMeter, type Meter, type MeterListener } from './meter.js';
import { ALL_TIME, clipped, isWithin } from './spans.js';
import { Stints } from './stints.js';
import { Tally } from './tally.js';
import { ThinnedTrack } from './thinned-track.js';
import { Trace } from './trace.js';

/** What is kept of the whole recording, or of one period. */
interface Part {
  readonly all: Tally;
  readonly onCourt: Tally;
  /** Only for a field test. */
  readonly test: { readonly strides: Stride[]; readonly pushTimes: number[] } | undefined;
}

/** What a report keeps of one athlete while the poses go by. */
export class AthleteLog implements MeterListener {
  /** Takes the poses. */
  readonly stints: Stints;
  /** Takes the samples of the frame's IMU. */
  readonly impacts: Impacts;
  readonly #meter: Meter;
  readonly #parts: ReadonlyMap<Span, Part>;
  readonly #sprints: Sprint[] = [];
  readonly #track = new ThinnedTrack();
  readonly #heat: Readonly<Record<'all' | 'onCourt', HeatGrid>>;
  readonly #sameEnds: (point: Point & Timed) => Point;
  readonly #speed: Trace;
  #locatedTime = 0;

  constructor(
    readonly athlete: Athlete,
    setup: Setup,
    common: Thresholds,
    private readonly speeds: PersonalSpeeds,
  ) {
    const thresholds = { ...common, sprintSpeed: speeds.sprint };
    const { minX, minY, maxX, maxY } = playingArea(setup);
    const length = Math.max(maxX - minX, maxY - minY);
    const part = (span: Span & Pick<Period, 'kind'>): Part => ({
      all: new Tally(thresholds, span, speeds.top?.speed),
      onCourt: new Tally(thresholds, span),
      test:
        span.kind === 'sprint-test' || span.kind === 'coast-down'
          ? { strides: [], pushTimes: [] }
          : undefined,
    });
    this.#parts = new Map([ALL_TIME, ...(setup.periods ?? [])].map((span) => [span, part(span)]));
    this.#heat = { all: new HeatGrid(length), onCourt: new HeatGrid(length) };
    this.#sameEnds = sameEnds(setup);
    this.#speed = new Trace(thresholds.maxGap);
    this.#meter = createMeter(thresholds, this);
    this.stints = new Stints(athlete, setup, thresholds, this.#meter.add);
    this.impacts = new Impacts(thresholds);
  }

  addStride(stride: Stride, before: Stride): void {
    const { pose, duration } = stride;
    const playing = this.stints.covers(pose.time - duration / 2);
    for (const [span, { all, onCourt, test }] of this.#parts) {
      all.addStride(stride, before);
      if (playing) onCourt.addStride(stride, before);
      if (isWithin(span, pose.time)) test?.strides.push(stride);
    }
    this.#speed.add(pose.time, stride.groundSpeed);
    if (!isLocated(pose.status)) return;
    this.#locatedTime += duration;
    if (duration === 0) this.#track.break();
    else {
      this.#heat.all.add(pose, duration);
      if (playing || !this.stints.known) this.#heat.onCourt.add(this.#sameEnds(pose), duration);
    }
    this.#track.add(pose);
  }

  addEffort(effort: Effort): void {
    const playing = this.stints.covers(effort.time);
    for (const [span, { all, onCourt, test }] of this.#parts) {
      all.addEffort(effort);
      if (playing) onCourt.addEffort(effort);
      if (effort.kind === 'push' && isWithin(span, effort.time)) test?.pushTimes.push(effort.time);
    }
    if (effort.kind !== 'sprint') return;
    const { time, duration, distance, topSpeed } = effort;
    this.#sprints.push({ start: time, end: time + duration, distance, topSpeed });
  }

  /** Ends the log, and gives everything about the athlete. `recording` is the time that anyone was tracked. */
  finish(recording: Span): Omit<AthleteReport, 'anchors'> {
    this.stints.flush();
    this.#meter.flush();
    return {
      ...this.#figures(ALL_TIME, recording, recording),
      sprints: this.#sprints,
      heatMap: this.#heat.all.heatMap(),
      onCourtHeatMap: this.#heat.onCourt.heatMap(),
      track: this.#locatedTime > 0 ? this.#track.pieces() : [],
      speed: this.#speed.pieces(),
    };
  }

  /** The figures of one of the setup's periods, after `finish`. */
  during(period: Period, recording: Span): AthleteFigures {
    const { test } = this.#parts.get(period)!;
    return {
      ...this.#figures(period, period, recording),
      sprintTest:
        test && period.kind === 'sprint-test' ? sprintTest(test.strides, test.pushTimes) : undefined,
      coastDown:
        test && period.kind === 'coast-down' ? coastDown(test.strides, this.athlete.mass) : undefined,
    };
  }

  /** The coverage is a share of `covered`. */
  #figures(span: Span, covered: Span, recording: Span): AthleteFigures {
    const { athlete, speeds } = this;
    const { all, onCourt } = this.#parts.get(span)!;
    const metrics = all.metrics(athlete.id);
    const coverage = metrics ? Math.min(1, metrics.trackedTime / (covered.end - covered.start)) : 0;
    const stints = this.stints.during(span);
    const impacts = this.impacts.during(span);
    const played = stints && {
      stints: clipped(stints, recording),
      metrics: onCourt.metrics(athlete.id),
      impacts: impacts?.filter(({ time }) => this.stints.covers(time)).length,
    };
    return { athlete, speeds, metrics, coverage, impacts, onCourt: played };
  }
}
