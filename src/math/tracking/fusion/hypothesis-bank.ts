import { distanceOutside, type Area } from '../../../model/area.js';
import { wrapAngle } from '../../../model/units.js';
import { NEGLIGIBLE, mergePasts } from '../rivals.js';
import { hasDiverged, type Mark, type Trail } from '../tracker.js';
import { drift, judgeBiases, judgeScale } from './calibration.js';
import { ChangeDetector } from './change-detector.js';
import type { Heard } from './channels.js';
import { splitByHeading, type TrackEvent } from './events.js';
import type { Hypothesis } from './hypothesis.js';
import type { MeasurementModel, Observation } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { knowsHeading, move } from './motion-model.js';
import { bendLongCorrection, chooseLinearisation, relinearise } from './observability.js';
import { PARAMETERS } from './parameters.js';
import { AxleMark, type Located } from './readout.js';
import { HEADING, SPEED, X, Y } from './state-layout.js';

const B = PARAMETERS.bank;
/** Seconds between checkpoints. */
const CHECKPOINT_INTERVAL = 0.5;

/** All that happens in one step of the filter. */
export interface Step {
  readonly input: MotionInput;
  readonly observations: readonly Observation[];
  readonly heard: Heard;
  /** The measurements of a rest that ends here. */
  readonly rest: readonly MeasurementModel[] | undefined;
  /** Set if a pose is wanted for the end of the step. */
  readonly located: Located | undefined;
}

/** What does not change from one step to the next. */
export interface BankOptions {
  readonly athlete: string;
  readonly area: Area;
  /** Whether the priors of the range scale and of the anchors' biases are judged as the data come. */
  readonly judgesScale: boolean;
  readonly judgesBiases: boolean;
  /** Seconds of past that hypotheses keep while they disagree. */
  readonly memory: number;
}

const byWeight = (a: Hypothesis, b: Hypothesis): number => b.logWeight - a.logWeight;

/** Whether two hypotheses put the chair in the same place, facing the same way, within their uncertainty. */
function agree(a: Hypothesis, b: Hypothesis): boolean {
  if (a.mode !== b.mode || knowsHeading(a) !== knowsHeading(b)) return false;
  if (Math.abs(Math.log(a.rangeErrors.variance / b.rangeErrors.variance)) > Math.LN2) return false;
  let distance = 0;
  for (const state of a.mode === 'chair' && knowsHeading(a) ? [X, Y, HEADING] : [X, Y]) {
    const difference = a.filter.x[state]! - b.filter.x[state]!;
    const variance = Math.min(a.filter.covariance(state, state), b.filter.covariance(state, state));
    distance += (state === HEADING ? wrapAngle(difference) : difference) ** 2 / variance;
  }
  return distance < B.merge;
}

/** The same trail without what lies before a time. */
function shorten(trail: Trail | undefined, from: number): Trail | undefined {
  const kept: Mark[] = [];
  for (let at = trail; at && at.mark.time >= from; at = at.earlier) kept.push(at.mark);
  return kept.reduceRight<Trail | undefined>((earlier, mark) => ({ mark, earlier }), undefined);
}

/**
 * A Gaussian-sum filter: the explanations of one athlete's data that are still plausible, each weighed by its prior
 * and its likelihood. Mostly there is one. Unlikely ones are pruned, and those that come to agree are merged.
 */
export class HypothesisBank {
  /** The likeliest first. Empty while there is no track. */
  hypotheses: Hypothesis[] = [];
  /** Watches how the likeliest one fits. */
  detector = new ChangeDetector();
  /** Whether there is nothing to measure the track by, so that its uncertainty may grow without end. */
  unlocated = false;
  readonly #options: BankOptions;
  /** The steps since the oldest checkpoint. */
  readonly #steps: Step[] = [];
  #shortenedAt = -Infinity;
  #marks = 0;

  constructor(options: BankOptions) {
    this.#options = options;
  }

  /** Begins a track. Its hypotheses are at the end of `step`. */
  start(hypotheses: Hypothesis[], step: Step): void {
    this.#steps.length = 0;
    this.detector = new ChangeDetector();
    this.hypotheses = hypotheses.sort(byWeight);
    for (const hypothesis of hypotheses) {
      hypothesis.trail = undefined;
      hypothesis.bornAt = step.input.time;
      this.#finish(hypothesis, step);
    }
  }

