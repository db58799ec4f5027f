import { toRadians } from '../../../model/units.js';
import { fieldOf } from '../../live/json.js';
import { MOVESENSE_WRAP } from '../../logs/layouts.js';
import { UNNAMED, type Log } from '../../logs/log.js';
import { readHead, readJsonLog } from '../../logs/read-json-log.js';
import { checkTimePasses, spreadBatches, unwrapper } from '../../logs/stamps.js';
import { parseMovesenseNotification } from '../parse-notification.js';

/** Batches that are remembered, to know one that comes again. */
const RECENT = 64;

/** The tool `sbem2json` puts the stamp in an object of its own, and gives each axis as a list. */
function fromSbem(message: unknown): unknown {
  const inner = Object.values(message ?? {}).map((value) => fieldOf(value, 'Timestamp'));
  const vectors = (key: string): unknown => {
    const [xs, ys, zs] = ['x', 'y', 'z'].map((axis) => fieldOf(message, key, '0', axis));
    return Array.isArray(xs)
      ? xs.map((x: unknown, i) => ({ x, y: fieldOf(ys, `${i}`), z: fieldOf(zs, `${i}`) }))
      : fieldOf(message, key);
  };
  return {
    Timestamp: fieldOf(message, 'Timestamp') ?? inner.find(Number.isFinite),
    ArrayGyro: vectors('ArrayGyro'),
    ArrayAcc: vectors('ArrayAcc'),
  };
}

/** Makes the test for a batch that was there before: a recent one, or any in a logbook that was read out again. */
function repeats(): (time: number, x: number) => boolean {
  const seen: string[] = [];
  let [latest, isAgain] = [-Infinity, false];
  return (time, x) => {
    const key = `${time} ${x}`;
    isAgain = time <= latest && (isAgain || key === seen[0]);
    if (isAgain || (time <= latest && seen.includes(key))) return true;
    if (seen.push(key) > RECENT) seen.splice(1, 1);
    latest = Math.max(latest, time);
    return false;
  };
}

/** Reads a logbook, a Showcase stream or saved notifications: any JSON that holds the sensor's batches. */
export function readMovesenseJson(log: Log): void {
  const head = readHead(log.path);
  const serials = new Set(
    Array.from(head.matchAll(/"Uri"\s*:\s*"(?:suunto:)?[\\/]*(\w+)\\?\/Meas/gi), ([, serial]) => serial),
  );
  const [relative, utc] = ['relativeTime', 'utcTime'].map(
    (key) => RegExp(`"${key}"\\s*:\\s*(\\d{1,16})\\b`).exec(head)?.[1],
  );
  if (relative && utc)
    log.wallClock = { texts: [new Date(Number(utc) / 1000).toISOString()], time: Number(relative) / 1000 };
  log.accelerationScale = 1;
  const alone = log.beside(log.path).channel('imus', UNNAMED);
  const sensors = new Map<
    string,
    { isRepeat: ReturnType<typeof repeats>; unwrap: (time: number) => number }
  >();
  // Only a notification's envelope says which sensor it is from.
  for (const message of serials.size > 1
    ? readJsonLog(log, 'Uri')
    : readJsonLog(log, 'ArrayGyro', 'ArrayAcc')) {
    const batch = parseMovesenseNotification(serials.size > 1 ? message : fromSbem(message));
    if (!batch) {
      log.drop('bad-message', 'A batch cannot be read.');
      continue;
    }
    const { serial = '', gyro, acceleration } = batch;
    const key = `${serial} ${gyro.length > 0}`;
    const sensor = sensors.get(key) ?? { isRepeat: repeats(), unwrap: unwrapper(MOVESENSE_WRAP) };
    sensors.set(key, sensor);
    const time = sensor.unwrap(batch.timestamp / 1000);
    if (sensor.isRepeat(time, (gyro[0] ?? acceleration[0])?.x ?? NaN)) {
      if (gyro.length > 0) log.drop('repeated-sample', 'A reading is there twice.', 0, gyro.length);
    } else if (gyro.length > 0) {
      gyro.forEach((rate, i) => {
        const { x = NaN, y = NaN, z = NaN } = acceleration[i] ?? {};
        log
          .channel('imus', UNNAMED, serial)
          .add(time, [toRadians(rate.x), toRadians(rate.y), toRadians(rate.z), x, y, z]);
      });
    } else if (serial === '') for (const { x, y, z } of acceleration) alone.add(time, [x, y, z]);
  }
  log.checkStamps();
  for (const { channel } of log.parts) checkTimePasses(log.path, channel);
  log.update(spreadBatches);
  if (alone.length > 0) log.accelerations.push(spreadBatches(alone));
}
