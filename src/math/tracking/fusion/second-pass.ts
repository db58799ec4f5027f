/** What a second pass over a recording takes from the first, and from other athletes. */
import type { AnchorEvidence } from './anchor-pool.js';
import type { Channel, Channels } from './channels.js';
import type { Hypothesis } from './hypothesis.js';
import { PARAMETERS } from './parameters.js';
import { IMU, WHEEL, YAW } from './state-layout.js';

const C = PARAMETERS.calibration;

/** Each anchor's bias less the mean of all, which only the common bias can be told from, with its variance. */
function centredBiases({ filter, links }: Hypothesis, channels: readonly Channel[]): AnchorEvidence[] {
  const held = channels.flatMap(({ anchor, index }) => {
    const slot = links[index]?.slot ?? -1;
    return anchor && slot >= 0 ? [{ anchor: anchor.id, state: slot + 1 }] : [];
  });
  const mean = (of: (state: number) => number): number =>
    held.reduce((sum, { state }) => sum + of(state), 0) / held.length;
  const withMean = (i: number): number => mean((j) => filter.covariance(i, j));
  const [centre, ofMean] = [mean((i) => filter.x[i]!), mean(withMean)];
  return held.map(({ anchor, state }) => ({
    anchor,
    bias: filter.x[state]! - centre,
    variance: filter.covariance(state, state) - 2 * withMean(state) + ofMean,
  }));
}

/** What the ranges alone say of the anchors: the estimate with its prior divided out, where they add to the prior. */
export function evidenceOf(hypothesis: Hypothesis, channels: readonly Channel[]): AnchorEvidence[] {
  const biases = centredBiases(hypothesis, channels);
  const prior = hypothesis.biasVariance * (1 - 1 / biases.length);
  return biases
    .filter(({ variance }) => variance > 0 && variance < 0.9 * prior)
    .map(({ anchor, bias, variance }) => {
      const alone = 1 / (1 / variance - 1 / prior);
      return { anchor, bias: (bias * alone) / variance, variance: alone };
    });
}

/**
 * Starts a hypothesis from the end of the first pass. It takes the noise levels, and the motion's calibration as a
 * point to start from. The deviations stay those of the priors, so that the data are not counted twice.
 */
export function warmStart(
  fresh: Hypothesis,
  channels: Channels,
  first: Hypothesis,
  heard: readonly Channel[],
  others: readonly AnchorEvidence[],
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
  for (const { anchor } of heard) {
    if (!anchor) continue;
    const { bias, variance } = others.find((other) => other.anchor === anchor.id) ?? {
      bias: 0,
      variance: Infinity,
    };
    const precision = 1 / variance + 1 / first.biasVariance;
    channels.ofAnchor(anchor.id)!.bias = {
      ...C.anchorBias,
      mean: bias / variance / precision,
      sd: Math.sqrt(1 / precision),
    };
  }
}
