/** What a folder holds before an import. */
import { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import { STREAM_NAMES, type StreamName } from '../../model/setup.js';
import { unguardFormula } from '../../format/text.js';
import { earlierFileIn } from '../../sinks/recording/folder.js';
import type { RecordingRow } from '../../sinks/recording/rows.js';
import { eachRow } from '../../sources/logs/columns.js';
import { isFolder } from '../../sources/logs/find-logs.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { findRecordingFile, openRecording, type Recording } from '../../sources/recording/open-recording.js';
import { COLUMNS } from '../../sources/recording/stream-columns.js';
import { openTable, type Column, type Row } from '../../sources/table/index.js';
import { Channels, type Channel } from './channel.js';

/** A recording with the rows of its tables, on their own clocks. */
export interface Earlier extends Recording {
  /** The path of its `recording.json`. Undefined where there is no recording yet. */
  readonly file: string | undefined;
  readonly channels: readonly Channel[];
  /** For each table that writing it anew would lose something of, what that is. */
  readonly losses: ReadonlyMap<StreamName, string>;
}

/** A row's cells by the keys of `COLUMNS`. */
interface Cells {
  readonly text: (key: string) => string;
  readonly number: (key: string) => number;
}

function rowOf(stream: StreamName, { text, number }: Cells, { setup }: Recording): RecordingRow | undefined {
  const time = number('time');
  if (stream === 'sync') return { kind: 'sync', time, channel: text('channel'), level: number('level') };
  const athlete = wornId(text('athlete'), setup.athletes)?.id ?? text('athlete');
  switch (stream) {
    case 'ranges':
      return { kind: 'range', time, athlete, anchor: text('anchor'), range: number('range') };
    case 'positions':
      return { kind: 'position', time, athlete, x: number('x'), y: number('y') };
    case 'gyros': {
      const sensor = GYRO_SENSORS.find((name) => text('sensor').toLowerCase().includes(name));
      return sensor && { kind: 'gyro', time, athlete, sensor, rate: number('rate') };
    }
    case 'imus':
      return undefined;
    case 'odometry':
      return { kind: 'odometry', time, athlete, speed: number('speed'), yawRate: number('yawRate') };
    case 'truth':
      return { time, athlete, x: number('x'), y: number('y'), heading: number('heading') };
  }
}

/** Adds a table's rows to the channels. Returns what of it they do not hold, if anything. */
function readTable(
  stream: StreamName,
  path: string,
  recording: Recording,
  channels: Channels,
): string | undefined {
  const table = openTable<string>({ path, columns: COLUMNS[stream], timeZone: recording.timeZone });
  const column = (key: string): Column => table.columns[key] as Column;
  const cellsOf = (row: Row): Cells => ({
    text: (key) => unguardFormula(row.text(column(key))),
    number: (key) => row.number(column(key)),
  });
  const used = Object.values(table.columns).map(({ index }) => index);
  const extra = table.header.cells.find((heading, index) => heading !== '' && !used.includes(index));
  let loss = extra === undefined ? undefined : `its column ${extra}`;
  const leftOut = new Diagnostics();
  eachRow(table, leftOut, (row) => {
    const value = rowOf(stream, cellsOf(row), recording);
    if (value && Number.isFinite(value.time)) channels.add(value);
    else loss ??= `line ${row.line}`;
  });
  return (
    loss ??
    (leftOut.summary().diagnostics.some(({ kind }) => kind === 'drop') ? 'a line that is no row' : undefined)
  );
}

/** Reads the recording in a folder. A folder that is not there, or holds no part of one, gives an empty one. */
export async function readEarlier(folder: string | undefined, diagnostics: Diagnostics): Promise<Earlier> {
  const file = folder !== undefined && isFolder(folder) ? await findRecordingFile(folder) : undefined;
  if (folder === undefined || file === undefined) {
    const stray = folder !== undefined && isFolder(folder) ? earlierFileIn(folder) : undefined;
    if (stray !== undefined) {
      throw new InputError(`It has a ${stray} but is not a recording. Give a new folder with --out.`, {
        file: folder,
      });
    }
    const setup = { anchors: [], athletes: [] };
    return { folder: folder ?? '', file, setup, clocks: [], streams: {}, channels: [], losses: new Map() };
  }
  const recording = await openRecording({ folder, diagnostics });
  const channels = new Channels();
  const losses = new Map<StreamName, string>();
  for (const stream of STREAM_NAMES) {
    const path = recording.streams[stream];
    const loss = path === undefined ? undefined : readTable(stream, path, recording, channels);
    if (loss !== undefined) losses.set(stream, loss);
  }
  return { ...recording, file, channels: channels.all, losses };
}
