/** What the names of files tell about the quantity in them. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** The start of a Showcase file's name: the date and time of its recording. */
const NAME_DATE = /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)\D?(\d\d)\D?(\d\d)(Z|[+-]\d\d:?\d\d)?/i;
/** What apps log beside the gyro, in the same layout. */
const OTHER_QUANTITY =
  /accel|magnet|gravity|quatern|orientation|euler|(?<![a-z])(meas)?(acc|magn?|ecg|hr)(?![a-z])/i;

/** Whether a file is named as a gyro's. */
export const namesGyro = (path: string): boolean => /gyr/i.test(basename(path));

/** Whether a file is named after something that a sensor logs beside its gyro's rates. */
export const namesOtherQuantity = (path: string): boolean =>
  namesSideSensor(path) || (OTHER_QUANTITY.test(basename(path)) && !namesGyro(path));

/** Whether a file is named after a gyro that an app logs beside the phone's own: a raw one, a watch's or an earbud's. */
export const namesSideSensor = (path: string): boolean =>
  /uncalibrated|wristmotion|headphone/i.test(basename(path));

/** The date and time in a file's name, as an ISO text. */
export const datesInName = (path: string): string[] =>
  NAME_DATE.exec(basename(path))
    ?.slice(0, 1)
    .map((date) => date.replace(NAME_DATE, '$1-$2-$3T$4:$5:$6$7')) ?? [];

/**
 * The files beside a gyro's whose sum is the same sensor's acceleration. Their names differ only in the quantity.
 * `lacksGravity` is for an app that logs gravity apart from its accelerometer.
 */
export function accelerationFiles(path: string, lacksGravity = false): string[] {
  if (!namesGyro(path)) return [];
  const names = readdirSync(dirname(path));
  const find = (quantity: RegExp): string[] => {
    // Apps also put each quantity's own rate and start in the name.
    const stems = [/[\d.]+hz/i, NAME_DATE].map(
      (_, i, all) => (name: string, word: RegExp) =>
        [word, ...all.slice(0, i + 1)].reduce((rest, part) => rest.replace(part, ''), name).toLowerCase(),
    );
    const matches = stems.map((stem) =>
      names.filter(
        (name) => quantity.test(name) && stem(name, quantity) === stem(basename(path), /gyro?(scope)?/i),
      ),
    );
    return matches.find((found) => found.length === 1)?.map((name) => join(dirname(path), name)) ?? [];
  };
  const [total, plain] = [find(/total.?acceleration/i), find(/acc(el(erometer|eration)?)?/i)];
  if (total.length > 0 || plain.length === 0) return total;
  return lacksGravity ? [...plain, ...find(/gravity/i)] : plain;
}
