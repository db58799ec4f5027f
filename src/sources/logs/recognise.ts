import { InputError } from '../../model/errors.js';
import { quote, quoteList } from '../../model/quote.js';
import { readDwm1001Log } from '../dwm1001/log/dwm1001-log.js';
import { splitLoggedLine } from '../dwm1001/log/lines.js';
import { hasLocations } from '../dwm1001/log/messages.js';
import { isLinkTrackLog, readLinkTrackLog } from '../linktrack/log/linktrack-log.js';
import { captureFormat } from '../motive/capture-header.js';
import { readCapture, type CaptureOptions } from '../motive/motive.js';
import { readMovesenseJson } from '../movesense/log/movesense-json.js';
import { readPozyxLog } from '../pozyx/log/pozyx-log.js';
import { accelerationFiles, datesInName } from './file-names.js';
import type { Log, Reader } from './log.js';
import { HOLDS, planTable, type TableOptions, type TablePlan } from './plan-table.js';
import { ask } from './questions.js';
import { hasKey, readHead, showsKey } from './read-json-log.js';
import { readTable } from './read-table.js';

/** What the user has said about a log. */
export interface LogOptions extends TableOptions, CaptureOptions {}

/** A DOT's `StartTime: ,2024-03-05_14:30:00_250 GMT+1`. */
const START_TIME = /StartTime\W+(\d{4}-\d\d-\d\d)_(\d\d:\d\d:\d\d)_(\d+)( GMT[-+\d:]*)?/;
const TABLES = { gyro: 'gyro', ranges: 'range', positions: 'position', truth: 'truth', unknown: 'unknown' };

/** Shows a table that does not say what it holds, and names the flags that say it. */
function askWhatItHolds({ path, header, rows: [row = []], axes }: TablePlan): InputError {
  const hasHeader = header.cells[0] !== 'column 1';
  const columns = hasHeader
    ? `has the columns ${quoteList(header.cells)}`
    : `has ${header.cells.length} columns and no header`;
  const seen = `This table ${columns}, and starts with ${quote(row.join(' '))}. That does not say what it holds.`;
  const choose = 'For positions give --column x=x --column y=y, or else one of these with --holds';
  if (axes.length > 0) return ask(path, seen, '--holds', HOLDS, choose);
  const cure =
    'Name its columns by heading or by number: --column time=1, and then --column A1=2 for each anchor, or anchor= and range=, or x= and y=, or gx=, gy= and gz=. Give units with --time-unit, --range-unit or --gyro-unit';
  return ask(path, seen, '--column', [], cure);
}

function tableReader(plan: TablePlan, holds: Reader['holds']): Reader {
  const { path, layout, notes, axes, options } = plan;
  const companions =
    holds === 'gyro' && !axes.some(({ kind }) => kind === 'acceleration')
      ? accelerationFiles(path, layout?.lacksGravity)
      : [];
  function read(log: Log): void {
    if (holds === 'unknown') throw askWhatItHolds(plan);
    readTable(plan, log);
    const start = START_TIME.exec(notes)?.[0].replace(START_TIME, '$1T$2.$3$4');
    log.wallClock = { texts: start === undefined ? datesInName(path) : [start] };
    const shared = { ...options, holds: undefined, anchorColumns: undefined, shared: new Set<string>() };
    for (const companion of companions) {
      const [other, its] = [log.beside(companion), planTable(companion, shared)];
      if (its?.axes[0]?.places.length !== 3) continue;
      readTable({ ...its, holds: 'other', layout: its.layout ?? layout, options }, other);
      const sign = layout?.accelerationSign?.(path) ?? 1;
      log.accelerations.push(...other.parts.map(({ channel }) => channel.times(sign)));
      log.accelerationScale = other.accelerationScale ?? log.accelerationScale;
    }
  }
  return { format: layout?.format ?? `${TABLES[holds]} table`, holds, isTable: true, companions, read };
}

function movesenseReader(path: string): Reader {
  const companions = accelerationFiles(path);
  function read(log: Log): void {
    readMovesenseJson(log);
    log.wallClock ??= { texts: datesInName(path) };
    for (const other of log.accelerations.length > 0 ? [] : companions.map((each) => log.beside(each))) {
      readMovesenseJson(other);
      log.accelerations.push(...other.accelerations);
    }
  }
  return { format: 'Movesense JSON', holds: 'gyro', companions, read };
}

/** Tells a log's format from its start, on positive evidence only. Otherwise it says what the file is, if it can. */
export function recognise(path: string, options: LogOptions = {}): Reader | string {
  if (options.holds === 'nothing') return 'It is left out, as asked';
  const head = readHead(path);
  const shows = (key: string): boolean => showsKey(head, key);
  // A logbook has all its accelerations before its first rate.
  if (shows('ArrayGyro') || (shows('ArrayAcc') && hasKey(path, 'ArrayGyro'))) return movesenseReader(path);
  if (shows('tagId') && shows('timestamp'))
    return { format: 'Pozyx MQTT dump', holds: 'positions', read: readPozyxLog };
  const capture = captureFormat(head);
  if (capture) return { format: capture, holds: 'truth', read: (log) => readCapture(log, options) };
  if (
    hasLocations(head) ||
    head.split(/[\r\n]+/).some((line) => (splitLoggedLine(line)?.output?.kind ?? 'shell') !== 'shell')
  )
    return { format: 'DWM1001 log', holds: 'ranges', read: (log) => readDwm1001Log(log, options) };
  if (isLinkTrackLog(path)) return { format: 'LinkTrack dump', holds: 'ranges', read: readLinkTrackLog };
  const start = /\S.*/.exec(head)?.[0];
  if (start === undefined) return 'The file is empty';
  if (shows('ArrayAcc')) return 'It holds no gyro readings. Log the gyroscope, or an IMU6 or IMU9 stream';
  const plan =
    /^\s*[{<]/.test(start) || head.slice(0, 4000).includes('\0\0') ? undefined : planTable(path, options);
  if (!plan) return `No known log starts with ${quote(start)}`;
  if (plan.holds !== 'other') return tableReader(plan, plan.holds);
  return `This ${plan.layout?.format ?? 'table'} has ${quoteList(plan.header.cells)}, and no gyro readings, ranges or fixes of a tag that it names as such`;
}
