import type { MonoTypeOperatorFunction } from 'rxjs';
import { RUN_CHECK, chairWarning } from '../math/chair-check.js';
import type { MountProblem } from '../math/imu/mount-history.js';
import { ChairSensors } from '../math/odometry/chair-sensors.js';
import { WheelOdometer } from '../math/odometry/wheel-odometer.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { mountsProblem } from '../model/mounts.js';
import { valueFault } from '../model/sample-faults.js';
import type { GyroSample, GyroSensor, ImuSample, Reading } from '../model/samples.js';
import type { Athlete } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { toDegrees } from '../model/units.js';
import { stateful } from './stateful.js';

/** Options of `wheelOdometry`. */
export interface WheelOdometryOptions {
  /** Needs a `chair` if there are sensors on the wheels. Its `mounts` are optional. */
  readonly athlete: Athlete;
}

/** Seconds of data time between checks of the chair's dimensions against its gyros. */
const CHAIR_CHECK_INTERVAL = 60;

/** Each continues "The left IMU of athlete 4". */
const MOUNT_WARNINGS: Record<MountProblem, string> = {
  unusable:
    'moves, but not as a sensor in that place does, so it is left out. Check where it sits, and that its accelerations are in m/s^2 and include gravity.',
  'not-as-given':
    'does not sit as "mounts" says, so the mounting that its data show is used. Correct or remove that entry.',
  remounted: 'has moved on the chair. Its new mounting was found; check that it is fixed firmly.',
  backwards: `rolls mostly backwards. If the chair did not, this sensor is on the other wheel. ${RUN_CHECK}`,
};

/**
 * Turns one athlete's gyro and IMU samples into odometry, corrected for camber and skids. It takes any two gyros, or
 * one IMU on a wheel. An IMU may be mounted any way round, and prevails over gyro samples of the same sensor. A sensor
 * that falls silent, clips or no longer fits its mounting is left out until it works again.
 *
 * It emits with a sample, at most every 19 ms of data time, the mean motion since the last emission, and uses no
 * later data. While only the frame's sensor works, it emits the yaw rate as a gyro sample instead. Just before
 * either, it emits the level acceleration of an IMU on the frame. Nothing is emitted of an IMU in motion until its
 * mounting is known. Other readings pass through, and completion emits nothing.
 *
 * It warns of a gyro that clips, of a doubtful mounting, and of sensors that disagree with the chair's track width.
 * A wheel's sample without a chair is an `InputError`.
 *
 * @example
 * readings.pipe(wheelOdometry({ athlete }), ukf({ venue, athlete }));
 */
export function wheelOdometry({ athlete }: WheelOdometryOptions): MonoTypeOperatorFunction<Reading> {
  const { id, chair } = athlete;
  const problem = athlete.mounts && mountsProblem(athlete.mounts);
  if (problem) throw new InputError(`In the "mounts" of athlete ${quote(id)}, ${problem}.`);
  const imuOf = (sensor: GyroSensor): string => `The ${sensor} IMU of athlete ${quote(id)}`;
  const gyroOf = (sensor: GyroSensor): string => `The ${sensor} gyro of athlete ${quote(id)}`;

  return stateful((emit, { diagnostics }) => {
    const sensors = new ChairSensors(athlete);
    const odometer = chair && new WheelOdometer(chair, sensors);
    const clipped = new Set<GyroSensor>();
    const reported: Partial<Record<GyroSensor, MountProblem>> = {};
    let checkChairAt: number | undefined;

    function checkChair(): void {
      const message =
        odometer && checkChairAt !== Infinity && chairWarning(id, chair, odometer.check.verdict(chair));
      if (!message) return;
      checkChairAt = Infinity;
      diagnostics.warn({ code: 'chair-mismatch', athlete: id, message });
    }

    function checkClipping(sensor: GyroSensor): void {
      const limit = sensors.clipsAt(sensor);
      if (limit === Infinity || clipped.has(sensor)) return;
      clipped.add(sensor);
      const message = `${gyroOf(sensor)} clips at ${toDegrees(limit).toFixed(0)} deg/s. Set its range to 2000 deg/s.`;
      diagnostics.warn({ code: 'gyro-clipped', athlete: id, sensor, message });
    }

    function checkMount(sensor: GyroSensor): void {
      const found = sensors.mountProblem(sensor);
      if (!found || found === reported[sensor]) return;
      reported[sensor] = found;
      diagnostics.warn({
        code: `imu-${found}`,
        athlete: id,
        sensor,
        message: `${imuOf(sensor)} ${MOUNT_WARNINGS[found]}`,
      });
    }

    function isPossible(sample: GyroSample | ImuSample): boolean {
      const { sensor } = sample;
      if (sample.kind === 'imu') {
        const fault = valueFault(sample);
        if (fault) diagnostics.drop({ ...fault, sensor, message: `${imuOf(sensor)} gave ${fault.message}.` });
        return !fault;
      }
      if (Math.abs(sample.rate) <= LIMITS.gyroRate) return true;
      const message = `${gyroOf(sensor)} gave a rate that no gyro can measure (${toDegrees(sample.rate)} deg/s).`;
      diagnostics.drop({ code: 'impossible-rate', athlete: id, sensor, message });
      return false;
    }

    function endPeriod({ time, athlete }: GyroSample | ImuSample): void {
      const { x, y, frame, frameImu } = sensors;
      const odometry = odometer?.read(time, athlete);
      if (odometry ? x.prompt : x.usable)
        emit({ kind: 'acceleration', time, athlete, x: x.mean, y: y.mean, aligned: frameImu.aligned });
      if (odometry) emit(odometry);
      else if (frame.rate.usable)
        emit({ kind: 'gyro', time, athlete, sensor: 'frame', rate: frame.rate.mean });
    }

    function take(sample: GyroSample | ImuSample): void {
      const { time, sensor } = sample;
      if ((sample.kind === 'gyro' && sensors.isSuperseded(sample)) || !isPossible(sample)) return;
      if (!odometer && sensor !== 'frame') {
        throw new InputError(
          `${(sample.kind === 'imu' ? imuOf : gyroOf)(sensor)} needs a "chair": give its wheelRadius, trackWidth and camberDeg.`,
        );
      }
      if (!odometer && sample.kind === 'gyro') emit(sample);
      else if (sensors.push(sample)) endPeriod(sample);
      checkClipping(sensor);
      if (sample.kind === 'imu') checkMount(sensor);
      if (time < (checkChairAt ??= time + CHAIR_CHECK_INTERVAL)) return;
      checkChairAt = time + CHAIR_CHECK_INTERVAL;
      checkChair();
    }

    return {
      next: (reading) => (reading.kind === 'gyro' || reading.kind === 'imu' ? take(reading) : emit(reading)),
      flush: checkChair,
    };
  });
}
