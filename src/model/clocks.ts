import { GYRO_SENSORS, type GyroSensor } from './samples.js';
import { STREAM_NAMES, type ClockCorrection, type StreamName } from './setup.js';

/** Whose clock: a whole stream's, one athlete's in it, or one gyro's. */
export interface ClockOwner {
  readonly stream: StreamName;
  readonly athlete?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
}

/** The channel of `sync.csv` for a clock: `<stream>`, `<stream>/<athlete>` or `<stream>/<athlete>/<sensor>`. */
export function syncChannel({ stream, athlete, sensor }: ClockOwner): string {
  return [stream, athlete, sensor].filter((part) => part !== undefined).join('/');
}

/** Undoes `syncChannel`. Undefined for a channel that is not named after a stream. */
export function channelOwner(channel: string): ClockOwner | undefined {
  const [first = '', ...rest] = channel.split('/');
  const stream = STREAM_NAMES.find((name) => name === first.toLowerCase());
  if (stream === undefined || rest.length === 0) return stream && { stream };
  const last =
    (stream === 'gyros' || stream === 'imus') && rest.length > 1 ? rest.at(-1)?.toLowerCase() : undefined;
  const sensor = GYRO_SENSORS.find((name) => name === last);
  return { stream, athlete: (sensor ? rest.slice(0, -1) : rest).join('/'), sensor };
}

const specificity = ({ athlete, sensor }: ClockOwner): number =>
  (athlete === undefined ? 0 : 2) + (sensor === undefined ? 0 : 1);

/** The most specific of the entries that cover an owner. Naming the athlete counts for more than the sensor. */
export function mostSpecific<T extends ClockOwner>(entries: readonly T[], owner: ClockOwner): T | undefined {
  return entries
    .filter(({ stream }) => stream === owner.stream)
    .filter(({ athlete }) => athlete === undefined || athlete === owner.athlete)
    .filter(({ sensor }) => sensor === undefined || sensor === owner.sensor)
    .sort((a, b) => specificity(b) - specificity(a))[0];
}

/** The entry that applies to an owner's rows. Rows of `imus` that have none of their own follow `gyros`. */
export function entryFor<T extends ClockOwner>(entries: readonly T[], owner: ClockOwner): T | undefined {
  const own = mostSpecific(entries, owner);
  return own ?? (owner.stream === 'imus' ? mostSpecific(entries, { ...owner, stream: 'gyros' }) : undefined);
}

/** Moves a stamp to the recording's time. */
export function correctTime(time: number, clock: Pick<ClockCorrection, 'offset' | 'drift' | 'at'>): number {
  return time + clock.offset + (clock.drift ?? 0) * (time - (clock.at ?? 0));
}
