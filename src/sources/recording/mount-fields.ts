/** An athlete's `mounts` in `recording.json`. */
import {
  AXIS_NAMES,
  mountsProblem,
  type Mounts,
  type SensorDirection,
  type WheelMount,
} from '../../model/mounts.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import type { Fields } from './fields.js';

const directionOf = <Key extends string>(fields: Fields<Key>, key: Key): SensorDirection =>
  fields.vector(key) ?? fields.choice(key, AXIS_NAMES);

export function mountsOf(athlete: Pick<Fields<'mounts'>, 'object' | 'error'>): Mounts {
  const fields = athlete.object('mounts', GYRO_SENSORS);
  const frame = fields.has('frame') ? fields.object('frame', ['up', 'forward']) : undefined;
  const wheel = (side: 'left' | 'right'): WheelMount => ({
    outward: directionOf(fields.object(side, ['outward']), 'outward'),
  });
  const mounts = {
    ...(frame && {
      frame: {
        up: directionOf(frame, 'up'),
        ...(frame.has('forward') && { forward: directionOf(frame, 'forward') }),
      },
    }),
    ...(fields.has('left') && { left: wheel('left') }),
    ...(fields.has('right') && { right: wheel('right') }),
  };
  const problem = mountsProblem(mounts);
  if (problem !== undefined) throw athlete.error('mounts', `cannot be right: ${problem}.`);
  return mounts;
}
