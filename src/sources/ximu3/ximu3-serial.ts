import type { Observable } from 'rxjs';
import type { Sample } from '../../model/samples.js';
import { quote } from '../../model/quote.js';
import { gyroSample, requireMount, type GyroMount } from '../live/options.js';
import { serialSource, type SerialOptions } from '../live/serial.js';
import { parseXimu3Message } from './parse-message.js';

/** Options of `ximu3Serial`. */
export interface Ximu3SerialOptions extends SerialOptions, GyroMount {}

/**
 * Gyro samples from an x-io x-IMU3 on a serial port, in ASCII or binary mode. Nothing is written to the device.
 *
 * @example
 * ximu3Serial({ setup, path: '/dev/ttyACM1', athlete: '4', sensor: 'right', axis: '-z' });
 */
export function ximu3Serial(options: Ximu3SerialOptions): Observable<Sample> {
  requireMount(options.setup, options);
  const { athlete, sensor } = options;
  const device = {
    name: `Athlete ${athlete}'s ${sensor} gyro (x-IMU3)`,
    hint: 'Check that it is switched on and that inertial messages are enabled on this interface.',
    framing: 'binary',
    athlete,
    sensor,
  } as const;
  return serialSource(options, device, (feed) => ({
    read(frames) {
      for (const frame of frames) {
        const message = parseXimu3Message(frame);
        if (!message) feed.report.junk(frame);
        else if (message.kind === 'inertial') feed.stamped(gyroSample(options, message.time, message.gyro));
        else if (message.kind === 'error') {
          feed.report.warn({
            code: 'device-error',
            message: `${feed.report.name} reports ${quote(message.text)}.`,
          });
        }
      }
    },
  }));
}
