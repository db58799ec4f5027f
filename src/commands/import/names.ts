/** What the names of files and folders tell about a log. */
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';

const ATHLETE_NUMBER =
  /(?<![a-z])(?:athlete|player|(?:wheel)?chair|subject|participant|no|nr)[\s._#-]*(\d{1,3})(?!\d)/i;

/** The file's name without its extension but with any sensor's name after `#`, then its folder's, and so on outward. */
const namesOf = (path: string): string[] =>
  path
    .replace(/\.\w+(?=#|$)/, '')
    .split(/[/\\]/)
    .reverse();

const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .map((word) => word.replace(/wheel|hub|gyro|imu/g, ''));

/** The one place on the chair that the file's name, or else its folder's, mentions. */
export function sensorInName(path: string): GyroSensor | undefined {
  const mentioned = namesOf(path)
    .slice(0, 2)
    .map((name) => GYRO_SENSORS.filter((sensor) => wordsOf(name).includes(sensor)));
  const [sensor, rival] = mentioned.find((sensors) => sensors.length > 0) ?? [];
  return rival ? undefined : sensor;
}

/** The number after a word such as `athlete`, `player` or `chair`, without leading zeros. */
export function athleteInName(path: string): string | undefined {
  const digits = namesOf(path)
    .map((name) => ATHLETE_NUMBER.exec(name)?.[1])
    .find((found) => found !== undefined);
  return digits === undefined ? undefined : String(Number(digits));
}

/** What may be an athlete's id, but may as well number a sensor or a take: `4` in `4_left.json` or `4/left.json`. */
export function possibleIds(path: string): string[] {
  const [file = '', ...folders] = namesOf(path.replace(/(?<=\.\w+)#.*/, ''));
  const words = file.split(/[\s_-]+/);
  return [...new Set([words[0] ?? '', words.at(-1) ?? '', ...folders])];
}
