import { PARAMETERS, type StatePrior } from './parameters.js';

/** The antenna, and its height above where the setup puts it. */
export const X = 0;
export const Y = 1;
export const HEIGHT = 2;
export const HEADING = 3;
/** The chair's forward speed, and by how much that exceeds the wheels'. */
export const SPEED = 4;
export const SLIP = 5;
/** While the antenna is followed as a free point, the same two places hold its velocity. */
export const VX = SPEED;
export const VY = SLIP;
export const MOTION_STATES = 6;

/** The states of each sensor, counted from its first. */
export const YAW = { bias: 0, scale: 1, perMetre: 2, timeOffset: 3 } as const;
export const WHEEL = { scale: 0, bias: 1, perRadian: 2 } as const;
export const IMU = { cos: 0, sin: 1, bias: 2, ahead: 3, left: 4 } as const;
export const RADIO = { scale: 0, bias: 1, log: 2 } as const;

/** A state that has been added for a sensor. */
export interface AddedState extends StatePrior {
  readonly mean?: number;
}

const C = PARAMETERS.calibration;

/**
 * Where each sensor's states are. They are added when the sensor is first heard, so a small kit has a small filter.
 * Until then its place is -1. All of an athlete's hypotheses share one layout.
 */
export class StateLayout {
  /** The states behind the motion's. */
  readonly added: AddedState[] = [];
  yaw = -1;
  wheel = -1;
  imu = -1;
  radio = -1;
  /** What an earlier pass found for each sensor's states, to start from. */
  start: Partial<Record<'yaw' | 'wheel' | 'imu', readonly number[]>> = {};

  rangeScale: AddedState = C.rangeScale;

  add(states: readonly AddedState[], means: readonly number[] = []): number {
    const first = MOTION_STATES + this.added.length;
    this.added.push(...states.map((state, i) => ({ ...state, mean: means[i] ?? state.mean ?? 0 })));
    return first;
  }

  /** A yaw rate that is not a gyro's on the frame is less well calibrated, and ready-made odometry less well timed. */
  addYaw(source: 'frame' | 'wheels' | 'ready-made'): void {
    const errors = source === 'frame' ? [C.gyroScale, C.yawPerMetre] : [C.otherYawScale, C.otherYawPerMetre];
    const offset = source === 'ready-made' ? C.otherTimeOffset : C.timeOffset;
    this.yaw = this.add([C.gyroBias, ...errors, offset], this.start.yaw);
  }

  addWheel(): void {
    this.wheel = this.add([C.wheelScale, C.wheelBias, C.distancePerRadian], this.start.wheel);
  }

  addImu(aligned: boolean): void {
    const axis = aligned ? { ...C.forwardAxis, sd: C.wheelScale.sd } : C.forwardAxis;
    const states = [{ ...axis, mean: Number(aligned) }, axis, C.accelerationBias, C.leverArm, C.leverArm];
    this.imu = this.add(states, this.start.imu);
  }

  addRadio(): void {
    this.radio = this.add([this.rangeScale, C.commonBias, C.logBias]);
  }
}
