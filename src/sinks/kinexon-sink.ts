import { InputError } from '../model/errors.js';
import { TIME_TOLERANCE } from '../model/grid.js';
import type { Pose } from '../model/pose.js';
import type { Athlete } from '../model/setup.js';
import type { Sink } from '../runtime/sink.js';
import { guardFormula } from '../format/text.js';
import { distinctNames } from './output/distinct-names.js';
import { formatNumber } from './output/format-number.js';
import { poseLines, type ExportOptions } from './output/pose-writer.js';

/** floodlight cannot find the last column, whose heading keeps its line feed. It has no use for the speed. */
const HEADER = 'ts in ms,sensor id,full name,group name,x in m,y in m,speed in m/s\n';

/** floodlight splits at every comma and knows no quoting, so what a CSV cell would need quotes for must go. */
function plainCell(text: string): string {
  const plain = text.replace(/[,;\s\p{Cc}]+/gu, ' ').replaceAll('"', "'");
  return guardFormula(plain.trim()) || '_';
}

/** The id, name and group cells. floodlight tells athletes apart by name, so no two may share one. */
function athleteCells(athletes: readonly Athlete[]): (id: string) => string {
  const byId = new Map(athletes.map((athlete) => [athlete.id, athlete]));
  const sensor = distinctNames(plainCell);
  const name = distinctNames((id) => plainCell(byId.get(id)?.name ?? id));
  const group = distinctNames(plainCell);
  return (id) => `${sensor(id)},${name(id)},${group(byId.get(id)?.team ?? 'no team')}`;
}

function wrongRate(): InputError {
  return new InputError(
    'The Kinexon layout needs a rate that divides 1000, such as 10, 20, 25, 50 or 100 Hz: ' +
      'at any other, floodlight puts poses in the wrong frames. Choose one of those rates.',
  );
}

/** Refuses a rate that the sink would refuse only once the poses come. */
export function requireKinexonRate(rate: number): void {
  if (!Number.isInteger(rate) || 1000 % rate !== 0) throw wrongRate();
}

/**
 * Turns times into whole milliseconds, and refuses a grid that floodlight would misread: it takes the smallest
 * step for the length of a frame, and rounds the frame rate down. A smallest step that comes twice running is
 * taken to be the grid's, since one alone may be a hole.
 */
function frameTimes(): (time: number) => number {
  let [last, lastStep, smallest] = [NaN, NaN, Infinity];
  return (time) => {
    const milliseconds = Math.round(time * 1000);
    if (Math.abs(time - milliseconds / 1000) > TIME_TOLERANCE) throw wrongRate();
    const step = milliseconds - last;
    last = milliseconds;
    if (step > 0) {
      smallest = Math.min(smallest, step);
      if (step === lastStep && 1000 % smallest !== 0) throw wrongRate();
      lastStep = step;
    }
    return milliseconds;
  };
}

/**
 * Writes smoothed poses in the layout of a Kinexon export, as floodlight reads it. Teams become groups. The rate
 * must divide 1000.
 *
 * @example
 * { source: poses, sinks: [kinexonSink({ path: 'kinexon.csv', setup })] }
 */
export function kinexonSink({ path, setup }: ExportOptions): Sink<Pose> {
  return poseLines(path, () => {
    const cells = athleteCells(setup.athletes);
    const milliseconds = frameTimes();
    return {
      header: HEADER,
      row: ({ time, athlete, x, y, speed }) =>
        `${milliseconds(time)},${cells(athlete)},${formatNumber(x, 3)},${formatNumber(y, 3)},` +
        `${formatNumber(speed && Math.abs(speed), 2)}\n`,
    };
  });
}
