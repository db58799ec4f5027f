/**
 * A first track among known anchors. Each few seconds of dead reckoning are laid on the ranges at every heading, and
 * Viterbi's algorithm picks the choices that fit well and join up.
 */
import { distanceBetween } from '../../../model/area.js';
import { wrapAngle } from '../../../model/units.js';
import { toOuter, type Drive, type DriveRange, type Placement } from './drives.js';
import { locate, thinned } from './locate.js';
import type { Layout } from './place-anchors.js';

/** What a window holds at least. */
const WINDOW = { seconds: 5, ranges: 12, anchors: 3 };

/** Ranges of a window that are used. */
const MOST_RANGES = 24;

const HEADINGS = 24;
const HEADING_STEP = (2 * Math.PI) / HEADINGS;

/** How much a jump between two windows counts, in ranges. */
const JOIN_WEIGHT = 2;

/** Where the dead-reckoned frame lies during one window, and the best way to get there from the drive's start. */
interface Choice {
  readonly frame: Placement;
  readonly firstNode: number;
  readonly cost: number;
  readonly previous?: Choice;
}

function windowsOf({ nodes, ranges }: Drive, layout: Layout): DriveRange[][] {
  const windows: DriveRange[][] = [];
  const wanted = Math.min(WINDOW.anchors, layout.filter(Boolean).length);
  let [open, heard] = [[] as DriveRange[], new Set<number>()];
  for (const range of ranges) {
    if (!layout[range.anchor]) continue;
    open.push(range);
    heard.add(range.anchor);
    const seconds = nodes[range.node]!.time - nodes[open[0]!.node]!.time;
    if (seconds < WINDOW.seconds || open.length < WINDOW.ranges || heard.size < wanted) continue;
    windows.push(open);
    [open, heard] = [[], new Set()];
  }
  return windows;
}

function choicesFor(
  window: readonly DriveRange[],
  { nodes }: Drive,
  layout: Layout,
  tolerance: number,
): Choice[] {
  const ranges = thinned(window, MOST_RANGES);
  const antennas = ranges.map(({ node, antenna }) => toOuter(nodes[node]!, antenna));
  return Array.from({ length: HEADINGS }, (_, k) => k * HEADING_STEP).flatMap((heading) => {
    // At a given heading, the frame's origin is at a known range from each anchor less the antenna's offset.
    const shifted = ranges.map(({ anchor, range, rise }, i) => {
      const offset = toOuter({ x: 0, y: 0, heading }, antennas[i]!);
      return { x: layout[anchor]!.x - offset.x, y: layout[anchor]!.y - offset.y, range, rise };
    });
    return locate(shifted, tolerance).map(({ x, y, cost }) => ({
      frame: { x, y, heading },
      firstNode: window[0]!.node,
      cost,
    }));
  });
}

const cheapest = (choices: readonly Choice[]): Choice => choices.reduce((a, b) => (b.cost < a.cost ? b : a));

/** A pose for each node of the drive. Undefined if it hears too little of the layout. */
export function placeDrive(drive: Drive, layout: Layout, tolerance: number): Placement[] | undefined {
  let paths: Choice[] = [];
  for (const window of windowsOf(drive, layout)) {
    const joint = drive.nodes[window[0]!.node]!;
    const ends = paths.map((previous) => ({ previous, end: toOuter(previous.frame, joint) }));
    paths = choicesFor(window, drive, layout, tolerance).map((choice) => {
      const start = toOuter(choice.frame, joint);
      const ways = ends.map(({ previous, end }) => {
        const jump = distanceBetween(start, end) / (2 * tolerance);
        const twist = wrapAngle(choice.frame.heading - previous.frame.heading) / HEADING_STEP;
        const cost = previous.cost + choice.cost + JOIN_WEIGHT * Math.log((1 + jump ** 2) * (1 + twist ** 2));
        return { frame: choice.frame, firstNode: choice.firstNode, cost, previous };
      });
      return ways.length > 0 ? cheapest(ways) : choice;
    });
  }
  if (paths.length === 0) return undefined;
  let choice = cheapest(paths);
  const track: Placement[] = [];
  for (let k = drive.nodes.length - 1; k >= 0; k--) {
    while (choice.previous && k < choice.firstNode) choice = choice.previous;
    const node = drive.nodes[k]!;
    track.push({ ...toOuter(choice.frame, node), heading: choice.frame.heading + node.heading });
  }
  return track.reverse();
}
