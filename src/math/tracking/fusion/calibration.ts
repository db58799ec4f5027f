/** The states that are nearly constant: their drift, the range scale's prior, and what they say to the user. */
import type { Area } from '../../../model/area.js';
import type { AnchorCalibration, Calibration } from '../../../model/calibration.js';
import { clamp } from '../../../model/units.js';
import { Linearisation } from '../../filter/linearisation.js';
import { dot } from '../../filter/rows.js';
import type { Channel } from './channels.js';
import type { Hypothesis } from './hypothesis.js';
import type { Link } from './link.js';
import { PARAMETERS } from './parameters.js';
import { sharedBias } from './range-measurement.js';
import { MOTION_STATES, RADIO, WHEEL, YAW } from './state-layout.js';

const C = PARAMETERS.calibration;
const line = new Linearisation();

/** Lets the calibration wander, if that is due. Returns whether it was. */
export function drift(hypothesis: Hypothesis, time: number): boolean {
  const seconds = time - hypothesis.driftedAt;
  if (seconds < C.driftInterval) return false;
  hypothesis.driftedAt = time;
  if (seconds === Infinity) return false;
  const hours = Math.min(1, seconds / 3600);
  hypothesis.layout.added.forEach(({ sd, hourly = C.wander * sd }, i) => {
    if (hourly > 0) hypothesis.filter.addNoise(MOTION_STATES + i, MOTION_STATES + i, hourly * hourly * hours);
  });
  for (const link of hypothesis.links) if (link) link.priorVariance += C.anchorBias.hourly ** 2 * hours;
  return true;
}

/** A value with its variance. */
export interface Estimated {
  readonly value: number;
  readonly variance: number;
}

/** The error of the range scale as it would be without the narrowing of its prior. */
export function unnarrowedScale({ filter, layout, scaleNarrowing }: Hypothesis): Estimated | undefined {
  if (layout.radio < 0 || layout.radio >= filter.n) return undefined;
  const state = layout.radio + RADIO.scale;
  const posterior = filter.covariance(state, state);
  const variance = 1 / (1 / posterior - scaleNarrowing);
  return variance > 0 && variance < Infinity
    ? { value: (filter.x[state]! * variance) / posterior, variance }
    : undefined;
}

/** The logarithm of the Bayes factor for an error that comes from a wide normal distribution, against a narrow one. */
const logOddsOfWide = (error: number, narrow: number, wide: number): number =>
  0.5 * (error * error * (1 / narrow - 1 / wide) - Math.log(wide / narrow));

/** Changes the precision of a state's prior about `centre`. The prior is a linear measurement, so it can be taken out. */
function reweighPrior({ filter }: Hypothesis, state: number, centre: number, by: number): void {
  const information = by / (1 + by * filter.project(line.clear().add(state, 1)));
  filter.update(line, (centre - filter.x[state]!) * information, information);
}

/**
 * Most radios have a range scale very near 1, and a few are percents off. The filter starts with the wide prior. This
 * weighs the narrow one against it, and returns the precision to add to the prior for the mean of the two answers.
 */
export function scaleNarrowingFor(alone: Estimated, area: Area): number {
  const spread = alone.variance + C.calibratedScale ** 2;
  // Errors that depend on the place never average out. The smaller the venue, the more they can pass for a scale.
  const extent = Math.hypot(area.maxX - area.minX, area.maxY - area.minY);
  const narrow = spread + (C.rangeScale.sd * (C.smallVenue / Math.max(extent, 1)) ** 4) ** 2;
  const wide = narrow + C.rangeScale.sd ** 2;
  const uncalibrated = 1 / (1 + Math.exp(-logOddsOfWide(alone.value, narrow, wide)));
  const calibrated = 1 - (uncalibrated * (spread + C.rangeScale.sd ** 2)) / wide;
  return calibrated / (spread - calibrated * alone.variance);
}

export function judgeScale(hypothesis: Hypothesis, area: Area): void {
  const scale = unnarrowedScale(hypothesis);
  if (!scale || hypothesis.rangeErrors.variance > PARAMETERS.radio.uncalibratedNoise ** 2) return;
  const precision = scaleNarrowingFor(scale, area);
  reweighPrior(hypothesis, hypothesis.layout.radio + RADIO.scale, 0, precision - hypothesis.scaleNarrowing);
  hypothesis.scaleNarrowing = precision;
}

