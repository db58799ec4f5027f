import { areaAround } from '../../model/area.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { isPossibleRange } from '../../model/limits.js';
import type { RangeSample } from '../../model/samples.js';
import type { Anchor } from '../../model/setup.js';
import { quoteList } from '../../model/quote.js';
import { unguardFormula } from '../../format/text.js';
import { compareSamples } from '../recording/sample-tables.js';
import { openTable, type Column, type Row, type Table } from '../table/index.js';
import { commonColumns, eachRow, inUnit, levelOf, named, type TableMapping } from './columns.js';
import { UNNAMED, compactLevels, type Level, type UwbLog } from './log.js';
import {
  ANCHOR_COLUMN,
  ATHLETE_COLUMN,
  RANGE_COLUMN,
  findAnchorColumns,
  guessAnchorColumns,
} from './range-columns.js';
import { checkOneRun, checkSpan, middleOf, usualStep } from './stamps.js';

/** Metres. The usual range in any hall or on any field lies between these; outside, the unit is wrong. */
const USUAL_RANGE = { min: 0.2, max: 150 };
/** A tag is seldom further from its anchors than this many times their diagonal. Centimetres make it 50. */
const MAX_DIAGONALS = 10;
/** Seconds. Stamps that are usually this far apart track nobody, so they are in a smaller unit. */
const MAX_STEP = 4;

/** The columns of a range table that can be given by their headings. */
export type RangeColumn = 'time' | 'athlete' | 'anchor' | 'range' | 'sync';

/** How to read a table of ranges. */
export interface RangeMapping extends TableMapping {
  /** The headings of columns whose names are not usual ones. Default: none. */
  readonly columns?: Readonly<Partial<Record<RangeColumn, string | undefined>>> | undefined;
  /** For a table with a column per anchor: each anchor's heading. Default: the headings that look like anchors. */
  readonly anchorColumns?: Readonly<Record<string, string>> | undefined;
  /** `m`, `cm` or `mm`. Default: what the heading says, or else metres. */
  readonly rangeUnit?: string | undefined;
  /** These help to find the anchors' columns and to catch a wrong unit. Default: none. */
  readonly anchors?: readonly Anchor[] | undefined;
}

/** Where a row has a range, and to which anchor. */
interface RangeCell {
  readonly column: Column;
  readonly anchor: (row: Row) => string;
}

/** A column of whole numbers with a gap in it comes out of pandas as `4.0`. */
const idOf = (row: Row, column: Column): string =>
  unguardFormula(row.text(column)).replace(/^(\d+)[.,]0+$/, '$1');

function rangeCells(table: Table<RangeColumn>, { anchorColumns, anchors = [] }: RangeMapping): RangeCell[] {
  const { columns, header } = table;
  if (!anchorColumns && columns.anchor.index >= 0 && columns.range.index >= 0) {
    return [{ column: columns.range, anchor: (row) => idOf(row, columns.anchor) }];
  }
  const location = { file: table.file.path, line: header.line };
  const taken = Object.values<Column>(columns).map(({ index }) => index);
  const places = anchorColumns
    ? findAnchorColumns(header.cells, anchorColumns, location)
    : guessAnchorColumns(
        header.cells,
        anchors.map(({ id }) => id),
      ).filter(([, index]) => !taken.includes(index));
  const twice = places.find(([id], i) => places.findIndex(([other]) => other === id) < i);
  if (places.length > 0 && !twice) {
    return places.map(([id, index]) => ({
      column: table.columnAt(index, { quantity: 'length' }),
      anchor: () => id,
    }));
  }
  const cause = twice
    ? `Two columns seem to hold the ranges to anchor ${twice[0]}`
    : `No ranges were found under ${quoteList(header.cells)}`;
  const cure =
    'Name the columns: --column anchor=HEADING --column range=HEADING or, with one column per anchor, --column A1=HEADING for each.';
  throw new InputError(`${cause}. ${cure}`, location);
}

