/** The states that are nearly constant: their drift, the range scale's prior, and what they say to the user. */
import type { Area } from '../../../model/area.js';
import type { AnchorCalibration, Calibration } from '../../../model/calibration.js';
import { Linearisation } from '../../filter/linearisation.js';
import type { Channel } from './channels.js';
import type { Hypothesis } from './hypothesis.js';
import { PARAMETERS } from './parameters.js';
import { sharedBias } from './range-measurement.js';
import { MOTION_STATES, RADIO, WHEEL, YAW } from './state-layout.js';

/** Seconds between the times at which the states wander. In between they are constant, which the smoother gets free. */
const DRIFT_INTERVAL = 2;

const C = PARAMETERS.calibration;
const line = new Linearisation();

/** Lets the calibration wander, if that is due. Returns whether it was. */
export function drift(hypothesis: Hypothesis, time: number): boolean {
  const seconds = time - hypothesis.driftedAt;
  if (seconds < DRIFT_INTERVAL) return false;
  hypothesis.driftedAt = time;
  if (seconds === Infinity) return false;
  const hours = Math.min(1, seconds / 3600);
  hypothesis.layout.added.forEach(({ hourly }, i) => {
    if (hourly > 0) hypothesis.filter.addNoise(MOTION_STATES + i, MOTION_STATES + i, hourly * hourly * hours);
  });
  return true;
}

/**
 * Most radios have a range scale very near 1, and a few are percents off. The filter starts with the wide prior. This
 * weighs the narrow one against it by what the data alone say, and returns the precision of a measurement of zero
 * that gives the mean of the two answers.
 */
export function judgeScale({ filter, layout, scaleNarrowing }: Hypothesis, area: Area): number {
  const state = layout.radio + RADIO.scale;
  const narrowed = filter.covariance(state, state);
  const precision = 1 / narrowed - scaleNarrowing;
  if (precision <= 0) return scaleNarrowing;
  const variance = 1 / precision;
  const error = (filter.x[state]! * variance) / narrowed;
  const spread = variance + C.calibratedScale ** 2;
  // Errors that depend on the place never average out. The smaller the venue, the more they can pass for a scale.
  const extent = Math.hypot(area.maxX - area.minX, area.maxY - area.minY);
  const narrow = spread + (C.rangeScale.sd * (C.smallVenue / Math.max(extent, 1)) ** 2) ** 2;
  const wide = narrow + C.rangeScale.sd ** 2;
  const odds = Math.min(
    1e9,
    C.calibratedOdds * Math.sqrt(wide / narrow) * Math.exp(-0.5 * error * error * (1 / narrow - 1 / wide)),
  );
  const shrinkage = ((odds / (1 + odds)) * variance) / spread;
  return (precision * shrinkage) / (1 - shrinkage);
}

/** The measurement is linear, so a negative change of its precision takes a part of it out again. */
export function narrowScale(hypothesis: Hypothesis, precision: number): void {
  const { filter } = hypothesis;
  const state = hypothesis.layout.radio + RADIO.scale;
  const by = precision - hypothesis.scaleNarrowing;
  const information = by / (1 + by * filter.project(line.clear().add(state, 1)));
  hypothesis.scaleNarrowing = precision;
  filter.updateMasreliez(-filter.x[state]! * information, information);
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
