import type { Anchor, Point } from '../../../model/setup.js';
import type { Linearisation } from '../../filter/linearisation.js';
import { addTimeSlopes, secondsTo } from './antenna.js';
import type { Channel } from './channels.js';
import type { ErrorFit } from './error-model.js';
import type { Hypothesis } from './hypothesis.js';
import type { Observation } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { knowsHeading } from './motion-model.js';
import { PARAMETERS } from './parameters.js';
import { HEADING, HEIGHT, RADIO, X, Y } from './state-layout.js';

/** Points on a range's circle from which a search starts. */
const SEEDS = 12;

/** Metres that the radio adds to a clear range of this length, whatever the anchor. */
export function sharedBias({ filter: { x }, layout: { radio } }: Hypothesis, distance: number): number {
  return (
    x[radio + RADIO.scale]! * distance +
    x[radio + RADIO.bias]! +
    x[radio + RADIO.log]! * Math.log(1 + distance)
  );
}

/** A range is the distance times a scale, plus a common bias, the anchor's bias and the anchor's multipath error. */
export class RangeMeasurement implements Observation {
  readonly time: number;
  readonly channel: Channel;
  readonly #anchor: Anchor;
  readonly #slot: number;
  readonly #range: number;

  constructor(time: number, channel: Channel, anchor: Anchor, range: number) {
    this.time = time;
    this.channel = channel;
    this.#anchor = anchor;
    this.#slot = channel.slot;
    this.#range = range;
  }

  innovation(hypothesis: Hypothesis, input: MotionInput, line: Linearisation): number {
    const { filter, layout, tag } = hypothesis;
    const { x } = filter;
    const anchor = this.#anchor;
    const slot = this.#slot;
    const link = hypothesis.linkTo(this.channel, slot);
    link.propagate(filter, this.time, hypothesis.travelled, hypothesis.multipath.level);

    const seconds = secondsTo(this.time, hypothesis, input);
    const ax = anchor.x - seconds * hypothesis.vx;
    const ay = anchor.y - seconds * hypothesis.vy;
    const az = anchor.z - tag.z;
    const at = hypothesis.linearisedAt;
    const dx = at[X]! - ax;
    const dy = at[Y]! - ay;
    const dz = at[HEIGHT]! - az;
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz) + 1e-9;
    const towardsX = dx / distance;
    const towardsY = dy / distance;
    // A large bias is likelier a misplaced anchor than a delay, and what that adds depends on the direction.
    const swept = Math.abs(towardsX * link.towardsY - towardsY * link.towardsX);
    const misplaced = x[slot + 1]! ** 2 - PARAMETERS.radio.misplaced ** 2;
    if (misplaced > 0)
      filter.addNoise(slot + 1, slot + 1, PARAMETERS.radio.biasPerRadian * misplaced * swept);
    link.towardsX = towardsX;
    link.towardsY = towardsY;
    link.distance += distance;

    const { radio } = layout;
    const scale = 1 + x[radio + RADIO.scale]!;
    line
      .add(X, scale * towardsX)
      .add(Y, scale * towardsY)
      .add(HEIGHT, (scale * dz) / distance)
      .add(slot, 1)
      .add(slot + 1, 1);
    line
      .add(radio + RADIO.scale, distance)
      .add(radio + RADIO.bias, 1)
      .add(radio + RADIO.log, Math.log(1 + distance));
    addTimeSlopes(line, hypothesis, seconds, towardsX, towardsY);
    // The circle bends away from its tangent, which matters while the position is uncertain along it.
    const across =
      towardsY ** 2 * filter.covariance(X, X) -
      2 * towardsX * towardsY * filter.covariance(X, Y) +
      towardsX ** 2 * filter.covariance(Y, Y);
    line.residual = Math.min(across, PARAMETERS.radio.bend * (across / distance) ** 2);
    const now = Math.sqrt((x[X]! - ax) ** 2 + (x[Y]! - ay) ** 2 + (x[HEIGHT]! - az) ** 2);
    return this.#range - now - sharedBias(hypothesis, now) - x[slot]! - x[slot + 1]!;
  }

  weigh(hypothesis: Hypothesis, innovation: number, spread: number, line: Linearisation): ErrorFit {
    const { filter, nlos, vx, vy } = hypothesis;
    const link = hypothesis.links[this.channel.index]!;
    let heading: number | undefined;
    if (knowsHeading(hypothesis)) heading = filter.x[HEADING]!;
    else if (vx * vx + vy * vy > PARAMETERS.motion.forwardSpeed ** 2) heading = Math.atan2(vy, vx);
    const bearing = heading === undefined ? undefined : Math.atan2(-link.towardsY, -link.towardsX) - heading;
    const prior = nlos.prior(this.channel.index, link.nlos, bearing);
    const fit = hypothesis.rangeErrors.evaluate(innovation, spread, prior);
    nlos.learn(prior, fit.nlosPosterior);
    link.sensitivity.update(
      line,
      filter.cross,
      fit.score,
      fit.information,
      hypothesis.moving ? hypothesis.multipath : undefined,
    );
    link.nlos = (link.nlos + fit.nlosPosterior) / 2;
    link.ranges++;
    link.outliers += fit.outlierPosterior;
    link.blocked += fit.nlosPosterior;
    return fit;
  }

  misfitAt(hypothesis: Hypothesis, x: number, y: number, age: number): number {
    const { filter, layout, tag, rangeErrors } = hypothesis;
    const anchor = this.#anchor;
    const distance = Math.sqrt((x - anchor.x) ** 2 + (y - anchor.y) ** 2 + (tag.z - anchor.z) ** 2);
    const scale = filter.covariance(layout.radio + RADIO.scale, layout.radio + RADIO.scale);
    const variance =
      rangeErrors.variance +
      PARAMETERS.radio.nlosBias ** 2 +
      scale * this.#range ** 2 +
      (PARAMETERS.motion.anySpeed * age) ** 2;
    return (this.#range - distance - sharedBias(hypothesis, distance)) / Math.sqrt(variance);
  }

  seeds(): Point[] {
    const { x, y } = this.#anchor;
    return Array.from({ length: SEEDS }, (_, i) => {
      const angle = (2 * Math.PI * (i + 0.5)) / SEEDS;
      return { x: x + this.#range * Math.cos(angle), y: y + this.#range * Math.sin(angle) };
    });
  }
}
