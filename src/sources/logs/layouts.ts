/** The tables that devices and apps write, each described by what its headings do not say. */
import { basename, dirname, join } from 'node:path';
import { existsSync } from 'node:fs';
import { readText } from '../table/index.js';
import { numbersIn, type Glimpse } from './glimpse.js';
import { usualStep } from './stamps.js';

/** One known table. */
export interface Layout {
  readonly format: string;
  /** Must fit the glimpse's `keys`. */
  readonly keys: RegExp;
  /** What else must hold. */
  readonly when?: (glimpse: Glimpse) => boolean;
  /** Whether columns that are headed x, y and z alone are a gyro's. */
  readonly isGyro?: boolean;
  /** A column that counts time: its heading, its counts per second, and the count at which it starts again. */
  readonly ticks?: readonly [heading: string, rate: number, wrap: number];
  /** The heading of its seconds since the start, for when a spreadsheet has rounded its stamps. */
  readonly elapsed?: string;
  /** The units where the headings name none. */
  readonly units?: { readonly time?: string; readonly gyro?: string; readonly length?: string };
  /** Seconds after which its stamps start again. */
  readonly wrap?: number;
  /** Mends rows that have more cells than the header, as decimal commas have split their numbers. */
  readonly repair?: (text: string) => string;
  /** Whether its accelerometer's file has gravity taken out. */
  readonly lacksGravity?: boolean;
  /** -1 where its accelerations point down at rest. */
  readonly accelerationSign?: (path: string) => number;
}

/** Seconds after which a Movesense's 32-bit count of milliseconds starts again. */
export const MOVESENSE_WRAP = 2 ** 32 / 1000;

/** Whether only the first row of each batch has a stamp, or rates that swing about zero come at 13, 26, 52... Hz. */
function looksLikeMovesense(glimpse: Glimpse): boolean {
  const [{ path, keys }, numbers] = [glimpse, (key: string) => numbersIn(glimpse, key)];
  const stamps = numbers('timestamp');
  const nominal = 2 ** Math.round(Math.log2(1000 / 13 / usualStep(stamps))) * 13;
  const rate = (1000 * (stamps.length - 1)) / ((stamps.at(-1) ?? NaN) - (stamps[0] ?? NaN)) / nominal;
  const swings = (axis: string): boolean =>
    numbers(axis).filter((value, i, all) => value * (all[i - 1] ?? 0) < 0).length > 2;
  return (
    /degreepersecond|relativetime/.test(keys) ||
    /gyro_stream|MeasGyro/i.test(basename(path)) ||
    (Number.isFinite(stamps[0]) && stamps.filter(Number.isNaN).length >= stamps.length / 2) ||
    (stamps.every(Number.isInteger) && rate > 0.975 && rate < 1.04 && ['x', 'y', 'z'].some(swings))
  );
}

/** On an iPhone, Sensor Logger reverses accelerations unless it is set to standardise them. */
function sensorLoggerSign(path: string): number {
  const metadata = join(dirname(path), 'Metadata.csv');
  const text = existsSync(metadata) ? readText(metadata) : '';
  return /,ios\b/i.test(text) && !/,true\b/i.test(text) ? -1 : 1;
}

