import type { Point } from '../../model/setup.js';
import { isFailedFix } from '../live/failed-fix.js';
import { fieldOf, numberOf } from '../live/json.js';

/** What a DWM1001 gateway says about one tag. */
export interface Dwm1001Location {
  readonly tag: number;
  /** Metres. Undefined where the tag has no fix. */
  readonly position: Point | undefined;
  /** The network's count of superframes. */
  readonly superframe: number | undefined;
  /** Unix seconds on a LEAPS server's clock. */
  readonly stamp: number | undefined;
}

/** PANS puts the tag's id before `uplink`, and LEAPS puts it last. */
const TOPICS = [/([\da-f]{1,4})\/uplink\/location$/i, /uplink\/location\/([\da-f]{1,4})$/i];

/** Reads the parsed JSON of a message on a location topic. Undefined means junk. */
export function parseDwm1001Location(message: unknown, topic: string): Dwm1001Location | undefined {
  const id = TOPICS.map((form) => form.exec(topic)?.[1]).find((found) => found !== undefined);
  const position = fieldOf(message, 'position') ?? fieldOf(message, 'location');
  const microseconds = numberOf(fieldOf(message, 'timestamp'));
  if (id === undefined || position === undefined) return undefined;
  const [x, y] = ['x', 'y'].map((axis) => numberOf(fieldOf(position, axis)));
  return {
    tag: parseInt(id, 16),
    position: x === undefined || y === undefined || isFailedFix({ x, y }) ? undefined : { x, y },
    superframe: numberOf(fieldOf(message, 'superFrameNumber')),
    stamp: microseconds === undefined ? undefined : microseconds / 1e6,
  };
}
