/** What a folder holds before an import. */
import { unguardFormula } from '../../format/text.js';
import { InputError } from '../../model/errors.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import { STREAM_NAMES, type StreamName } from '../../model/setup.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { earlierFileIn } from '../../sinks/recording/folder.js';
import { Channel, type Scratch } from '../../sources/logs/channel.js';
import { isFolder } from '../../sources/logs/find-logs.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { findRecordingFile, openUnsurveyed, type Recording } from '../../sources/recording/open-recording.js';
import { COLUMNS } from '../../sources/recording/stream-columns.js';
import { openTable } from '../../sources/table/index.js';

/** A recording with the rows of its tables, on their own clocks. */
export interface Existing extends Recording {
  /** The path of its `recording.json`. Undefined where there is no recording yet. */
  readonly file: string | undefined;
  readonly channels: readonly Channel[];
  /** For each table that writing it anew would lose something of, what that is. */
  readonly losses: ReadonlyMap<StreamName, string | undefined>;
}

/** A table's channels, and what of it they do not hold. */
function readTable(
  stream: StreamName,
  path: string,
  { setup, timeZone }: Recording,
  scratch: Scratch,
): { channels: Channel[]; loss: string | undefined } {
  const table = openTable<string>({ path, columns: COLUMNS[stream], timeZone });
  const columns = Object.values(table.columns);
  const [ids, numbers] = [
    columns.filter(({ quantity }) => !quantity),
    columns.filter(({ quantity }) => quantity),
  ];
  const extra = table.header.cells.find(
    (heading, i) => heading !== '' && !columns.some(({ index }) => index === i),
  );
  let loss = extra === undefined ? undefined : `its column ${extra}`;
  const [channels, leftOut] = [new Map<string, Channel>(), new Diagnostics()];
  const spellings = new Map<string, string>();
  table.eachRow(leftOut, (row) => {
    const [id = '', part = ''] = ids.map((column) => unguardFormula(row.text(column)));
    const [time = NaN, ...values] = numbers.map((column) => row.number(column));
    const athlete = spellings.get(id) ?? wornId(id, stream === 'sync' ? [] : setup.athletes)?.id ?? id;
    spellings.set(id, athlete);
    const sensor = table.columns.sensor && GYRO_SENSORS.find((name) => part.toLowerCase().includes(name));
    if (!Number.isFinite(time) || (table.columns.sensor && !sensor))
      return void (loss ??= `line ${row.line}`);
    const channel =
      channels.get(`${sensor ?? ''} ${athlete}`) ?? new Channel({ stream, athlete, sensor }, scratch);
    channels.set(`${sensor ?? ''} ${athlete}`, channel);
    if (stream === 'ranges') channel.addRange(time, part, values[0] ?? NaN, row.line);
    else channel.add(time, values, row.line);
  });
  if (leftOut.summary().diagnostics.some(({ kind }) => kind === 'drop')) loss ??= 'a line that is no row';
  return { channels: [...channels.values()], loss };
}

/** Reads the recording in a folder. A folder that is not there, or holds no part of one, gives an empty one. */
export async function readExisting(
  folder: string | undefined,
  scratch: Scratch,
  diagnostics: Diagnostics,
): Promise<Existing> {
  const isThere = folder !== undefined && isFolder(folder);
  const file = isThere ? await findRecordingFile(folder) : undefined;
  if (!isThere || file === undefined) {
    const stray = isThere ? earlierFileIn(folder) : undefined;
    if (stray !== undefined)
      throw new InputError(`It has a ${stray} but is not a recording. Give a new folder with --out.`, {
        file: folder,
      });
    const setup = { anchors: [], athletes: [] };
    return { folder: folder ?? '', file, setup, clocks: [], streams: {}, channels: [], losses: new Map() };
  }
  const recording = await openUnsurveyed({ folder, diagnostics });
  const tables = STREAM_NAMES.flatMap((stream) => {
    const path = recording.streams[stream];
    return path === undefined ? [] : { stream, ...readTable(stream, path, recording, scratch) };
  });
  const losses = new Map(tables.map(({ stream, loss }) => [stream, loss]));
  return { ...recording, file, channels: tables.flatMap(({ channels }) => channels), losses };
}