const PHONE = {
  keys: /^timestamp\w*,x\w*,y\w*,z\w*(,*$|,relativetime|,(sync|pulse|trigger|ttl|led))/,
  wrap: MOVESENSE_WRAP,
  repair: (text: string) =>
    text.replace(
      /^"?(\d+)"?(?:,"?(\d+)"?)?((?:,"?-?\d+"?,"?\d+"?){3})(?=[," ]*$)/gm,
      (_, stamp: string, part = '0', rest: string) =>
        `${stamp}.${part as string}${rest.replaceAll('"', '').replace(/(,-?\d+),/g, '$1.')}`,
    ),
};
const XSENS = { format: 'Xsens MT text', units: { gyro: 'rad/s' } };
const fineStep = (glimpse: Glimpse): number => usualStep(numbersIn(glimpse, 'sampletimefine'));

/** The first that fits is taken. */
const LAYOUTS: readonly Layout[] = [
  { format: 'x-IMU3 CSV', keys: /^timestampus,gyroscopexdegs/ },
  { format: 'NGIMU CSV', keys: /^times,gyroscopexdegs/ },
  {
    format: 'Movella DOT CSV',
    keys: /sampletimefine/,
    // A DOT counts microseconds at up to 120 Hz, and an MT counts ten thousandths of a second.
    when: (glimpse) =>
      !glimpse.notes.startsWith('//') && (/devicetag/i.test(glimpse.notes) || fineStep(glimpse) > 4000),
    ticks: ['SampleTimeFine', 1e6, 2 ** 32],
    units: { gyro: 'deg/s' },
  },
  {
    ...XSENS,
    keys: /sampletimefine/,
    when: (glimpse) =>
      fineStep(glimpse) > 0 && numbersIn(glimpse, 'sampletimefine').every((count) => !(count >= 2 ** 32)),
    ticks: ['SampleTimeFine', 1e4, 2 ** 32],
  },
  { ...XSENS, keys: /^packetcounter,sampletimefine/, when: (glimpse) => !(fineStep(glimpse) > 0) },
  { ...XSENS, keys: /(^|,)gyrx,gyry,gyrz/, when: ({ notes }) => notes.startsWith('//') },
  {
    format: 'Sensor Logger CSV',
    keys: /^time,secondselapsed(,[xyz]){3},*$/,
    isGyro: true,
    units: { time: 'ns', gyro: 'rad/s' },
    elapsed: 'seconds_elapsed',
    lacksGravity: true,
    accelerationSign: sensorLoggerSign,
  },
  { format: 'phyphox CSV', keys: /^times,(gyroscope)?xrads/ },
  { format: 'MetaWear CSV', keys: /^epoch?ms,.*xaxis/, elapsed: 'elapsed (s)' },
  {
    format: 'WitMotion log',
    keys: /(devicename|chiptime).*,(angularvelocity|as|w)xdegs/,
    repair: (text) => text.replace(/(, -?\d+),(?=\d)/g, '$1.'),
  },
  {
    format: 'ROS table',
    keys: /^time,field/,
    ticks: ['%time', 1e9, Infinity],
    units: { gyro: 'rad/s', length: 'm' },
  },
  { format: 'ROS table', keys: /header(stamp|frameid)/, units: { gyro: 'rad/s', length: 'm' } },
  { format: 'Pozyx CSV', keys: /^index,time,difference,hz/, units: { gyro: 'deg/s', length: 'mm' } },
  { format: 'Pozyx CSV', keys: /^(?=.*tagid).*datacoordinatesx/, units: { gyro: 'deg/s', length: 'mm' } },
  {
    ...PHONE,
    format: 'Movesense CSV',
    when: looksLikeMovesense,
    isGyro: true,
    units: { time: 'ms', gyro: 'deg/s' },
  },
];

/** A table of a stamp and three bare axes that is known to be a gyro's, but not whose. Smaller steps are seconds. */
export const PHONE_GYRO: Layout = {
  ...PHONE,
  format: 'gyro table',
  when: (glimpse) => !(usualStep(numbersIn(glimpse, 0)) < 0.5),
  units: { time: 'ms' },
};

/** The first of some layouts that a table has. */
export function findLayout(glimpse: Glimpse, layouts = LAYOUTS): Layout | undefined {
  const layout = layouts.find(({ keys, when }) => keys.test(glimpse.keys) && (when?.(glimpse) ?? true));
  const isRounded = glimpse.rows[0]?.slice(0, 2).some((cell) => /^\d[.,]\d{1,9}E\+1\d$/.test(cell));
  return layout?.elapsed && isRounded ? { ...layout, ticks: [layout.elapsed, 1, Infinity] } : layout;
}