/** The sum of squares of the anchors' biases that no shift of the position and no common bias can hide (as in RAIM). */
function paritySquares(x: Float64Array, links: readonly Link[]): number {
  const columns = [
    links.map(() => 1),
    links.map(({ towardsX }) => towardsX),
    links.map(({ towardsY }) => towardsY),
    links.map(({ slot }) => x[slot + 1]!),
  ].map((column) => Float64Array.from(column));
  const product = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, links.length);
  // Gram-Schmidt leaves in the last column what the others do not explain.
  columns.forEach((column, k) => {
    for (const later of columns.slice(k + 1)) {
      const share = product(column, later) / (product(column, column) + 1e-12);
      column.forEach((value, i) => (later[i] = later[i]! - share * value));
    }
  });
  return product(columns[3]!, columns[3]!);
}

/** Ranges of which one is blocked, before any data. */
const RANGES_PER_BLOCKED = 1 + Math.exp(-PARAMETERS.nlos.base);

/** What stands in a path lengthens its other ranges too, so the share that is blocked sets the size of a link's bias. */
const blame = ({ blocked, ranges }: Link): number => ((blocked + 1) / (ranges + RANGES_PER_BLOCKED)) ** 2;

/**
 * The anchors' biases can be seen only in some combinations. Where those are larger than their prior allows, the unseen
 * ones probably are too, so the prior widens, most for the anchors that are often blocked. Only what one place shows
 * counts: the rest may have been learnt from noise.
 */
export function judgeBiases(hypothesis: Hypothesis): void {
  const { filter } = hypothesis;
  const links = hypothesis.links.filter(
    (link): link is Link => link !== undefined && link.slot >= 0 && link.ranges > 0 && !link.faulty,
  );
  const usual = C.anchorBias.sd ** 2;
  const squares = C.biasCount * usual + paritySquares(filter.x, links);
  const variance = clamp(squares / (C.biasCount + Math.max(0, links.length - 3)), usual, C.widestBias ** 2);
  const meanBlame = links.reduce((sum, link) => sum + blame(link), 0) / links.length;
  for (const link of links) {
    const widening = ((variance - usual) * blame(link)) / meanBlame;
    const wanted = link.priorVariance + widening - link.widening;
    if (Math.abs(Math.log(wanted / link.priorVariance)) < 0.1) continue;
    const by = 1 / wanted - 1 / link.priorVariance;
    if (1 + by * filter.covariance(link.slot + 1, link.slot + 1) < 0.01) continue;
    reweighPrior(hypothesis, link.slot + 1, 0, by);
    Object.assign(link, { priorVariance: wanted, widening });
  }
  hypothesis.biasVariance = variance;
}

export function calibrationOf(
  athlete: string,
  hypothesis: Hypothesis,
  channels: readonly Channel[],
): Calibration {
  const { filter, layout, links } = hypothesis;
  const { x } = filter;
  const anchors = channels
    .toSorted((a, b) => a.index - b.index)
    .flatMap(({ index, anchor }): AnchorCalibration[] => {
      const link = links[index];
      if (!anchor || !link?.ranges) return [];
      const { slot, ranges, blocked, distance } = link;
      const bias = sharedBias(hypothesis, distance / ranges) + (slot < 0 ? link.bias : x[slot + 1]!);
      return [{ anchor: anchor.id, ranges, bias, blocked: blocked / ranges }];
    });
  const has = (first: number): boolean => first >= 0 && first < filter.n;
  const radio = anchors.length > 0 && {
    rangeScale: 1 + x[layout.radio + RADIO.scale]!,
    rangeNoise: Math.sqrt(hypothesis.rangeErrors.variance + hypothesis.multipath.level),
  };
  const located = links.length > 0;
  const yaw = has(layout.yaw) && { gyroBias: x[layout.yaw + YAW.bias] };
  const wheels = located &&
    has(layout.wheel) && {
      wheelScale: 1 + x[layout.wheel + WHEEL.scale]!,
      wheelLead: x[layout.yaw + YAW.timeOffset],
    };
  return { athlete, anchors, ...radio, ...yaw, ...wheels };
}
