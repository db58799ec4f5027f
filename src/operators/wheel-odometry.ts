import type { MonoTypeOperatorFunction } from 'rxjs';
import { chairWarning } from '../math/chair-check.js';
import { ChairSensors } from '../math/odometry/chair-sensors.js';
import { WheelOdometer } from '../math/odometry/wheel-odometer.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { GyroSample, GyroSensor, ImuSample, Reading } from '../model/samples.js';
import type { Athlete } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { toDegrees } from '../model/units.js';
import { stateful } from './stateful.js';

/** Options of `wheelOdometry`. */
export interface WheelOdometryOptions {
  /** Needs a `chair` if there are wheel gyros. */
  readonly athlete: Athlete;
}

/** Seconds of data time between checks of the chair's dimensions against its gyros. */
const CHAIR_CHECK_INTERVAL = 60;

const largest = (x: number, y: number, z: number): number => Math.max(Math.abs(x), Math.abs(y), Math.abs(z));

/**
 * Turns one athlete's gyro samples into odometry, corrected for camber and skids. Any two of the three gyros will
 * do; one that falls silent or clips is left out until it works again. It warns of a gyro that clips, and of
 * three gyros that disagree with the chair's track width.
 *
 * It emits with a gyro sample, at most every 19 ms of data time, the mean motion since the last emission, and uses
 * no later data. While only the frame's gyro works, it emits that gyro's rate instead. Other readings pass through.
 * Completion emits nothing. A wheel gyro without a chair is an `InputError`.
 *
 * @example
 * readings.pipe(wheelOdometry({ athlete }), ukf({ venue, athlete }));
 */
export function wheelOdometry({ athlete }: WheelOdometryOptions): MonoTypeOperatorFunction<Reading> {
  const { id, chair } = athlete;
  const gyroOf = (sensor: GyroSensor): string => `The ${sensor} gyro of athlete ${quote(id)}`;

  return stateful((emit, { diagnostics }) => {
    const sensors = new ChairSensors(athlete);
    const odometer = chair && new WheelOdometer(chair, sensors);
    const clipped = new Set<GyroSensor>();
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

    function isPossible(sample: GyroSample | ImuSample): boolean {
      const { sensor } = sample;
      const rate = sample.kind === 'gyro' ? sample.rate : largest(sample.gx, sample.gy, sample.gz);
      const acceleration = sample.kind === 'gyro' ? 0 : largest(sample.ax, sample.ay, sample.az);
      if (!(Math.abs(rate) <= LIMITS.gyroRate)) {
        const message = `${gyroOf(sensor)} gave a rate that no gyro can measure (${toDegrees(rate)} deg/s).`;
        diagnostics.drop({ code: 'impossible-rate', athlete: id, sensor, message });
        return false;
      }
      if (acceleration <= LIMITS.acceleration) return true;
      const message = `The ${sensor} IMU of athlete ${quote(id)} gave an acceleration that no IMU can measure (${acceleration} m/s^2).`;
      diagnostics.drop({ code: 'impossible-acceleration', athlete: id, sensor, message });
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
          `${gyroOf(sensor)} needs a "chair": give its wheelRadius, trackWidth and camberDeg.`,
        );
      }
      if (!odometer && sample.kind === 'gyro') emit(sample);
      else if (sensors.push(sample)) endPeriod(sample);
      checkClipping(sensor);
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
