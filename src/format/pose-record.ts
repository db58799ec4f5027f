import type { Pose, PoseStatus } from '../model/pose.js';
import { roundTo, toDegrees } from '../model/units.js';

/** The columns of a pose file, in order. */
export const POSE_COLUMNS = [
  'time_s',
  'athlete',
  'x_m',
  'y_m',
  'heading_deg',
  'speed_m_s',
  'yaw_rate_deg_s',
  'sd_x_m',
  'sd_y_m',
  'sd_heading_deg',
  'status',
] as const;

/** A pose as files and messages spell it. What is not known is null. */
export interface PoseRecord {
  readonly time_s: number;
  readonly athlete: string;
  readonly x_m: number;
  readonly y_m: number;
  readonly heading_deg: number | null;
  readonly speed_m_s: number | null;
  readonly yaw_rate_deg_s: number | null;
  readonly sd_x_m: number | null;
  readonly sd_y_m: number | null;
  readonly sd_heading_deg: number | null;
  readonly status: PoseStatus;
  /** In JSON only. */
  readonly corr_xy: number | null;
}

const plain = (value: number | undefined, decimals: number): number | null =>
  value === undefined ? null : roundTo(value, decimals);

const degrees = (value: number | undefined): number | null =>
  value === undefined ? null : roundTo(toDegrees(value), 2);

/** Rounds to a microsecond, a tenth of a millimetre and a hundredth of a degree. */
export function toPoseRecord(pose: Pose): PoseRecord {
  return {
    time_s: roundTo(pose.time, 6),
    athlete: pose.athlete,
    x_m: roundTo(pose.x, 4),
    y_m: roundTo(pose.y, 4),
    heading_deg: degrees(pose.heading),
    speed_m_s: plain(pose.speed, 3),
    yaw_rate_deg_s: degrees(pose.yawRate),
    sd_x_m: plain(pose.sdX, 4),
    sd_y_m: plain(pose.sdY, 4),
    sd_heading_deg: degrees(pose.sdHeading),
    status: pose.status,
    corr_xy: plain(pose.correlation, 2),
  };
}
