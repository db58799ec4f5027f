import { InputError, type InputLocation } from '../../model/errors.js';
import { quoteList } from '../../model/quote.js';
import { findUnit, headerKey, splitUnit, unitNames, type Quantity, type Unit } from './units.js';

/** A column to look for. */
export interface ColumnSpec {
  /** Its names, best first. Case, spaces and punctuation do not count, and a unit may follow. */
  readonly names: readonly string[];
  /** Default: it holds text. */
  readonly quantity?: Quantity | undefined;
  /** The unit where the header names none and the stamps are not Unix time. Default: s, m, m/s, deg or deg/s. */
  readonly unit?: string | undefined;
  /** Default: a table without it is refused. */
  readonly optional?: boolean | undefined;
}

/** Where a header has a column, and the unit that it names. */
export interface ColumnMatch {
  readonly index: number;
  readonly unit?: Unit | undefined;
}

/** The usual column of stamps. */
export const TIME_COLUMN: ColumnSpec = {
  names: ['time', 'timestamp', 't', 'date time', 'unix time', 'epoch', 'elapsed time', 'time utc', 'ts'],
  quantity: 'time',
};

function matchesOf(header: readonly string[], name: string, quantity: Quantity | undefined): ColumnMatch[] {
  const wanted = headerKey(name);
  return header.flatMap((cell, index) => {
    const key = headerKey(cell);
    if (!key.startsWith(wanted)) return [];
    if (key === wanted) return [{ index, unit: quantity && splitUnit(quantity, cell).unit }];
    const unit = quantity && findUnit(quantity, key.slice(wanted.length));
    return unit ? [{ index, unit }] : [];
  });
}

/** The columns that fit a spec best. Naming our own unit counts most, then naming any, then the name. */
export function findColumns(header: readonly string[], { names, quantity }: ColumnSpec): ColumnMatch[] {
  const ours = quantity && unitNames(quantity)[0];
  const byName = names.map((name) => matchesOf(header, name, quantity));
  const ranked = [
    ...byName.flatMap((matches) => [
      matches.filter(({ unit }) => unit && unit.name === ours),
      matches.filter(({ unit }) => unit),
    ]),
    ...byName,
  ];
  return ranked.find((matches) => matches.length > 0) ?? [];
}

/** How a message names a column: `range_m`. */
export function columnTitle({ names: [name = ''], quantity }: ColumnSpec): string {
  const unit = quantity && !splitUnit(quantity, name).unit ? unitNames(quantity)[0] : undefined;
  return unit ? `${name}_${unit}`.replace(/[ /]/g, '_') : name;
}

/** The one column that fits a spec, or undefined for an optional one that is absent. */
export function requireColumn(
  header: readonly string[],
  spec: ColumnSpec,
  location: InputLocation,
): ColumnMatch | undefined {
  const [match, rival] = findColumns(header, spec);
  if (match && rival) {
    const both = `Columns ${match.index + 1} and ${rival.index + 1} both hold ${columnTitle(spec)}`;
    throw new InputError(`${both}. Remove or rename one.`, location);
  }
  if (match ?? spec.optional) return match;
  const has = quoteList(header);
  const units = spec.quantity ? unitNames(spec.quantity).join(', ') : '';
  const cure = `Add or rename one${units && ` (units: ${units})`}.`;
  throw new InputError(`There is no column ${columnTitle(spec)}; the header has ${has}. ${cure}`, location);
}
