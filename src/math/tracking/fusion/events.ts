/** What may have happened to a track. Each event makes a new hypothesis of a copy of an old one. */
import { wrapAngle } from '../../../model/units.js';
import { Linearisation } from '../../filter/linearisation.js';
import type { AnchorLine } from './anchor-line.js';
import type { Channel } from './channels.js';
import { ANY_HEADING, type Hypothesis } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';
import { release, rotate } from './motion-model.js';
import { PARAMETERS } from './parameters.js';
import type { Place } from './position-search.js';
import { HEADING, SLIP, SPEED, VX, VY, X, Y } from './state-layout.js';

const B = PARAMETERS.bank;
const M = PARAMETERS.motion;
const line = new Linearisation();

/** Something that happens at one moment. Its cost is minus the logarithm of its prior odds. */
export interface TrackEvent {
  readonly cost: number;
  readonly apply: (hypothesis: Hypothesis) => void;
}

function blurPosition({ filter }: Hypothesis, sd: number): void {
  for (const axis of [X, Y]) filter.addNoise(axis, axis, sd * sd);
}

/** The sensors on the chair no longer tell how it moves: it was shoved, has fallen or is being carried, or they have failed. */
export const AIRBORNE: TrackEvent = {
  cost: B.airborne,
  apply(hypothesis) {
    release(hypothesis, 'free');
    blurPosition(hypothesis, B.displacement);
  },
};

/** One anchor has been knocked, or has begun to read differently. */
export const anchorFault = (channel: Channel): TrackEvent => ({
  cost: B.anchorFault,
  apply({ filter, links }) {
    const slot = links[channel.index]?.slot ?? -1;
    if (slot < 0) return;
    filter.addNoise(slot + 1, slot + 1, B.anchorStep ** 2);
    links[channel.index]!.faulty = true;
  },
});

/** An anchor that was found faulty has been put back, or was wrongly blamed, and the position is off with it. */
export const anchorRestored = ({ index, bias }: Channel): TrackEvent => ({
  cost: B.anchorRestored,
  apply(hypothesis) {
    const slot = hypothesis.links[index]?.slot ?? -1;
    if (slot < 0) return;
    // A free point finds its own way back.
    if (hypothesis.mode === 'chair') blurPosition(hypothesis, hypothesis.filter.x[slot + 1]! / 2);
    hypothesis.filter.reset(slot + 1, bias.mean ?? 0, bias.sd ** 2);
    Object.assign(hypothesis.links[index]!, { faulty: false, priorVariance: bias.sd ** 2, widening: 0 });
  },
});

/** Starts the track anew at a place. What has been learnt is kept. */
export function relocate(hypothesis: Hypothesis, { x, y, xx, xy, yy }: Place): void {
  const { filter } = hypothesis;
  release(hypothesis, 'free');
  filter.reset(X, x, xx);
  filter.reset(Y, y, yy);
  filter.addNoise(X, Y, xy);
  for (const velocity of [VX, VY]) filter.reset(velocity, 0, M.anySpeed ** 2);
  hypothesis.vx = hypothesis.vy = 0;
  for (const link of hypothesis.links) if (link) link.nlos = 0;
}

/** Mirrors the track in a line of anchors. */
export function reflect(hypothesis: Hypothesis, { first: through, nx, ny }: AnchorLine): void {
  const { filter } = hypothesis;
  const { x } = filter;
  const negate = (state: number, about: number): void =>
    filter.replace(state, 2 * about - x[state]!, line.clear().add(state, -1));
  const direction = Math.atan2(nx, -ny);
  // A reflection is a change of sign and a rotation. That is done in two halves, each of at most a quarter turn.
  const half = wrapAngle(2 * direction) / 2;
  for (const first of hypothesis.mode === 'chair' ? [X] : [X, VX]) {
    negate(first + 1, 0);
    rotate(hypothesis, first, half);
    rotate(hypothesis, first, half);
  }
  const twice = 2 * (through.x * nx + through.y * ny);
  x[X] = x[X]! + twice * nx;
  x[Y] = x[Y]! + twice * ny;
  if (hypothesis.mode === 'chair') negate(HEADING, direction);
  hypothesis.setMode(hypothesis.mode);
}

/** Makes a chair of a free point, with its heading still unknown. */
export function ground(hypothesis: Hypothesis, { speed }: MotionInput): void {
  const { filter } = hypothesis;
  if (hypothesis.mode === 'free') filter.reset(HEADING, 0, ANY_HEADING);
  filter.reset(SPEED, speed, M.anySpeed ** 2);
  filter.reset(SLIP, 0, M.wheelSpeed ** 2);
  hypothesis.setMode('chair');
}

/**
 * Splits a hypothesis whose heading is too uncertain for one filter into chairs that face different ways: a Gaussian
 * sum. A free point's velocity gives each its speed, and tells against those that would move sideways.
 */
export function splitByHeading(parent: Hypothesis, input: MotionInput): Hypothesis[] {
  const spacing = (2 * Math.PI) / B.headings;
  const variance = (0.45 * spacing) ** 2;
  const children = Array.from({ length: B.headings }, (_, i) => {
    const child = parent.clone();
    const { filter } = child;
    if (child.mode === 'free') filter.reset(HEADING, 0, ANY_HEADING);
    const spread = filter.project(line.clear().add(HEADING, 1));
    const offset = (i - B.headings / 2) * spacing;
    filter.update(line, offset / spread, (spread - variance) / spread ** 2);
    let odds = Math.exp((-0.5 * offset ** 2) / (spread - variance));
    if (child.mode !== 'chair') {
      const [cos, sin] = [Math.cos(filter.x[HEADING]!), Math.sin(filter.x[HEADING]!)];
      const [vx, vy] = [filter.x[VX]!, filter.x[VY]!];
      const doubt = filter.covariance(VX, VX) + filter.covariance(VY, VY) + variance * (vx * vx + vy * vy);
      const speed = input.rolling ? input.speed : cos * vx + sin * vy;
      odds *= Math.exp(
        (-0.5 * ((vx - speed * cos) ** 2 + (vy - speed * sin) ** 2)) / (doubt + variance * speed * speed),
      );
      line.clear().add(VX, cos).add(VY, sin).residual = input.rolling ? M.anySpeed ** 2 : doubt;
      filter.replace(SPEED, speed, line);
      filter.reset(SLIP, 0, M.wheelSpeed ** 2);
      child.setMode('chair');
    }
    child.bornAt = input.time;
    return { child, odds };
  });
  const total = children.reduce((sum, { odds }) => sum + odds, 1e-300);
  for (const { child, odds } of children) child.logWeight += Math.log(odds / total);
  return children.map(({ child }) => child);
}
