/** Which other explanations are set beside the likeliest one, and when. Their likelihood decides the rest. */
import { Linearisation } from '../../filter/linearisation.js';
import { offLine, type AnchorLine } from './anchor-line.js';
import type { Suspect } from './change-detector.js';
import type { Channel, Channels } from './channels.js';
import {
  AIRBORNE,
  anchorFault,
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
/** The fewest ranges that can contradict a position. */
const WITNESSES = 3;
const across = new Linearisation();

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

const faultyIn = ({ links }: Hypothesis, { used }: Channels): Channel[] =>
  used.filter(({ index }) => links[index]?.faulty);

/** The faulty anchors that are still taken to be so many metres out. By default, enough to hide a lost track. */
export const blamedIn = (hypothesis: Hypothesis, channels: Channels, metres = B.anchorStep): Channel[] =>
  faultyIn(hypothesis, channels).filter((channel) => Math.abs(biasOf(hypothesis, channel)) > metres);

/** What could explain a poor fit while the track is right: the chair was moved, its sensors failed, or an anchor did. */
export function explanations(
  bank: HypothesisBank,
  parent: Hypothesis,
  suspects: readonly Suspect[],
  channels: Channels,
): Hypothesis[] {
  const clear = suspects.filter(({ sum }) => sum > suspects[0]!.sum / 3);
  const onset = Math.min(...clear.map((suspect) => suspect.onset));
  const blamed = blamedIn(parent, channels, PARAMETERS.radio.misplaced);
  const trusted = channels.used.filter(
    (channel) => channel.anchor && channel.isHeard(parent.time) && !blamed.includes(channel),
  );
  // By blaming one anchor after another, a wrong track would be left with nothing that could contradict it.
  const mayBlame = (channel: Channel): boolean =>
    blamed.length === 0 || trusted.filter((other) => other !== channel).length >= WITNESSES;
  const anchors = clear.filter(({ channel }) => channel.anchor && mayBlame(channel)).slice(0, 2);
  const events = [
    ...(parent.mode === 'chair' ? [AIRBORNE] : []),
    ...faultyIn(parent, channels).slice(0, 2).map(anchorRestored),
  ];
  return [
    ...events.flatMap((event) => bank.replay(parent, event, onset)),
    ...anchors.flatMap((suspect) =>
      bank
        .replay(parent, anchorFault(suspect.channel), suspect.onset)
        .filter(
          (child) =>
            Math.abs(biasOf(child, suspect.channel) - biasOf(parent, suspect.channel)) >
            Math.max(PARAMETERS.radio.misplaced, B.leastFault * Math.sqrt(parent.multipath.level)),
        ),
    ),
  ];
}

/** The track may be lost: places that fit the newest round better. There, no anchor needs to be blamed. */
export function relocations(parent: Hypothesis, channels: Channels): Hypothesis[] {
  const { time } = parent;
  const round = channels.round(time);
  const here = positionOf(parent);
  const cost = costAt(parent, round, time, here);
  // A round that fits the track leaves nothing to search for.
  if (cost < 3) return [];
  const places = findPlaces(parent, round, time).filter(
    (place) => place.cost < cost - 1 && squaredDistance(place, here) > 9,
  );
  const blamed = blamedIn(parent, channels);
  return places.map((place) => {
    const best = places[0]!.cost;
    // A track that blames an anchor has already paid for one rare event, which this takes the place of.
    const prior =
      blamed.length > 0 ? B.anchorRestored : Math.max(B.leastRelocated, B.relocated - (cost - best));
    const child = childOf(parent, prior + place.cost - best);
    for (const channel of blamed) anchorRestored(channel).apply(child);
    relocate(child, place);
    return child;
  });
}

/** A free point may be a chair again, if there are sensors to move it by. */
export function chairs(parent: Hypothesis, input: MotionInput): Hypothesis[] {
  if (parent.mode === 'chair' || !input.yaw) return [];
  const { filter, vx, vy } = parent;
  const moving = vx * vx + vy * vy > 2 * (filter.covariance(VX, VX) + filter.covariance(VY, VY));
  if (moving || !input.rolling) return splitByHeading(childOf(parent, B.readmitted), input);
  const child = childOf(parent, B.readmitted);
  ground(child, input);
  return [child];
}

/** Near a line of anchors, a track without wheels may have crossed it. */
export function mirrorImages(
  parent: Hypothesis,
  line: AnchorLine | undefined,
  { rolling }: MotionInput,
): Hypothesis[] {
  if (!line || (rolling && parent.mode === 'chair')) return [];
  const variance = parent.filter.project(across.clear().add(X, line.nx).add(Y, line.ny));
  if (offLine(line, positionOf(parent)) ** 2 > 9 * variance) return [];
  parent.eitherSide = true;
  const child = childOf(parent, 0);
  reflect(child, line);
  return [child];
}
