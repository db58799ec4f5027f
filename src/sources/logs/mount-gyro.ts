import { findClipping } from '../../math/gyro-mount/find-clipping.js';
import { findMount, type Evidence } from '../../math/gyro-mount/find-mount.js';
import type { Motion } from '../../math/gyro-mount/measure-motion.js';
import { dot } from '../../math/gyro-mount/vectors.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { VectorSeries } from '../../model/imu-log.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Point3 } from '../../model/setup.js';
import { toDegrees } from '../../model/units.js';
import type { GyroAxis } from '../live/options.js';
import { axisVector, nearestAxis } from './axis-name.js';

/** An axis that is given is doubted when it lies more than 45 degrees from the one that the data show. */
const DOUBTFUL = Math.SQRT1_2;

const EVIDENCE: Readonly<Record<Evidence, string>> = {
  gravity: 'gravity shows which way is up',
  rolling: 'it mostly rolls that way',
  camber: 'the camber shows which way is left',
};

/** The axis to read a gyro about, with how it is known; or why it is not, with the likely axis if there is one. */
export type Mounting =
  | { readonly axis: Point3; readonly finding: string; readonly problem?: undefined }
  | { readonly axis?: Point3 | undefined; readonly problem: string };

/** Such as `-z`, or `z, tilted by 12 degrees`. */
function describeAxis(axis: Point3): string {
  const { name, angle } = nearestAxis(axis);
  return angle > 0 ? `${name} (tilted by ${Math.round(toDegrees(angle))} degrees)` : name;
}

/** How to ask for a sensor's axis. */
function askForAxis(sensor: GyroSensor): string {
  const points = sensor === 'frame' ? 'up' : "along the axle to the athlete's left";
  return `Give the sensor's axis that points ${points} with --axis: x, y, z, -x, -y or -z.`;
}

/** Settles the axis of a gyro: the one that is given, or else the one that its data show beyond doubt. */
export function mountGyro(
  {
    path,
    sensor,
    axis,
  }: { readonly path: string; readonly sensor: GyroSensor; readonly axis?: GyroAxis | undefined },
  motion: Motion,
  diagnostics: Diagnostics,
): Mounting {
  const mount = findMount(motion, sensor);
  if (axis !== undefined) {
    if (mount.kind === 'found' && dot(mount.axis, axisVector(axis)) < DOUBTFUL) {
      const message = `${path}: Axis ${axis} is used as given, but the data point to ${describeAxis(mount.axis)}.`;
      diagnostics.warn({ code: 'doubtful-axis', source: path, message });
    }
    return { axis: axisVector(axis), finding: `axis ${axis}, as given` };
  }
  switch (mount.kind) {
    case 'found': {
      const why = mount.evidence.map((evidence) => EVIDENCE[evidence]).join(' and ');
      return { axis: mount.axis, finding: `axis ${describeAxis(mount.axis)}, as ${why}` };
    }
    case 'unsigned': {
      const about = nearestAxis(mount.axis).name.replace('-', '');
      return {
        axis: mount.axis,
        problem: `It turns about ${about}, but the data do not tell the sign. ${askForAxis(sensor)}`,
      };
    }
    case 'other-wheel': {
      const other = sensor === 'left' ? 'right' : 'left';
      const cure = `Give --sensor ${other} or, if the athlete mostly reversed, the axis with --axis.`;
      return { problem: `It rolls and leans like a ${other} wheel, not a ${sensor} one. ${cure}` };
    }
    case 'no-axis':
      return {
        problem: `It does not move like a chair's ${sensor === 'frame' ? 'frame' : 'wheel'}. ${askForAxis(sensor)}`,
      };
  }
}

/** Warns if a gyro reached the end of its range. */
export function warnOfClipping(path: string, gyro: VectorSeries, diagnostics: Diagnostics): void {
  const clipping = findClipping(gyro);
  if (!clipping) return;
  const share = ((100 * clipping.readings) / gyro.time.length).toPrecision(2);
  const message =
    `${path}: The gyro clips at ${Math.round(toDegrees(clipping.limit))} deg/s, in ${clipping.readings} readings ` +
    `(${Number(share)} %), which read too low. Set a wider range next time: a wheel needs 2000 deg/s.`;
  diagnostics.warn({ code: 'gyro-clipped', source: path, message });
}
