/** Dead reckoning, cut into the nodes of a pose graph, with each range tied to the node before it. */
import type { OdometrySample, RangeSample } from '../../../model/samples.js';
import type { Point, Point3 } from '../../../model/setup.js';
import type { SurveyAnchor } from '../../../model/survey.js';

/** A place and a heading in radians, which is not wrapped. */
export interface Placement extends Point {
  readonly heading: number;
}

/** A dead-reckoned pose, in the frame of its drive's start. */
export interface DriveNode extends Placement {
  readonly time: number;
  /** Metres driven so far, in either direction. */
  readonly path: number;
  /** Seconds so far in which odometry was missing. */
  readonly missing: number;
}

/** A range, with the antenna's place and velocity in the frame of a node. */
export interface DriveRange {
  readonly node: number;
  readonly anchor: number;
  readonly range: number;
  /** Metres from the antenna up to the anchor. */
  readonly rise: number;
  readonly antenna: Point;
  readonly velocity: Point;
  /** From 0 to 1. Multipath repeats until the antenna has moved, so ranges in quick succession count for less. */
  readonly weight: number;
}

/** A time in which one chair's odometry has no gap. */
export interface Drive {
  readonly athlete: string;
  /** Whether the speed comes from gyros and a typed wheel radius, and not from ready-made odometry. */
  readonly fromGyros: boolean;
  readonly nodes: DriveNode[];
  /** In time order. */
  readonly ranges: DriveRange[];
}

/** Seconds without odometry that end a drive. */
const LONGEST_GAP = 2;

/** Seconds between nodes in motion and at rest. A chair that moves fewer metres and radians than this is at rest. */
const NODE_STEP = { moving: 0.25, resting: 1, motion: 0.03 };

/** Metres and seconds after which a link's error is a new one. */
const DECORRELATION = { metres: 0.5, seconds: 10 };

/** A range that would count for less than this is left out. */
const LEAST_WEIGHT = 0.1;

/** A point of a frame that is at `placement`, in the outer frame. */
export function toOuter({ x, y, heading }: Placement, point: Point): Point {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return { x: x + cos * point.x - sin * point.y, y: y + sin * point.x + cos * point.y };
}

/** The reverse of `toOuter`. */
export const toInner = ({ x, y, heading }: Placement, point: Point): Point =>
  toOuter({ x: 0, y: 0, heading: -heading }, { x: point.x - x, y: point.y - y });

function advance(from: DriveNode, { speed, yawRate }: OdometrySample, time: number): DriveNode {
  const [distance, turn] = [speed * (time - from.time), yawRate * (time - from.time)];
  const course = from.heading + turn / 2;
  const [x, y] = [from.x + distance * Math.cos(course), from.y + distance * Math.sin(course)];
  return {
    time,
    x,
    y,
    heading: from.heading + turn,
    path: from.path + Math.abs(distance),
    missing: from.missing,
  };
}

/** Collects one chair's drives from its samples, in time order. */
export class DriveBuilder {
  readonly drives: Drive[] = [];
  nodeCount = 0;
  readonly #anchors: readonly SurveyAnchor[];
  readonly #tag: Point3;
  readonly #lastHeard = new Map<number, DriveNode>();
  #now: DriveNode | undefined;
  #step = Infinity;
  #waiting: RangeSample[] = [];

  constructor(anchors: readonly SurveyAnchor[], tag: Point3) {
    this.#anchors = anchors;
    this.#tag = tag;
  }

  /** A range waits for the odometry that covers its time. */
  addRange(sample: RangeSample): void {
    if (this.#now && sample.time - this.#now.time <= LONGEST_GAP) this.#waiting.push(sample);
  }

  /** Takes the mean motion since the sample before. */
  addOdometry(sample: OdometrySample): void {
    const [before, drive, waiting] = [this.#now, this.drives.at(-1), this.#waiting];
    this.#waiting = [];
    if (!before || !drive || sample.time - before.time > LONGEST_GAP) {
      this.#now = { time: sample.time, x: 0, y: 0, heading: 0, path: 0, missing: 0 };
      this.#lastHeard.clear();
      this.drives.push({
        athlete: sample.athlete,
        fromGyros: !!sample.sensors,
        nodes: [this.#now],
        ranges: [],
      });
      return;
    }
    for (const range of waiting) this.#tie(range, drive, advance(before, sample, range.time), sample);
    const step = sample.time - before.time;
    const missing = before.missing + (step > Math.max(NODE_STEP.moving, 3 * this.#step) ? step : 0);
    this.#step = step;
    const [now, last] = [{ ...advance(before, sample, sample.time), missing }, drive.nodes.at(-1)!];
    const moves = now.path - last.path + Math.abs(now.heading - last.heading) > NODE_STEP.motion;
    this.#now = now;
    if (now.time - last.time < (moves ? NODE_STEP.moving : NODE_STEP.resting)) return;
    drive.nodes.push(now);
    this.nodeCount++;
  }

  #tie(
    { anchor: id, range }: RangeSample,
    drive: Drive,
    at: DriveNode,
    { speed, yawRate }: OdometrySample,
  ): void {
    const anchor = this.#anchors.findIndex((each) => each.id === id);
    const last = this.#lastHeard.get(anchor);
    const change = last
      ? (at.path - last.path) / DECORRELATION.metres + (at.time - last.time) / DECORRELATION.seconds
      : Infinity;
    const weight = 1 - Math.exp(-change);
    if (anchor < 0 || weight < LEAST_WEIGHT) return;
    this.#lastHeard.set(anchor, at);
    const [tag, node] = [this.#tag, drive.nodes.at(-1)!];
    drive.ranges.push({
      node: drive.nodes.length - 1,
      anchor,
      range,
      rise: this.#anchors[anchor]!.z - tag.z,
      antenna: toInner(node, toOuter(at, tag)),
      velocity: toOuter(
        { x: 0, y: 0, heading: at.heading - node.heading },
        { x: speed - yawRate * tag.y, y: yawRate * tag.x },
      ),
      weight,
    });
  }
}
