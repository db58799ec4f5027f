import { U32_MILLISECONDS, type Feed } from '../live/feed.js';
import { gyroSample, inertialSample } from '../live/inertial.js';
import type { SensorPlace } from '../live/options.js';
import { BatchSpacer } from './batch-spacer.js';
import type { MovesenseBatch } from './parse-notification.js';

/** Makes the function that gives each reading in one sensor's batches its time, and feeds it. */
export function batchFeeder(place: SensorPlace, feed: Feed): (batch: MovesenseBatch) => void {
  const { athlete, sensor, axis } = place;
  const clock = { id: `${athlete}\n${sensor}`, wrap: U32_MILLISECONDS };
  const spacer = new BatchSpacer(() =>
    feed.report.dropSent('no-sample-rate', 'batches whose stamps give no sample rate'),
  );
  return (batch) => {
    for (const { timestamp, spacing, ...readings } of spacer.push(batch)) {
      readings.gyro.forEach((gyro, i) => {
        const [time, acceleration] = [(timestamp + i * spacing) / 1000, readings.acceleration[i]];
        if (axis !== undefined) feed.stamped(gyroSample({ athlete, sensor, axis }, time, gyro), clock);
        else if (acceleration) feed.stamped(inertialSample(place, { time, gyro, acceleration }), clock);
        else {
          const what = 'rates without accelerations. Subscribe to /Meas/IMU6, or give the sensor an axis';
          feed.report.dropSent('no-imu', what, { athlete, sensor });
        }
      });
    }
  };
}
