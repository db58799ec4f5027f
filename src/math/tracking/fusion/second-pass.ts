/** What a second pass over a recording takes from the first, and from other athletes. */
import type { Area } from '../../../model/area.js';
import type { Evidence } from './anchor-pool.js';
import { scaleNarrowingFor, unnarrowedScale, type Estimated } from './calibration.js';
import type { Channel, Channels } from './channels.js';
import type { Hypothesis } from './hypothesis.js';
import { PARAMETERS } from './parameters.js';
import { IMU, WHEEL, YAW } from './state-layout.js';

const C = PARAMETERS.calibration;

/** The product of normal distributions. */
function combine(...parts: (Estimated | undefined)[]): Estimated {
  let [precision, sum] = [0, 0];
  for (const part of parts) {
    if (!part) continue;
    precision += 1 / part.variance;
    sum += part.value / part.variance;
  }
  return { value: sum / precision, variance: 1 / precision };
}

/** An estimate with its prior about zero divided out, and `spread` added. Undefined where the data add little. */
function likelihoodOf({ value, variance }: Estimated, prior: number, spread: number): Estimated | undefined {
  if (!(variance > 0 && variance < 0.9 * prior)) return undefined;
  const alone = 1 / (1 / variance - 1 / prior);
  return { value: (value * alone) / variance, variance: alone + spread ** 2 };
}

/** The biases are taken less their mean, because that cannot be told from the tag's own delay. */
export function evidenceOf(hypothesis: Hypothesis, channels: readonly Channel[]): Evidence {
  const { filter, links } = hypothesis;
  // A tag whose ranges are mostly not clear has nothing to tell.
  const clear = links.reduce(
    (sum, link) => (link ? sum + link.ranges / 2 - link.blocked - link.outliers : sum),
    0,
  );
  if (clear < 0) return { biases: new Map(), scale: undefined };
  const held = channels.flatMap(({ anchor, index }) => {
    const { slot = -1, widening = 0 } = links[index] ?? {};
    const prior = C.anchorBias.sd ** 2 + widening;
    return anchor && slot >= 0 ? [{ id: anchor.id, state: slot + 1, prior }] : [];
  });
  const mean = (of: (state: number) => number): number =>
    held.reduce((sum, { state }) => sum + of(state), 0) / held.length;
  const withMean = (i: number): number => mean((j) => filter.covariance(i, j));
  const [centre, ofMean] = [mean((i) => filter.x[i]!), mean(withMean)];
  const priorOfMean = held.reduce((sum, { prior }) => sum + prior, 0) / held.length ** 2;
  const biases = held.flatMap(({ id, state, prior }) => {
    const centred = {
      value: filter.x[state]! - centre,
      variance: filter.covariance(state, state) - 2 * withMean(state) + ofMean,
    };
    const alone = likelihoodOf(centred, prior * (1 - 2 / held.length) + priorOfMean, C.linkBias);
    return alone ? [[id, alone] as const] : [];
  });
  const scale = unnarrowedScale(hypothesis);
  return { biases: new Map(biases), scale: scale && likelihoodOf(scale, C.rangeScale.sd ** 2, C.linkScale) };
}

/**
 * Starts a hypothesis from the end of the first pass. It takes the noise levels, and the calibration as a point to
 * start from. Only other athletes' evidence narrows a prior, so that no range is counted twice.
 */
export function warmStart(
  fresh: Hypothesis,
  channels: Channels,
  first: Hypothesis,
  others: readonly Evidence[],
  area: Area,
): void {
  fresh.warmStartFrom(first);
  const { filter, layout } = first;
  const means = (at: number, states: object): number[] =>
    at < 0 || at >= filter.n ? [] : Array.from(filter.x.subarray(at, at + Object.keys(states).length));
  fresh.layout.start = {
    yaw: means(layout.yaw, YAW),
    wheel: means(layout.wheel, WHEEL),
    imu: means(layout.imu, IMU),
  };
  // Without others, the biases' prior is judged again as in the first pass.
  for (const channel of others.length > 0 ? channels.anchors : []) {
    const { value, variance } = combine(
      { value: 0, variance: first.biasVariance },
      ...others.map(({ biases }) => biases.get(channel.anchor!.id)),
    );
    channel.bias = { ...C.anchorBias, mean: value, sd: Math.sqrt(variance) };
  }
  const own = unnarrowedScale(first);
  if (!own) return;
  const theirs = others.map(({ scale }) => scale);
  const narrowing = { value: 0, variance: 1 / scaleNarrowingFor(combine(own, ...theirs), area) };
  const { value, variance } = combine(
    { value: own.value, variance: C.rangeScale.sd ** 2 },
    narrowing,
    ...theirs,
  );
  fresh.layout.rangeScale = { ...C.rangeScale, mean: value, sd: Math.sqrt(variance) };
}
