import { GYRO_SENSORS, type Sample } from '../../model/samples.js';
import { toRadians } from '../../model/units.js';
import { fieldOf, numberOf } from '../live/json.js';

/** A sample as another program sent it. */
export interface SentSample {
  /** Its time is the sender's stamp or, where there is none, zero. */
  readonly sample: Sample;
  readonly stamped: boolean;
  /** Names the clock that stamped it. */
  readonly device: string | undefined;
}

/** Characters in an id. A sync channel is any name that a sender likes, and is kept in memory. */
const MAX_ID = 200;

function idOf(value: unknown): string | undefined {
  const id = Number.isSafeInteger(value) ? String(value) : value;
  return typeof id === 'string' && id !== '' && id.length <= MAX_ID ? id : undefined;
}

function sampleOf(row: unknown, time: number): Sample | undefined {
  const id = (column: string): string | undefined => idOf(fieldOf(row, column));
  const value = (column: string): number | undefined => numberOf(fieldOf(row, column));
  const [channel, level] = [id('channel'), value('level')];
  if (channel !== undefined && level !== undefined) return { kind: 'sync', time, channel, level };
  const athlete = id('athlete');
  // A pose has x_m and speed_m_s too, and must not come back in as a measurement.
  if (athlete === undefined || fieldOf(row, 'status') !== undefined) return undefined;
  const [anchor, range] = [id('anchor'), value('range_m')];
  if (anchor !== undefined && range !== undefined) return { kind: 'range', time, athlete, anchor, range };
  const [sensor, rate] = [GYRO_SENSORS.find((name) => name === id('sensor')), value('rate_deg_s')];
  if (sensor && rate !== undefined) return { kind: 'gyro', time, athlete, sensor, rate: toRadians(rate) };
  const [x, y] = [value('x_m'), value('y_m')];
  if (x !== undefined && y !== undefined) return { kind: 'position', time, athlete, x, y };
  const [speed, yawRate] = [value('speed_m_s'), value('yaw_rate_deg_s')];
  if (speed === undefined || yawRate === undefined) return undefined;
  return { kind: 'odometry', time, athlete, speed, yawRate: toRadians(yawRate) };
}

/** Reads an object with the columns of one of a recording's tables. Undefined means that it is no sample. */
export function parseSampleMessage(row: unknown): SentSample | undefined {
  const stamp = fieldOf(row, 'time_s') ?? undefined;
  const time = stamp === undefined ? 0 : numberOf(stamp);
  const sample = time === undefined ? undefined : sampleOf(row, time);
  return sample && { sample, stamped: stamp !== undefined, device: idOf(fieldOf(row, 'device')) };
}
