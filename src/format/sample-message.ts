import type { GyroSensor, Sample } from '../model/samples.js';
import { roundTo, toDegrees } from '../model/units.js';

/** A sample as it travels in JSON: a row of a recording's table, under that table's column names. */
export type SampleMessage = { readonly time_s: number } & (
  | { readonly athlete: string; readonly anchor: string; readonly range_m: number }
  | { readonly athlete: string; readonly x_m: number; readonly y_m: number }
  | { readonly athlete: string; readonly sensor: GyroSensor; readonly rate_deg_s: number }
  | { readonly athlete: string; readonly speed_m_s: number; readonly yaw_rate_deg_s: number }
  | { readonly channel: string; readonly level: number }
);

const degrees = (radians: number): number => roundTo(toDegrees(radians), 6);

/** Spells a sample for the wire. */
export function toSampleMessage(sample: Sample): SampleMessage {
  const time_s = roundTo(sample.time, 6);
  if (sample.kind === 'sync') return { time_s, channel: sample.channel, level: sample.level };
  const { athlete } = sample;
  switch (sample.kind) {
    case 'range':
      return { time_s, athlete, anchor: sample.anchor, range_m: sample.range };
    case 'position':
      return { time_s, athlete, x_m: sample.x, y_m: sample.y };
    case 'gyro':
      return { time_s, athlete, sensor: sample.sensor, rate_deg_s: degrees(sample.rate) };
    case 'odometry':
      return { time_s, athlete, speed_m_s: sample.speed, yaw_rate_deg_s: degrees(sample.yawRate) };
  }
}
