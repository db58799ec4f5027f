/** The tables of a recording that hold samples. */
import { valueFault } from '../../model/sample-faults.js';
import {
  KIND_NAMES,
  SAMPLE_KINDS,
  isPossible,
  ownerOf,
  partOf,
  slowestStep,
  specOf,
  valuesOf,
  type KindTable,
  type SampleKind,
  type SampleOf,
} from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { openTable, type Column, type Row } from '../table/index.js';
import type { RecordingFile } from './parse-recording-json.js';
import type { TimedFile } from './scan.js';
import { seriesFinder, type RowSeries } from './row-series.js';
import { columnSpecs } from './stream-columns.js';
import { timeCheck } from './time-check.js';
import { MISSING, timedTable, type Fault } from './timed-table.js';
import {
  gravityUnitCheck,
  positionUnitCheck,
  rangeUnitChecks,
  speedUnitCheck,
  type UnitCheck,
} from './unit-checks.js';

export { compareSamples, compareText } from '../../model/sample-kinds.js';

/** What shows that a table's numbers are not in the unit that its header names. */
const UNIT_CHECKS: {
  readonly [Kind in SampleKind]?: (file: string, setup: Setup) => UnitCheck<SampleOf<Kind>>[];
} = {
  range: rangeUnitChecks,
  position: (file, setup) => [positionUnitCheck(file, setup)],
  odometry: (file) => [speedUnitCheck(file)],
  imu: (file) => [gravityUnitCheck(file)],
};

function faultOf(sample: Sample): Fault | undefined {
  const fault = valueFault(sample);
  if (!fault) return undefined;
  // A radio that got no answer leaves its range empty.
  if (sample.kind !== 'range' && !valuesOf(sample).every(Number.isFinite)) return MISSING;
  return {
    code: sample.kind === 'gyro' ? 'impossible-rate' : fault.code,
    message: `This is ${fault.message}.`,
  };
}

/** Opens the table of a kind of sample. */
export function sampleTable<Kind extends SampleKind>(
  kind: Kind,
  path: string,
  recording: RecordingFile,
): TimedFile<SampleOf<Kind>> {
  const { owner, part, values, make } = specOf(kind);
  const table = openTable({ path, columns: columnSpecs(kind), timeZone: recording.timeZone });
  const column = (field: string): Column => table.columns[field] as Column;
  const [timeColumn, ownerColumn, partColumn] = [column('time'), column(owner), part && column(part)];
  const valueColumns = values.map((spec) => ({ spec, cells: column(spec.field) }));
  const numbers = new Float64Array(values.length);
  const findSeries = seriesFinder(kind, recording);
  const known = new Map<string, Map<string, RowSeries>>();

  /** Of the latest row. It spares nearly all rows the slower search for a fault. */
  let possible = true;

  function seriesOf(row: Row): RowSeries {
    const ownerText = row.text(ownerColumn);
    const partText = partColumn ? row.text(partColumn) : '';
    let parts = known.get(ownerText);
    if (!parts) known.set(ownerText, (parts = new Map<string, RowSeries>()));
    let series = parts.get(partText);
    if (!series) parts.set(partText, (series = findSeries(ownerText, partText, row)));
    return series;
  }

  function toValue(row: Row): SampleOf<Kind> {
    const series = seriesOf(row);
    const time = series.retime(row.number(timeColumn));
    let at = 0;
    possible = true;
    for (const { spec, cells } of valueColumns) {
      const value = row.number(cells) * (series.factors[at] ?? 1);
      numbers[at++] = value;
      possible &&= isPossible(value, spec);
    }
    return make(time, series.owner, series.part, numbers, 0) as SampleOf<Kind>;
  }

  const sparse = owner === 'channel';
  // Some anchors do not tell how large the hall is.
  const setup = recording.unplacedAnchors ? { ...recording.setup, anchors: [] } : recording.setup;
  const checks = UNIT_CHECKS[kind]?.(path, setup) ?? [];
  const slowest = slowestStep(kind);
  if (!sparse)
    checks.push(timeCheck(path, { slowest, channelOf: (each) => `${ownerOf(each)}\n${partOf(each)}` }));
  return {
    ...timedTable(table, { toValue, fault: (sample) => (possible ? undefined : faultOf(sample)), checks }),
    sparse,
  };
}

type Opener<Kind extends SampleKind> = (path: string, recording: RecordingFile) => TimedFile<SampleOf<Kind>>;

/** How each table of samples is opened. */
export const SAMPLE_TABLES = Object.fromEntries(
  KIND_NAMES.map((kind) => [
    SAMPLE_KINDS[kind].stream,
    (path: string, recording: RecordingFile) => sampleTable(kind, path, recording),
  ]),
) as { readonly [Kind in SampleKind as KindTable[Kind]['stream']]: Opener<Kind> };
