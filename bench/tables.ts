import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { parse } from 'csv-parse';
import { median } from '../src/math/statistics.js';
import { Diagnostics } from '../src/runtime/diagnostics.js';
import { openRecording, recordingSource, type Recording } from '../src/sources/recording/index.js';
import { COLUMNS } from '../src/sources/recording/stream-columns.js';
import { openTable } from '../src/sources/table/index.js';

/** Each way of reading `gyros.csv`, as a multiple of the time that readline, split and Number take. */
export type TableRatios = Record<'csvParse' | 'tableReader' | 'recordingSource', number>;

const ROUNDS = 5;

async function barePass(path: string): Promise<number> {
  let total = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const cells = line.split(',');
    total += Number(cells[0]) + Number(cells[3]) || 0;
  }
  return total;
}

async function csvParse(path: string): Promise<number> {
  let total = 0;
  for await (const cells of createReadStream(path).pipe(parse({ from: 2 })) as AsyncIterable<string[]>) {
    total += Number(cells[0]) + Number(cells[3]);
  }
  return total;
}

function tableReader(path: string): number {
  const table = openTable({ path, columns: COLUMNS.gyros });
  const { time, athlete, sensor, rate } = table.columns;
  let total = 0;
  for (const block of table.blocks()) {
    table.visitRows(block, new Diagnostics(), (row) => {
      total += row.number(time) + row.number(rate) + row.text(athlete).length + row.text(sensor).length;
    });
  }
  return total;
}

/** Both passes, with every check, up to samples in time order. */
function wholeSource(recording: Recording, gyros: string): Promise<void> {
  return recordingSource({ recording: { ...recording, streams: { gyros } } }).forEach(() => undefined);
}

/** Times the readers on a recording's gyros. They take turns, so load slows them alike. */
export async function timeTables({ folder }: { readonly folder: string }): Promise<TableRatios> {
  const recording = await openRecording({ folder });
  const path = recording.streams.gyros!;
  const contenders = [barePass, csvParse, tableReader, () => wholeSource(recording, path)];
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [k, read] of contenders.entries()) {
      const start = performance.now();
      await read(path);
      times[k]!.push(performance.now() - start);
    }
  }
  const ratio = (k: number): number => median(times[k]!) / median(times[0]!);
  return { csvParse: ratio(1), tableReader: ratio(2), recordingSource: ratio(3) };
}
