import { InputError } from '../../model/errors.js';
import { quoteList, quote } from '../../model/quote.js';
import { COLUMNS } from '../recording/stream-columns.js';
import { headerKey, splitUnit, type ColumnSpec } from '../table/index.js';

/** A log names its columns as a recording does, but may lack any of them. */
export const ATHLETE_COLUMN: ColumnSpec = { ...COLUMNS.ranges.athlete, optional: true };
export const ANCHOR_COLUMN: ColumnSpec = { ...COLUMNS.ranges.anchor, optional: true };
export const RANGE_COLUMN: ColumnSpec = { ...COLUMNS.ranges.range, optional: true };

/** What says that a column holds ranges, before or after the anchor's id. */
const RANGE_WORD =
  /^(?:range|distance|dist|[dr](?=[\W_\d]))[\W_]*(?:to[\W_]+)?|[\W_]+(?:range|distance|dist)$/i;
const ANCHOR_WORD = /^anchor[\W_]*/i;
/** Ids that need no such word: `A1`, `AN0`, `0x6A2B`, `1A2B`. */
const ANCHOR_ID = /^(an?\d+|0x[0-9a-f]+|(?=.*\d)[0-9a-f]{4})$/i;
/** Columns beside an anchor's ranges, such as `A1_rssi` or `range_error`. */
const NOT_A_RANGE =
  /(^|[\W_])(rssi?|snr|quality|error|err|std|sd|var|los|nlos|power|id|count|mean|x|y|z)($|[\W_])/i;

function anchorOf(heading: string, known: readonly string[]): string | undefined {
  const { name } = splitUnit('length', heading);
  const bare = name.replace(RANGE_WORD, '');
  const id = bare.replace(ANCHOR_WORD, '');
  for (const spelling of [heading, name, bare, id]) {
    const match =
      known.find((anchor) => anchor === spelling) ??
      known.find((anchor) => headerKey(anchor) === headerKey(spelling));
    if (match !== undefined) return match;
  }
  if (id === '' || NOT_A_RANGE.test(id)) return undefined;
  return id !== name || ANCHOR_ID.test(id) ? id : undefined;
}

/** The place of each anchor's column, by the headings: those that name a known anchor or look like an anchor's. */
export function guessAnchorColumns(header: readonly string[], known: readonly string[]): [string, number][] {
  return header.flatMap((heading, index): [string, number][] => {
    const anchor = anchorOf(heading, known);
    return anchor === undefined ? [] : [[anchor, index]];
  });
}

/** The place of each anchor's column, by the user's list of anchors and headings. */
export function findAnchorColumns(
  header: readonly string[],
  wanted: Readonly<Record<string, string>>,
  location: { file: string; line: number },
): [string, number][] {
  return Object.entries(wanted).map(([anchor, heading]) => {
    const spellings = [header, header.map((cell) => splitUnit('length', cell).name)];
    const index = spellings
      .map((cells) => cells.findIndex((cell) => headerKey(cell) === headerKey(heading)))
      .find((place) => place >= 0);
    if (index !== undefined) return [anchor, index];
    const has = quoteList(header);
    throw new InputError(
      `There is no column ${quote(heading)} for anchor ${anchor}; the header has ${has}.`,
      location,
    );
  });
}
