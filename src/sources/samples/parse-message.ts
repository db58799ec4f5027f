import { KIND_NAMES, specOf } from '../../model/sample-kinds.js';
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

/** A message with the columns of two kinds is taken for the one that places the athlete. */
const WIRE_ORDER = KIND_NAMES.toReversed();

function sampleOf(row: unknown, time: number): Sample | undefined {
  for (const kind of WIRE_ORDER) {
    const { owner, part, values, make } = specOf(kind);
    // A pose has x_m and speed_m_s too, and must not come back in as a measurement.
    if (owner === 'athlete' && fieldOf(row, 'status') !== undefined) continue;
    const [ownerId, partId] = [idOf(fieldOf(row, owner)), part ? idOf(fieldOf(row, part)) : ''];
    if (ownerId === undefined || partId === undefined) continue;
    if (part === 'sensor' && !GYRO_SENSORS.some((name) => name === partId)) continue;
    const numbers = values.flatMap(({ column, quantity }) => {
      const value = numberOf(fieldOf(row, column));
      return value === undefined ? [] : [quantity === 'angularRate' ? toRadians(value) : value];
    });
    if (numbers.length === values.length) return make(time, ownerId, partId, numbers, 0);
  }
  return undefined;
}

/** Reads an object with the columns of one of a recording's tables. Undefined means that it is no sample. */
export function parseSampleMessage(row: unknown): SentSample | undefined {
  const stamp = fieldOf(row, 'time_s') ?? undefined;
  const time = stamp === undefined ? 0 : numberOf(stamp);
  const sample = time === undefined ? undefined : sampleOf(row, time);
  return sample && { sample, stamped: stamp !== undefined, device: idOf(fieldOf(row, 'device')) };
}
