import type { MonoTypeOperatorFunction } from 'rxjs';
import { chairWarning } from '../math/chair-check.js';
import { GyroOdometer } from '../math/odometry/gyro-odometer.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { GyroSample, GyroSensor, Reading } from '../model/samples.js';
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
    const odometer = chair && new GyroOdometer(chair);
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
      const limit = odometer?.clipsAt(sensor) ?? Infinity;
      if (limit === Infinity || clipped.has(sensor)) return;
      clipped.add(sensor);
      const message = `${gyroOf(sensor)} clips at ${toDegrees(limit).toFixed(0)} deg/s. Set its range to 2000 deg/s.`;
      diagnostics.warn({ code: 'gyro-clipped', athlete: id, sensor, message });
    }

    function take(sample: GyroSample): void {
      const { time, sensor, rate } = sample;
      if (!(Math.abs(rate) <= LIMITS.gyroRate)) {
        const message = `${gyroOf(sensor)} gave a rate that no gyro can measure (${toDegrees(rate)} deg/s).`;
        diagnostics.drop({ code: 'impossible-rate', athlete: id, sensor, message });
        return;
      }
      if (!odometer && sensor !== 'frame') {
        throw new InputError(
          `${gyroOf(sensor)} needs a "chair": give its wheelRadius, trackWidth and camberDeg.`,
        );
      }
      const result = odometer ? odometer.push(sample) : sample;
      if (result) emit(result);
      checkClipping(sensor);
      if (time < (checkChairAt ??= time + CHAIR_CHECK_INTERVAL)) return;
      checkChairAt = time + CHAIR_CHECK_INTERVAL;
      checkChair();
    }

    return {
      next: (reading) => (reading.kind === 'gyro' ? take(reading) : emit(reading)),
      flush: checkChair,
    };
  });
}
