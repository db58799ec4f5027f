/** Which other explanations are set beside the likeliest one, and when. Their likelihood decides the rest. */
import type { Anchor } from '../../../model/setup.js';
import type { Suspect } from './change-detector.js';
import type { Channel, Channels } from './channels.js';
import {
  airborne,
  anchorFault,
  displaced,
  ground,
  anchorRestored,
  reflect,
  relocate,
  splitByHeading,
} from './events.js';
import type { Hypothesis } from './hypothesis.js';
import type { HypothesisBank } from './hypothesis-bank.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { costAt, findPlaces, squaredDistance } from './position-search.js';
import { VX, VY, X, Y } from './state-layout.js';

const B = PARAMETERS.bank;

function childOf(parent: Hypothesis, cost: number): Hypothesis {
  const child = parent.clone();
  child.logWeight -= cost;
  child.bornAt = parent.time;
  return child;
}

const positionOf = ({ filter: { x } }: Hypothesis): { x: number; y: number } => ({ x: x[X]!, y: x[Y]! });

const biasOf = ({ filter, links }: Hypothesis, { index, anchor }: Channel): number => {
  const slot = links[index]?.slot ?? -1;
  return anchor && slot >= 0 ? filter.x[slot + 1]! : 0;
};

/** What could explain a poor fit: the chair was moved, its sensors or an anchor failed, or the track was lost. */
export function explanations(
  bank: HypothesisBank,
  parent: Hypothesis,
  suspects: readonly Suspect[],
  channels: Channels,
): Hypothesis[] {
  const { time } = parent;
  const clear = suspects.filter(({ sum }) => sum > suspects[0]!.sum / 3);
  const onset = Math.min(...clear.map((suspect) => suspect.onset));
  const anchors = clear.filter(({ channel }) => channel.anchor).slice(0, 2);
  const lone = clear.length === 1 && clear[0]!.sum === clear[0]!.blocked;
  const events = [
    ...(lone ? [] : parent.mode === 'chair' ? [displaced(), airborne()] : [displaced()]),
    ...channels.used
      .filter((channel) => parent.links[channel.index]?.faulty)
      .slice(0, 2)
      .map(anchorRestored),
  ];
  const round = channels.round(time);
  const here = positionOf(parent);
  const cost = costAt(parent, round, time, here);
  // A round that fits the track leaves nothing to search for.
  const elsewhere =
    cost < 3
      ? []
      : findPlaces(parent, round, time).filter(
          (place) => place.cost < cost - 1 && squaredDistance(place, here) > 9,
        );
  return [
    ...events.flatMap((event) => bank.replay(parent, event, onset)),
    ...anchors.flatMap((suspect) =>
      bank
        .replay(parent, anchorFault(suspect.channel), suspect.onset)
        .filter(
          (child) =>
            Math.abs(biasOf(child, suspect.channel) - biasOf(parent, suspect.channel)) >
            Math.max(PARAMETERS.radio.biasFree, B.leastFault * Math.sqrt(parent.multipath.level)),
        ),
    ),
    ...elsewhere.map((place) => {
      const child = childOf(parent, B.relocated + place.cost - elsewhere[0]!.cost);
      relocate(child, place);
      return child;
    }),
  ];
}

/** A free point may be a chair again, if there are sensors to move it by. */
export function chairs(parent: Hypothesis, input: MotionInput, cost = B.readmit): Hypothesis[] {
  if (parent.mode === 'chair' || !input.yaw) return [];
  const { filter, vx, vy } = parent;
  const moving = vx * vx + vy * vy > 2 * (filter.covariance(VX, VX) + filter.covariance(VY, VY));
  if (moving || !input.rolling) return splitByHeading(childOf(parent, cost), input);
  const child = childOf(parent, cost);
  ground(child, input);
  return [child];
}

/** Anchors in a line cannot tell its two sides apart. Near the line, a track without wheels may have crossed it. */
export function mirrorImages(
  parent: Hypothesis,
  anchors: readonly Anchor[],
  { rolling }: MotionInput,
): Hypothesis[] {
  const [first] = anchors;
  if (!first || (rolling && parent.mode === 'chair')) return [];
  const away = ({ x, y }: Anchor): number => Math.hypot(x - first.x, y - first.y);
  const last = anchors.reduce((a, b) => (away(b) > away(a) ? b : a));
  if (away(last) === 0) return [];
  const [nx, ny] = [(first.y - last.y) / away(last), (last.x - first.x) / away(last)];
  const offLine = ({ x, y }: { x: number; y: number }): number =>
    Math.abs((x - first.x) * nx + (y - first.y) * ny);
  if (anchors.some((anchor) => offLine(anchor) > PARAMETERS.radio.noise)) return [];
  const { filter } = parent;
  const variance =
    nx * nx * filter.covariance(X, X) +
    2 * nx * ny * filter.covariance(X, Y) +
    ny * ny * filter.covariance(Y, Y);
  if (offLine(positionOf(parent)) ** 2 > 9 * variance) return [];
  const child = childOf(parent, 0);
  reflect(child, first, nx, ny);
  return [child];
}
