/** What the tracker has learnt about one anchor, as one athlete's tag hears it. */
export interface AnchorCalibration {
  readonly anchor: string;
  /** How many ranges it rests on. */
  readonly ranges: number;
  /** Metres by which a clear range reads long, at the distances that this anchor was heard from. */
  readonly bias: number;
  /** The share of its ranges that were blocked, from 0 to 1. */
  readonly blocked: number;
}

/** What the tracker has learnt about one athlete's sensors. What it had no data for is undefined. */
export interface Calibration {
  readonly athlete: string;
  readonly anchors: readonly AnchorCalibration[];
  /** Measured metres per true metre. */
  readonly rangeScale?: number | undefined;
  /** Standard deviation of a clear range in metres. */
  readonly rangeNoise?: number | undefined;
  /** Rad/s that the yaw rate reads too high. */
  readonly gyroBias?: number | undefined;
  /** True metres per metre that the wheels report. */
  readonly wheelScale?: number | undefined;
  /** Seconds by which the wheel data are stamped earlier than the UWB data of the same moment. */
  readonly wheelLead?: number | undefined;
}