function checkRangeUnit(file: string, ranges: readonly number[], anchors: readonly Anchor[]): void {
  const usual = middleOf(ranges.filter((range) => range > 0 && range < 1e6));
  const { minX, minY, maxX, maxY } = areaAround(anchors);
  const diagonal = anchors.length >= 3 ? Math.hypot(maxX - minX, maxY - minY) : Infinity;
  if (!(usual < USUAL_RANGE.min || usual > Math.min(USUAL_RANGE.max, MAX_DIAGONALS * diagonal))) return;
  const likely =
    usual < USUAL_RANGE.min ? 'metres, or have points between their thousands' : 'millimetres or centimetres';
  const message = `Its usual range would be ${Number(usual.toPrecision(4))} m, so the numbers look like ${likely}. Give their unit with --range-unit: m, cm or mm.`;
  throw new InputError(message, { file });
}

function checkStamps(file: string, samples: readonly RangeSample[], lines: readonly number[]): void {
  const stamps = samples.map(({ time }) => time);
  const step = usualStep(stamps);
  if (step > MAX_STEP) {
    throw new InputError(
      `Its stamps would be ${step} s apart. Give their unit with --time-unit: s, ms, us or ns.`,
      { file },
    );
  }
  checkSpan(file, stamps, lines);
  // Rows may be grouped by athlete or anchor, so only the stamps of one link show a restart.
  const link = samples.flatMap(({ athlete, anchor }, i) =>
    athlete === samples[0]?.athlete && anchor === samples[0].anchor ? [i] : [],
  );
  checkOneRun(
    file,
    link.map((i) => stamps[i] ?? NaN),
    link.map((i) => lines[i] ?? NaN),
  );
}

/** Reads a table with one range in each row, or with one column for each anchor. Its rows may be in any order. */
export function readRangeTable(path: string, mapping: RangeMapping, diagnostics: Diagnostics): UwbLog {
  const { columns: headings = {}, timeZone, rangeUnit } = mapping;
  const table = openTable<RangeColumn>({
    path,
    timeZone,
    columns: {
      ...commonColumns(mapping),
      athlete: named(ATHLETE_COLUMN, headings.athlete),
      anchor: named(ANCHOR_COLUMN, headings.anchor),
      range: named(RANGE_COLUMN, headings.range),
    },
  });
  const cells = rangeCells(table, mapping).map((cell) => ({
    ...cell,
    column: inUnit(cell.column, 'length', rangeUnit),
  }));
  const timeColumn = inUnit(table.columns.time, 'time', mapping.timeUnit);
  const drop = (code: string, line: number | undefined, text: string): void =>
    diagnostics.drop({ code, source: path, message: `${path}:${line ?? ''}: ${text}` });
  const samples: RangeSample[] = [];
  const lines: number[] = [];
  const levels: Level[] = [];
  eachRow(table, diagnostics, (row) => {
    const [time, level] = [row.number(timeColumn), levelOf(row, table.columns.sync)];
    const athlete = idOf(row, table.columns.athlete);
    if (Number.isFinite(time + level)) levels.push({ time, level });
    for (const cell of cells) {
      const [range, anchor] = [row.number(cell.column), cell.anchor(row)];
      if (Number.isNaN(range) && (cells.length > 1 || Number.isFinite(level))) continue;
      if (
        !Number.isFinite(time) ||
        Number.isNaN(range) ||
        anchor === '' ||
        (athlete === UNNAMED && table.columns.athlete.index >= 0)
      ) {
        drop('missing-value', row.line, 'A row lacks a time, an athlete, an anchor or a range.');
      } else {
        samples.push({ kind: 'range', time, athlete, anchor, range });
        lines.push(row.line);
      }
    }
  });
  checkRangeUnit(
    path,
    samples.map(({ range }) => range),
    mapping.anchors ?? [],
  );
  checkStamps(path, samples, lines);
  const possible = samples.filter(({ range }, i) => {
    if (!isPossibleRange(range)) drop('impossible-range', lines[i], `${range} m is not a possible range.`);
    return isPossibleRange(range);
  });
  return { samples: possible.sort(compareSamples), anchors: [], levels: compactLevels(levels) };
}
