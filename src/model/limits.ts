/** The most that an input may hold. Past any of these it is refused. */
export const LIMITS = {
  /** Characters in one line of a file. Motive exports with hundreds of markers stay well below it. */
  lineLength: 1_000_000,
  athletes: 500,
  anchors: 256,
  /** Seconds from a recording's first sample to its last: one week. */
  timeSpan: 7 * 24 * 3600,
  /** Poses per second per athlete. */
  rate: 1000,
  /** Poses in one output file. */
  outputRows: 50_000_000,
  /** Metres. No UWB radio reaches this far, so a longer range is a device's error code. */
  range: 1000,
  /** Metres from the origin. Map coordinates stay below it. */
  coordinate: 1e8,
  /** M/s of odometry. */
  speed: 100,
  /** Rad/s: 5,000 deg/s. The widest range of a wearable gyro is 4,000, and a racing wheel at 90 km/h stays below it. */
  gyroRate: (5000 * Math.PI) / 180,
  /** M/s^2 along one axis: just over the 200 g of an impact accelerometer. */
  acceleration: 2000,
} as const;

/** Whether a radio could have measured this distance. */
export function isPossibleRange(range: number): boolean {
  return range > 0 && range <= LIMITS.range;
}