  step(step: Step): void {
    const { time } = step.input;
    this.#steps.push(step);
    while (this.#steps[0]!.input.time < time - B.history - 2 * CHECKPOINT_INTERVAL) this.#steps.shift();
    this.hypotheses = this.#advance(this.hypotheses, step, this.detector);
    const { memory } = this.#options;
    const span = this.hypotheses.length > 1 ? memory : B.history + 2 * CHECKPOINT_INTERVAL;
    if (step.located && time - this.#shortenedAt > span) {
      this.#shortenedAt = time;
      for (const hypothesis of this.hypotheses) hypothesis.trail = shorten(hypothesis.trail, time - span);
    }
  }

  /** Adds hypotheses that have got as far as the others. */
  add(hypotheses: readonly Hypothesis[]): void {
    this.hypotheses.push(...hypotheses);
    this.hypotheses.sort(byWeight);
  }

  /** Replays a hypothesis's last seconds with an event at `onset`, or as soon after it as is possible. */
  replay(parent: Hypothesis, event: TrackEvent, onset: number): Hypothesis[] {
    const checkpoint = parent.checkpoints.findLast(({ time }) => time < onset) ?? parent.checkpoints[0];
    if (!checkpoint) return [];
    const first = checkpoint.clone();
    first.trail = parent.trail;
    while (first.trail && first.trail.mark.time > first.time) first.trail = first.trail.earlier;
    let branch = [first];
    let pending = true;
    for (const step of this.#steps) {
      if (step.input.time <= checkpoint.time) continue;
      if (pending && step.input.time >= onset) {
        pending = false;
        for (const hypothesis of branch) {
          event.apply(hypothesis);
          hypothesis.logWeight -= event.cost;
          hypothesis.bornAt = parent.time;
          hypothesis.checkpoints = [];
        }
      }
      branch = this.#advance(branch, step);
    }
    return pending ? [] : branch;
  }

  #advance(hypotheses: Hypothesis[], step: Step, detector?: ChangeDetector): Hypothesis[] {
    const { input, observations, rest } = step;
    const { anchors } = step.heard;
    const moved: Hypothesis[] = [];
    for (const parent of hypotheses) {
      parent.grow();
      const anyHeading = parent.mode === 'chair' && !knowsHeading(parent) && !this.unlocated;
      const speed =
        Math.abs(input.rolling ? input.speed : parent.filter.x[SPEED]!) +
        Math.abs(input.yawRate) * Math.hypot(parent.tag.x, parent.tag.y);
      // A heading that has only just become uncertain still serves while there is nothing to tell headings apart by.
      const rough = anyHeading && parent.filter.covariance(HEADING, HEADING) < 1 && observations.length === 0;
      const splits = anyHeading && !rough && speed > PARAMETERS.motion.moving / 2 && input.yaw !== undefined;
      for (const hypothesis of splits ? splitByHeading(parent, input) : [parent]) {
        move(hypothesis, input, anyHeading && !splits && !rough);
        if (rest && hypothesis.mode === 'chair')
          for (const model of rest) hypothesis.update(model, input, false);
        chooseLinearisation(hypothesis, anchors);
        for (const observation of observations) {
          const fit = hypothesis.update(observation, input, true);
          if (!fit) continue;
          bendLongCorrection(hypothesis, anchors);
          hypothesis.logWeight += B.temper * Math.log(fit.density);
          if (moved.length === 0) detector?.add(observation.channel, observation.time, fit);
        }
        if (!hypothesis.held && observations.length > 0) relinearise(hypothesis, anchors);
        hypothesis.logWeight -= this.#implausibility(hypothesis, input) * input.dt;
        moved.push(hypothesis);
      }
    }
    const kept = this.#prune(moved, input.time);
    for (const hypothesis of kept) this.#finish(hypothesis, step);
    return kept;
  }

  /** The cost per second of what is possible but rare: being far off the court, and reversing fast unseen by wheels. */
  #implausibility({ filter: { x }, mode }: Hypothesis, { rolling }: MotionInput): number {
    const outside = distanceOutside(this.#options.area, { x: x[X]!, y: x[Y]! });
    const reversing = mode === 'chair' && !rolling ? Math.min(0, x[SPEED]!) : 0;
    return B.offCourtCost * Math.min(1, Math.max(0, outside / B.offCourt - 1)) + B.reversing * reversing ** 2;
  }

  #prune(hypotheses: Hypothesis[], time: number): Hypothesis[] {
    const kept: Hypothesis[] = [];
    for (const hypothesis of hypotheses.length > 1 ? hypotheses.sort(byWeight) : hypotheses) {
      const { filter, logWeight, bornAt } = hypothesis;
      if (kept.length === B.most || (kept.length > 0 && !(logWeight > kept[0]!.logWeight - B.prune))) break;
      if (!this.unlocated && hasDiverged(filter.covariance(X, X), filter.covariance(Y, Y))) {
        // With the likeliest gone, the others would claim a certainty that they have not earned.
        if (kept.length === 0) break;
        continue;
      }
      const twin = kept.find(
        (other) => time - Math.max(bornAt, other.bornAt) >= B.interval && agree(other, hypothesis),
      );
      if (!twin) {
        kept.push(hypothesis);
        continue;
      }
      twin.logWeight += Math.log1p(Math.exp(logWeight - twin.logWeight));
      const share = Math.exp(logWeight - twin.logWeight);
      if (share > NEGLIGIBLE) mergePasts(twin.trail, hypothesis.trail, share);
    }
    return kept.length > 1 ? kept.sort(byWeight) : kept;
  }

  #finish(hypothesis: Hypothesis, { input, located, heard }: Step): void {
    const { time } = input;
    const { checkpoints } = hypothesis;
    hypothesis.time = time;
    if (drift(hypothesis, time) && hypothesis.layout.radio >= 0) {
      if (this.#options.judgesScale) judgeScale(hypothesis, this.#options.area);
      if (this.#options.judgesBiases) judgeBiases(hypothesis);
    }
    hypothesis.eitherSide &&= heard.line !== undefined;
    if (located) {
      const mark = new AxleMark(++this.#marks, this.#options, hypothesis, input, located, heard.line);
      hypothesis.markId = mark.id;
      hypothesis.trail = { mark, earlier: hypothesis.trail };
    }
    if (this.unlocated || time - (checkpoints.at(-1)?.time ?? -Infinity) < CHECKPOINT_INTERVAL) return;
    const checkpoint = hypothesis.clone();
    checkpoint.trail = undefined;
    hypothesis.checkpoints = [...checkpoints.filter((older) => older.time >= time - B.history), checkpoint];
  }
}
