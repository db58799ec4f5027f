/** The one reader of logs that are tables. */
import { areaAround } from '../../model/area.js';
import { unguardFormula } from '../../format/text.js';
import type { Point3 } from '../../model/setup.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { openTable, parseNumber, requireUnit } from '../table/index.js';
import type { Column, Quantity, Row, Table } from '../table/index.js';
import { axisVector } from './axis-name.js';
import { namesOtherQuantity } from './file-names.js';
import { quaternionOf, type Axes } from './headings.js';
import { UNNAMED, type Log } from './log.js';
import type { TablePlan } from './plan-table.js';
import { checkForward, findUp, onFloor, turn } from './poses.js';
import { ask, askUnit } from './questions.js';
import { RateEvidence } from './rate-evidence.js';
import { middleOf } from './stamps.js';
import { clockOf, settleStamps } from './table-clock.js';

/** Metres. The usual range in any hall or on any field lies between these; outside, the unit is wrong. */
const USUAL_RANGE = { min: 0.2, max: 150 };
/** A tag is seldom further from its anchors than this many times their diagonal. Centimetres make it 50. */
const MAX_DIAGONALS = 10;
/** Rows whose values show their unit. */
const ENOUGH = 4000;

/** A column of whole numbers with a gap in it comes out of pandas as `4.0`. */
const idOf = (row: Row, column: Column): string =>
  column.index < 0 ? UNNAMED : unguardFormula(row.text(column)).replace(/^(\d+)[.,]0+$/, '$1');

/** A sync cell, which may also be a word such as `true` or `low`. */
function levelOf(row: Row, column: Column): number {
  const text = row.text(column);
  return /^(true|on|high)$/i.test(text) ? 1 : /^(false|off|low)$/i.test(text) ? 0 : row.number(column);
}

/** A column in the user's unit, or else its heading's, or else its layout's. */
function columnIn(
  table: Table<never>,
  index: number,
  quantity: Quantity,
  given?: string,
  usual?: string,
): Column {
  const column = table.columnAt(index, { quantity, unit: usual });
  return given === undefined ? column : { ...column, unit: requireUnit(quantity, given), unitStated: true };
}

/** Takes a row of a table, with its time and athlete. */
type RowTaker = (row: Row, time: number, athlete: string) => void;

/** One quantity of a table: what is done with each row, and the check of its unit at the end. */
interface Part {
  readonly take: RowTaker;
  readonly check?: () => void;
}

const LACKS = 'A row lacks a time, an id or a value.';

