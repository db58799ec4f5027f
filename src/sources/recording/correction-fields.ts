/** The entries of `recording.json` that change samples as they are read: `clocks` and `corrections`. */
import { CORRECTED_STREAMS, type SampleCorrection } from '../../model/corrections.js';
import { quote } from '../../model/quote.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { STREAM_NAMES, type Athlete, type ClockCorrection, type StreamName } from '../../model/setup.js';
import { defined, type Fields } from './fields.js';

export const CLOCK_KEYS = ['stream', 'athlete', 'sensor', 'offset_s', 'drift_ppm', 'at_s'] as const;
export const CORRECTION_KEYS = ['stream', 'athlete', 'sensor', 'factor', 'swapWith', 'swapSides'] as const;

const DRIFT = { min: -200_000, max: 200_000, unit: 'parts per million' };

function athleteIn<Key extends string>(
  fields: Fields<Key>,
  key: Key,
  athletes: readonly Athlete[],
): string | undefined {
  const athlete = fields.optionalText(key);
  if (athlete === undefined || athletes.some(({ id }) => id === athlete)) return athlete;
  throw fields.error(key, `is ${quote(athlete)}, who is not in athletes. Correct or remove the entry.`);
}

function sensorIn(
  fields: Pick<Fields<'sensor'>, 'has' | 'error' | 'choice'>,
  stream: StreamName,
): GyroSensor | undefined {
  if (!fields.has('sensor')) return undefined;
  if (stream === 'gyros' || stream === 'imus') return fields.choice('sensor', GYRO_SENSORS);
  throw fields.error('sensor', 'is only for gyros and imus. Remove it.');
}

export function clockOf(
  fields: Fields<(typeof CLOCK_KEYS)[number]>,
  athletes: readonly Athlete[],
): ClockCorrection {
  const stream = fields.choice('stream', STREAM_NAMES);
  return defined({
    stream,
    athlete: athleteIn(fields, 'athlete', athletes),
    sensor: sensorIn(fields, stream),
    offset: fields.number('offset_s'),
    drift: fields.has('drift_ppm') ? fields.number('drift_ppm', DRIFT) / 1e6 : undefined,
    at: fields.has('at_s') ? fields.number('at_s') : undefined,
  });
}

export function correctionOf(
  fields: Fields<(typeof CORRECTION_KEYS)[number]>,
  athletes: readonly Athlete[],
): SampleCorrection {
  const stream = fields.choice('stream', CORRECTED_STREAMS);
  const correction = defined({
    stream,
    athlete: athleteIn(fields, 'athlete', athletes),
    sensor: sensorIn(fields, stream),
    factor: fields.has('factor') ? fields.number('factor') : undefined,
    swapWith: athleteIn(fields, 'swapWith', athletes),
    swapSides: fields.has('swapSides') ? fields.boolean('swapSides') : undefined,
  });
  if (correction.factor === 0) throw fields.error('factor', 'must not be 0.');
  if (correction.swapWith !== undefined && correction.athlete === undefined)
    throw fields.error('swapWith', 'needs "athlete" beside it. Add the other athlete.');
  if (correction.swapSides && stream !== 'gyros')
    throw fields.error('swapSides', 'is only for gyros. Remove it.');
  return correction;
}
