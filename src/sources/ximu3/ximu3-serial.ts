import type { Observable } from 'rxjs';
import type { Sample } from '../../model/samples.js';
import { liveSource } from '../live/live-source.js';
import { serialTransport, type SerialOptions } from '../live/serial.js';
import { ximu3Protocol, type Ximu3Options } from './protocol.js';

/** Options of `ximu3Serial`. */
export interface Ximu3SerialOptions extends SerialOptions, Ximu3Options {}

/**
 * Samples from an x-io x-IMU3 on a serial port, in ASCII or binary mode. Nothing is written to the device.
 *
 * @example
 * ximu3Serial({ setup, path: '/dev/ttyACM1', athlete: '4', sensor: 'right' });
 */
export function ximu3Serial(options: Ximu3SerialOptions): Observable<Sample> {
  return liveSource(options, serialTransport(options), ximu3Protocol(options));
}
