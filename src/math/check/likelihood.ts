/** The likelihood of the evidence under a hypothesis about the set-up. */
import { correctOwner, type SampleCorrection } from '../../model/corrections.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { tagOf, type Setup } from '../../model/setup.js';
import type { SurveyedAnchor } from '../../model/survey.js';
import { fitChair, stretchOf, type ChairFit, type Source, type Stretch } from './chair-fit.js';
import { CHANNEL, isInUse, spreadOf, type Evidence } from './evidence.js';
import { distinctRounds, fitLayout, surveyCost, type LayoutFit } from './layout-fit.js';
import type { FreeTerm, Layout, RangeSet } from './round-fix.js';
import { gainOf, ratesOf, sensorRates, type Rates, type SensorRates } from './wheel-signals.js';

/** The most windows that count for one athlete. More would turn small faults of the model into evidence. */
const MAX_STRETCHES = 40;

/** How things might really be. */
export interface Hypothesis {
  readonly setup: Setup;
  readonly corrections: readonly SampleCorrection[];
  /** Whether the layout of `setup` is a mirror image of the real one. */
  readonly mirrored: boolean;
  /** Seconds by which wheel data are stamped late, by athlete, and metres by which ranges read long, by anchor. */
  readonly delays: ReadonlyMap<string, number>;
  readonly biases: ReadonlyMap<string, number>;
}

/** What one athlete's samples are labelled as. */
export interface Kit extends Readonly<Record<GyroSensor, SensorRates | undefined>> {
  readonly speed: Rates | undefined;
  readonly yawRate: Rates | undefined;
  /** The windows in which the chair is in use. */
  readonly windows: readonly number[];
}

/** Fits hypotheses to one body of evidence, and remembers the parts that many of them share. */
export class Likelihood {
  readonly evidence: Evidence;
  readonly rounds: readonly RangeSet[];
  /** Values that have been fitted so far: a measure of the work done. */
  work = 0;
  readonly #surveyed: readonly (SurveyedAnchor | undefined)[];
  readonly #kits: Kit[] = [];
  readonly #layouts = new Map<string, LayoutFit>();
  readonly #stretches = new Map<LayoutFit, Stretch[][]>();
  readonly #chairs = new Map<Stretch[], Map<string, ChairFit>>();

  /** `surveyed` has the anchors as the motion places them, in any frame. It is further evidence on the layout. */
  constructor(evidence: Evidence, surveyed: readonly SurveyedAnchor[] = []) {
    this.evidence = evidence;
    this.#surveyed = evidence.setup.anchors.map(({ id }) => surveyed.find((each) => each.id === id));
    this.rounds = distinctRounds(evidence);
  }

  /** The kit of the athlete at a place in the set-up's list. */
  kit(athlete: number): Kit {
    const { evidence } = this;
    return (this.#kits[athlete] ??= {
      frame: sensorRates(evidence, athlete, 'frame'),
      left: sensorRates(evidence, athlete, 'left'),
      right: sensorRates(evidence, athlete, 'right'),
      speed: ratesOf(evidence, athlete, CHANNEL.speed),
      yawRate: ratesOf(evidence, athlete, CHANNEL.yawRate),
      windows: spreadOf(
        evidence.windows.flatMap(({ athletes }, window) => (isInUse(athletes[athlete]) ? [window] : [])),
        MAX_STRETCHES,
      ),
    });
  }

  /** The ranges' fit, with one more term free if that is given. */
  layout({ setup, corrections, biases }: Hypothesis, free?: FreeTerm): LayoutFit {
    const layout: Layout = {
      anchors: setup.anchors.map(({ id, x, y, z }) => ({ x, y, z, bias: biases.get(id) ?? 0 })),
      tagHeights: setup.athletes.map((athlete) => tagOf(athlete).z),
      unit: correctOwner(corrections, 'ranges', { athlete: '' }).factor,
      scale: 0,
      offset: 0,
    };
    const key = JSON.stringify([layout, free]);
    let fit = this.#layouts.get(key);
    if (!fit) {
      fit = fitLayout(this.rounds, layout, free);
      fit = { ...fit, cost: fit.cost + surveyCost(fit.layout, this.#surveyed) };
      this.#layouts.set(key, fit);
      this.work += 50 * this.rounds.length;
    }
    return fit;
  }

  /** The fit of one athlete's wheel data to the fixes that a layout gives. */
  chair(hypothesis: Hypothesis, layout: LayoutFit, index: number): ChairFit {
    const athlete = hypothesis.setup.athletes[index]!;
    const stretches = this.#stretchesOf(layout, index);
    const { mirrored, delays } = hypothesis;
    const origins = GYRO_SENSORS.map((sensor) => this.origin(hypothesis, index, sensor));
    const odometry = this.origin(hypothesis, index);
    const delay = delays.get(athlete.id) ?? 0;
    const key = JSON.stringify([athlete.tag, athlete.chair, origins, odometry, delay, mirrored]);
    const known = this.#chairs.get(stretches) ?? new Map<string, ChairFit>();
    let fit = known.get(key);
    if (fit) return fit;
    const [frame, left, right] = GYRO_SENSORS.map((place, i): Source | undefined => {
      const { owner, sensor = place, factor } = origins[i]!;
      const signal = this.kit(owner)[sensor];
      return signal && { rates: signal.rates, gain: gainOf(signal, place, factor, athlete.chair) };
    });
    const lone = left && right ? undefined : origins[left ? 1 : 2]!;
    const yawRates = lone && this.kit(lone.owner)[lone.sensor!]?.imu?.yawRates;
    const { speed, yawRate } = this.kit(odometry.owner);
    const sources = {
      frame: frame ?? (yawRates && { rates: yawRates, gain: lone.factor }),
      left,
      right,
      speed: speed && { rates: speed, gain: 1 },
      yawRate: yawRate && { rates: yawRate, gain: odometry.factor },
    };
    const { windows } = this.kit(index);
    fit = fitChair({ athlete, sources, delay, mirrored }, stretches, windows);
    this.#chairs.set(stretches, known.set(key, fit));
    this.work += 50 * windows.length;
    return fit;
  }

  /** Under whose name the samples of an athlete's gyro, or else odometry, stand. Each swap is its own inverse. */
  origin(
    { setup, corrections }: Hypothesis,
    index: number,
    place?: GyroSensor,
  ): { owner: number; sensor: GyroSensor | undefined; factor: number } {
    const { id } = setup.athletes[index]!;
    const { athlete, sensor, factor } = correctOwner(corrections.toReversed(), place ? 'gyros' : 'odometry', {
      athlete: id,
      sensor: place,
    });
    return {
      owner: athlete === id ? index : setup.athletes.findIndex((each) => each.id === athlete),
      sensor,
      factor,
    };
  }

  #stretchesOf(fit: LayoutFit, athlete: number): Stretch[] {
    const known = this.#stretches.get(fit) ?? [];
    this.#stretches.set(fit, known);
    return (known[athlete] ??= this.kit(athlete).windows.flatMap((window) => {
      this.work += 300;
      return stretchOf(this.evidence.windows[window]!.athletes[athlete]!, athlete, window, fit.layout) ?? [];
    }));
  }
}
