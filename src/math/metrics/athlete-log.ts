import { playingArea } from '../../model/area.js';
import type { AthleteFigures, AthleteReport } from '../../model/report.js';
import type { Athlete, Period, Setup } from '../../model/setup.js';
import type { Thresholds } from '../../model/thresholds.js';
import { HeatGrid } from './heat-grid.js';
import { createMeter, type Meter } from './meter.js';
import { ALL_TIME, Tally, type Span } from './tally.js';
import { ThinnedTrack } from './thinned-track.js';
import { Trace } from './trace.js';

/** What a report keeps of one athlete while the poses go by. */
export class AthleteLog {
  readonly meter: Meter;
  readonly #whole: Tally;
  readonly #periods: ReadonlyMap<Period, Tally>;
  readonly #track = new ThinnedTrack();
  readonly #heat: HeatGrid;
  readonly #speed: Trace;

  constructor(
    readonly athlete: Athlete,
    setup: Setup,
    thresholds: Thresholds,
  ) {
    const { minX, minY, maxX, maxY } = playingArea(setup);
    this.#heat = new HeatGrid(Math.max(maxX - minX, maxY - minY));
    this.#speed = new Trace(thresholds.maxGap);
    this.#whole = new Tally(thresholds, ALL_TIME);
    this.#periods = new Map(setup.periods?.map((period) => [period, new Tally(thresholds, period)]));
    this.meter = createMeter(thresholds, [this.#whole, ...this.#periods.values()], (stride) => {
      if (stride.duration === 0) this.#track.break();
      else this.#heat.add(stride.pose, stride.duration);
      this.#track.add(stride.pose);
      this.#speed.add(stride.pose.time, stride.groundSpeed);
    });
  }

  /** Everything about the athlete, with the coverage as a share of `span`. */
  whole(span: Span): Omit<AthleteReport, 'anchors'> {
    const pictures = {
      heatMap: this.#heat.heatMap(),
      track: this.#track.pieces(),
      speed: this.#speed.pieces(),
    };
    return { ...this.#figures(this.#whole, span), ...pictures };
  }

  /** The figures of one of the setup's periods. */
  during(period: Period): AthleteFigures {
    return this.#figures(this.#periods.get(period)!, period);
  }

  #figures(tally: Tally, { start, end }: Span): AthleteFigures {
    const metrics = tally.metrics(this.athlete.id);
    const coverage = metrics ? Math.min(1, metrics.trackedTime / (end - start)) : 0;
    return { athlete: this.athlete, metrics, coverage };
  }
}
