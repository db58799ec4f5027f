/** The times of a table's rows. */
import { requirePositive } from '../../model/errors.js';
import { findColumns, headerKey, requireUnit, type Row, type Table } from '../table/index.js';
import { findSplitStamp } from './guess-columns.js';
import { ROLES } from './headings.js';
import type { Log } from './log.js';
import type { TablePlan } from './plan-table.js';
import { ask, askUnit } from './questions.js';
import {
  checkTimePasses,
  firstStamps,
  fromClockDigits,
  joinBursts,
  sharesStamps,
  spreadBacklogs,
  spreadBatches,
  unwrapper,
  usualStep,
} from './stamps.js';

/** Seconds between stamps. Outside these a sensor follows no chair, so the stamps are in another unit. */
const STEPS = { min: 1e-4, gyro: 0.5, other: 4 };
const NOTED_RATE = /(?:sampl\w+|update|output) ?(?:rate|freq\w*)\W*(\d+(?:\.\d+)?)/i;

/** Makes the function that gives a row's time: from its stamp, from a counter, or by counting rows. */
export function clockOf(
  table: Table<never>,
  { path, header, layout, roles, notes, options }: TablePlan,
): (row: Row) => number {
  const { timeUnit, shared, columns } = options;
  const heading = header.cells[roles.time ?? -1];
  const [ticking, ticks, wrap = 2 ** 16] =
    headerKey(layout?.ticks?.[0] ?? '') === headerKey(heading ?? '') && !timeUnit
      ? (layout?.ticks ?? [])
      : [];
  const isCounter =
    findColumns([heading ?? 'counter'], ROLES.counter).length > 0 ||
    (!!columns?.time && !!options.rate && !timeUnit && !shared);
  if (!isCounter && ticking === undefined) {
    const own = table.columnAt(roles.time ?? -1, { quantity: 'time', unit: layout?.units?.time });
    const column = timeUnit ? { ...own, unit: requireUnit('time', timeUnit) } : own;
    const unwrap = unwrapper(layout?.wrap);
    if (findSplitStamp(header.cells) !== column.index) return (row) => unwrap(row.number(column));
    const nanoseconds = table.columnAt(column.index + 1, { quantity: 'number' });
    return (row) => row.number(column) + row.number(nanoseconds) / 1e9;
  }
  const noted = Number(NOTED_RATE.exec(notes)?.[1]) || undefined;
  const rate = ticks ?? (shared ? (noted ?? options.rate) : (options.rate ?? noted));
  if (rate === undefined) {
    const cure = 'Give the rows per second with --rate, or name a column of times with --column time=HEADING';
    throw ask(path, 'It has no times, and does not say how many rows it has per second.', '--rate', [], cure);
  }
  requirePositive('rate', rate);
  const column = table.columnAt(roles.time ?? roles.counter ?? -1, { quantity: 'number' });
  const unwrap = unwrapper(wrap);
  let rows = 0;
  return (row) => (column.index < 0 ? rows++ : unwrap(row.number(column))) / rate;
}

/** Spreads the stamps that several rows of one device share, and refuses stamps in the wrong unit. */
export function settleStamps(log: Log, { layout }: TablePlan): void {
  log.checkStamps();
  log.update((logged) => {
    const { stream } = logged;
    const isBatched = stream !== 'sync' && sharesStamps(logged);
    if (isBatched && stream !== 'ranges') checkTimePasses(log.path, logged);
    const timed = layout ? logged : fromClockDigits(logged);
    if (timed !== logged)
      log.warn('clock-digits', 'Its stamps jump by 40 s each minute, so they are read as HHMMSS.');
    const bursts = stream === 'imus' && !isBatched ? joinBursts(timed) : undefined;
    if (bursts) log.findings.push('its readings were stamped in bursts, and are spread evenly');
    const channel =
      isBatched || bursts ? spreadBatches(bursts ?? timed) : spreadBacklogs(timed, log.findings);
    const step = usualStep(firstStamps(channel));
    const isTooFast = stream !== 'ranges' && (channel.end - channel.start) / (channel.length - 1) < STEPS.min;
    if (stream === 'sync' || !(isTooFast || step > (stream === 'imus' ? STEPS.gyro : STEPS.other)))
      return channel;
    throw askUnit(log.path, `Its stamps would be ${Number(step.toPrecision(3))} s apart.`, '--time-unit');
  });
}