/** A cell's range or, where it and the cell of anchors are lists such as `(1, 2)` or `[1, 2]`, its ranges. */
function rangesIn(row: Row, column: Column, anchors: string): (readonly [string, number])[] {
  if (!/^[([].*[)\]]$/.test(anchors)) return [[anchors, row.number(column)]];
  const [ids = [], ranges = []] = [anchors, row.text(column)].map(
    (list) => list.match(/[^\s,;'"()[\]]+/g) ?? [],
  );
  if (ids.length !== ranges.length) return [['', NaN]];
  return ids.map((id, i) => [id, column.unit?.toSi(parseNumber(ranges[i] ?? '') ?? NaN) ?? NaN]);
}

function rangePart(table: Table<never>, plan: TablePlan, log: Log): Part {
  const twice = plan.ranges.find(
    ({ anchor }, i, all) => anchor !== undefined && all.findIndex((other) => other.anchor === anchor) < i,
  );
  const clash = `Two columns seem to hold the ranges to anchor ${twice?.anchor ?? ''}.`;
  if (twice) throw ask(log.path, clash, '--column', [], "Name each anchor's, as in --column A1=HEADING");
  const cells = plan.ranges.map(({ anchor, index, idIndex = -1 }) => ({
    anchor,
    named: table.columnAt(idIndex),
    column: columnIn(table, index, 'length', plan.options.rangeUnit, plan.layout?.units?.length),
  }));
  // ROS writes a list of ids and then a list of ranges. Where those are shorter, the cells are not under their headings.
  const isTwoLists = plan.layout && (plan.ranges[1]?.idIndex ?? Infinity) < (plan.ranges[0]?.index ?? 0);
  const last = isTwoLists ? table.columnAt(plan.header.cells.length - 1) : undefined;
  const seen: number[] = [];
  const take: RowTaker = (row, time, athlete) => {
    if (last && row.text(last) === '') {
      log.drop('missing-value', LACKS, row.line);
      return;
    }
    for (const { column, named, anchor = idOf(row, named) } of cells) {
      for (const [id, range] of rangesIn(row, column, anchor)) {
        if (seen.length < ENOUGH && range > 0 && range < 1e6) seen.push(range);
        if (!Number.isNaN(range) && id !== '') log.range(time, athlete, id, range, row.line);
        else if (cells.length === 1 && plan.roles.sync === undefined)
          log.drop('missing-value', LACKS, row.line);
      }
    }
  };
  function check(): void {
    const { anchors = [] } = plan.options;
    const [usual, { minX, minY, maxX, maxY }] = [middleOf(seen), areaAround(anchors)];
    const diagonal = anchors.length >= 3 ? Math.hypot(maxX - minX, maxY - minY) : Infinity;
    if (!(usual < USUAL_RANGE.min || usual > Math.min(USUAL_RANGE.max, MAX_DIAGONALS * diagonal))) return;
    const likely =
      usual < USUAL_RANGE.min
        ? 'metres, or have points between their thousands'
        : 'millimetres or centimetres';
    const found = `Its usual range would be ${Number(usual.toPrecision(4))} m, so the numbers look like ${likely}.`;
    throw askUnit(log.path, found, '--range-unit');
  }
  return { take, check };
}

/** `tag` is for a table with columns for several. */
function trackPart(table: Table<never>, plan: TablePlan, log: Log, { places }: Axes, tag?: string): Part {
  const columns = places.map((index) =>
    columnIn(table, index, 'length', plan.options.rangeUnit, plan.layout?.units?.length),
  );
  const [{ roles, options }, isTruth] = [plan, plan.holds === 'truth'];
  const heading = table.columnAt(isTruth ? (roles.heading ?? -1) : -1, { quantity: 'angle' });
  const turns = isTruth && tag === undefined && heading.index < 0;
  const rotation = (turns ? quaternionOf(roles) : []).map((index) =>
    table.columnAt(index, { quantity: 'number' }),
  );
  const ahead = axisVector(options.forward ?? 'x');
  const pointOf = (row: Row): Point3 => {
    const [x = NaN, y = NaN, z = 0] = columns.map((column) => row.number(column));
    return { x, y, z };
  };
  function* frames(): Generator<[Point3]> {
    for (const points of table.read(pointOf, new Diagnostics()))
      for (const point of points) if (Math.hypot(point.x, point.y, point.z) > 0) yield [point];
  }
  // The heights of several bodies differ, which would look like travel.
  const isOneBody = roles.athlete === undefined && roles.device === undefined;
  const up = isTruth && isOneBody && !options.columns?.x ? findUp(log, frames(), 'z') : 'z';
  const seen: number[] = [];
  const take: RowTaker = (row, time, athlete) => {
    const [qx = NaN, qy = NaN, qz = NaN, qw = NaN] = rotation.map((column) => row.number(column));
    const pose = onFloor(up, pointOf(row), turn(ahead, { x: qx, y: qy, z: qz }, qw));
    const { x, y, heading: angle = row.number(heading) % (2 * Math.PI) } = pose;
    if (seen.length < ENOUGH && Math.hypot(x, y) > 0) seen.push(Math.hypot(x, y));
    if (!isTruth) log.position(time, tag ?? athlete, { x, y, z: 0 }, row.line);
    else if (Number.isFinite(x + y)) log.channel('truth', tag ?? athlete).add(time, [x, y, angle], row.line);
  };
  function check(): void {
    const usual = middleOf(seen);
    const found = `Its positions would be ${Math.round(usual)} m from the origin, so they may not be in metres.`;
    if (!columns[0]?.unitStated && usual > USUAL_RANGE.max) throw askUnit(log.path, found, '--range-unit');
    for (const { channel } of rotation.length > 0 && !options.forward ? log.parts : [])
      if (channel.stream === 'truth') checkForward(log, channel, up);
  }
  return { take, check };
}

function sensorPart(table: Table<never>, plan: TablePlan, log: Log, gyro: Axes, count: number): Part {
  const { layout, roles, axes } = plan;
  const usual = layout?.units?.gyro;
  const isFixed =
    plan.options.shared && table.columnAt(gyro.places[0] ?? -1, { quantity: 'angularRate' }).unitStated;
  const rates = gyro.places.map((index) =>
    columnIn(table, index, 'angularRate', isFixed ? undefined : plan.options.gyroUnit, usual),
  );
  const { places = [-1, -1, -1] } =
    axes.find(({ kind, rest }) => kind === 'acceleration' && (count === 1 || rest === gyro.rest)) ?? {};
  const forces = places.map((index) => table.columnAt(index, { quantity: 'acceleration' }));
  if (forces[0]?.unitStated === true || (layout && !layout.units?.length)) log.accelerationScale = 1;
  const [columns, device] = [[...rates, ...forces], table.columnAt(roles.device ?? -1)];
  const [evidence, isMixed] = [new RateEvidence(), device.index >= 0 && rates[0]?.header.length === 1];
  const take: RowTaker = (row, time, athlete) => {
    // Under bare axes, a column of sensors may mix quantities.
    if (isMixed && namesOtherQuantity(idOf(row, device))) {
      log.drop('other-quantity', 'A row is of another sensor than a gyro.', row.line);
      return;
    }
    const values = columns.map((column) => row.number(column));
    // A row without rates keeps its place in its batch, and may have accelerations.
    log
      .channel('imus', athlete, idOf(row, device) + (count > 1 ? gyro.rest : ''))
      .add(time, values, row.line);
    if (!evidence.add(values) && Number.isNaN(values[3])) log.drop('missing-value', LACKS, row.line);
  };
  return { take, check: () => evidence.check(log, rates[0], plan) };
}

function partsOf(table: Table<never>, plan: TablePlan, log: Log): Part[] {
  // Where there are several sets of axes, each has its device's name in its headings.
  const setsOf = (wanted: Axes['kind']): Axes[] =>
    plan.axes.filter(({ kind }) => kind === wanted).filter((_, i, all) => i === 0 || all[0]?.rest !== '');
  const gyros = (plan.options.holds ?? 'gyro') === 'gyro' && !plan.options.columns?.x ? setsOf('gyro') : [];
  const sensors = gyros.map((gyro) => sensorPart(table, plan, log, gyro, gyros.length));
  if (plan.holds === 'positions' || plan.holds === 'truth') {
    const tracks = setsOf(plan.axes.some(({ kind }) => kind === 'position') ? 'position' : 'bare');
    const fixes = tracks.map((axes) =>
      trackPart(table, plan, log, axes, tracks.length > 1 ? axes.rest : undefined),
    );
    return [...fixes, ...sensors];
  }
  if (plan.holds === 'other') {
    const columns = (plan.axes[0]?.places ?? []).map((index) =>
      table.columnAt(index, { quantity: 'acceleration' }),
    );
    if (columns[0]?.unitStated) log.accelerationScale = 1;
    const valuesOf = (row: Row): number[] => columns.map((column) => row.number(column));
    return [{ take: (row, time) => log.channel('imus', UNNAMED).add(time, valuesOf(row), row.line) }];
  }
  if (plan.holds === 'gyro' && plan.axes.some(({ kind }) => kind === 'position' || kind === 'bare'))
    log.findings.push(
      'has other columns of x and y: if they are positions, import it again with --holds positions',
    );
  return plan.holds === 'ranges' ? [rangePart(table, plan, log), ...sensors] : sensors;
}

/** Reads a table by its plan. Its rows may be in any order. One that holds `other` gives its first axes, as `imus`. */
export function readTable(plan: TablePlan, log: Log): void {
  const { path, header, layout, roles } = plan;
  const isSplit = plan.rows[0]?.slice(header.cells.length).some((cell) => cell !== '');
  const repair = isSplit && header.delimiter === ',' ? layout?.repair : undefined;
  const table = openTable<never>({ path, header, repair, columns: {}, timeZone: plan.options.timeZone });
  const timeOf = clockOf(table, plan);
  const parts = partsOf(table, plan, log);
  const owner = table.columnAt(roles.athlete ?? (plan.holds === 'gyro' ? undefined : roles.device) ?? -1);
  const sync = table.columnAt(roles.sync ?? -1, { quantity: 'number' });
  let time = NaN;
  table.eachRow(log.diagnostics, (row) => {
    const [own, athlete] = [timeOf(row), idOf(row, owner)];
    // In a phone app's table, a row without a stamp belongs to the batch above it.
    time = Number.isNaN(own) && layout?.wrap ? time : own;
    const level = sync.index < 0 ? NaN : levelOf(row, sync);
    if (Number.isFinite(own + level)) log.channel('sync', UNNAMED).add(own, [level]);
    if (Number.isFinite(time) && (athlete !== UNNAMED || owner.index < 0))
      for (const { take } of parts) take(row, time, athlete);
    else log.drop('missing-value', LACKS, row.line);
  });
  // The name of a table's only device is no athlete's.
  const [only, rival] = log.parts;
  if (only && !rival && roles.athlete === undefined) only.channel.athlete = UNNAMED;
  for (const { check } of parts) check?.();
  settleStamps(log, plan);
}
