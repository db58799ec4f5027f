import { requireOneOf } from '../../model/errors.js';
import { unitVectorOf } from '../../model/mounts.js';
import type { Point3 } from '../../model/setup.js';
import type { GyroAxis } from '../live/options.js';

export const AXIS_NAMES: readonly GyroAxis[] = ['x', 'y', 'z', '-x', '-y', '-z'];

/** The unit vector of a named axis. Refuses any other name, as a config file is not type-checked. */
export const axisVector = (name: GyroAxis): Point3 => unitVectorOf(requireOneOf('An axis', name, AXIS_NAMES));
