import type { Observable } from 'rxjs';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import type { Point, Point3 } from '../../model/setup.js';
import { quoteList, quote } from '../../model/quote.js';
import { fromBatches } from '../../runtime/from-batches.js';
import type { GyroAxis } from '../live/options.js';
import { axisVector } from '../logs/axis-name.js';
import { readMotiveFrames, type MotiveFrame } from './motive-frames.js';
import { readMotiveHeader, type MotiveHeader, type MotiveObject } from './motive-header.js';
import { recognise } from '../logs/recognise.js';

/** Metres that something on a chair may rise and fall, and beyond which it has clearly travelled. */
const [MAX_BOUNCE, MIN_TRAVEL] = [0.25, 1];

/** Options of `motiveSource`. */
export interface MotiveSourceOptions {
  /** A CSV export of OptiTrack Motive, in format 1.21 to 1.25. */
  readonly path: string;
  /** The name of a rigid body or marker. Default: every rigid body or, without any, the one labelled marker. */
  readonly body?: string | undefined;
  /** The athlete that the one body stands for. Default: each body's name. */
  readonly athlete?: string | undefined;
  /** The body's own axis that points the way the chair faces. Default `x`. */
  readonly forward?: GyroAxis | undefined;
}

/** Whether a file is a CSV export of Motive. */
export function isMotiveFile(path: string): boolean {
  return recognise(path) === 'Motive CSV';
}

function listOf(objects: readonly MotiveObject[]): string {
  return quoteList([...new Set(objects.map(({ name }) => name))]);
}

/** The objects to read: the named one, or else those that can only be chairs. */
function chooseBodies(
  { objects }: MotiveHeader,
  { path, body, athlete }: MotiveSourceOptions,
): MotiveObject[] {
  const ofType = (type: string): MotiveObject[] => objects.filter((object) => object.type === type);
  const [bodies, markers] = [ofType('rigidbody'), ofType('marker')];
  const labelled = markers.filter(({ name }) => !/^unlabeled/i.test(name) && !isLedName(name));
  const ranked = [...new Set([...bodies, ...labelled, ...markers, ...objects])];
  const find = (name: string | undefined): MotiveObject | undefined =>
    ranked.find((object) => object.name === name) ??
    ranked.find((object) => object.name.toLowerCase() === name?.toLowerCase());
  const named = find(body ?? athlete);
  if (named) return [named];
  const usual = [bodies, labelled, markers].find((group) => group.length > 0) ?? [];
  const isClear = usual.length === 1 || (usual === bodies && athlete === undefined);
  if (body === undefined && isClear) return usual;
  const cause =
    body === undefined
      ? 'Say which body or marker is the chair, with --body'
      : `It has no body or marker ${quote(body)}`;
  throw new InputError(`${cause}. It has ${listOf(body === undefined ? usual : ranked)}.`, { file: path });
}

/** Whether a marker's name says that it is a sync light. */
export const isLedName = (name: string): boolean => /(?<![a-z])(led|sync)(?![a-z])/i.test(name);

/** No header records the up axis. It is Motive's usual Y, unless a body travels along Y and stays level in Z. */
function findUp(path: string, header: MotiveHeader, bodies: readonly MotiveObject[]): 'y' | 'z' {
  const starts = new Map<MotiveObject, Point3>();
  for (const frames of readMotiveFrames(path, header, new Diagnostics())) {
    for (const [frame, body] of frames.flatMap((each) => bodies.map((object) => [each, object] as const))) {
      const position = frame.position(body);
      if (!position) continue;
      const start = starts.get(body) ?? position;
      starts.set(body, start);
      if (Math.abs(position.z - start.z) > MAX_BOUNCE) return 'y';
      if (Math.abs(position.y - start.y) > MIN_TRAVEL) return 'z';
    }
  }
  return 'y';
}

/** Finds the up axis, and makes the function that gives a frame's tracked bodies as points on the floor. */
export function trackReader(
  header: MotiveHeader,
  options: MotiveSourceOptions,
  diagnostics: Diagnostics,
): { up: 'y' | 'z'; pointsOf: (frame: MotiveFrame) => TrackPoint[] } {
  const { path, athlete, forward = 'x' } = options;
  const bodies = chooseBodies(header, options);
  const up = findUp(path, header, bodies);
  if (up === 'z') {
    diagnostics.note({
      code: 'z-up',
      source: path,
      message: `${path}: It was exported with Z up, and is read so.`,
    });
  }
  const onFloor = ({ x, y, z }: Point3): Point => ({ x, y: up === 'y' ? 0 - z : y });
  const ahead = axisVector(forward);
  const pointsOf = (frame: MotiveFrame): TrackPoint[] =>
    bodies.flatMap((body) => {
      const position = frame.position(body);
      if (!position) return [];
      const facing = frame.rotated(body, ahead);
      const heading = facing && Math.atan2(onFloor(facing).y, facing.x);
      return [{ time: frame.time, athlete: athlete ?? body.name, ...onFloor(position), heading }];
    });
  return { up, pointsOf };
}

/**
 * The track of each rigid body, or of one marker, in a Motive export: in metres, with Motive's X as x and its -Z
 * as y, and in seconds since the take began. A frame in which a body was not tracked gives no point, and a marker
 * has no heading. It completes at the end of the file.
 *
 * @example
 * motiveSource({ path: 'take.csv', body: 'Chair', athlete: '4' });
 */
export function motiveSource(options: MotiveSourceOptions): Observable<TrackPoint> {
  return fromBatches(function* ({ diagnostics }) {
    const header = readMotiveHeader(options.path);
    const { pointsOf } = trackReader(header, options, diagnostics);
    for (const frames of readMotiveFrames(options.path, header, diagnostics)) yield frames.flatMap(pointsOf);
  });
}
