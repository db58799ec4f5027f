import type { Point3 } from '../../model/setup.js';
import { isFailedFix } from '../live/failed-fix.js';

/** A tag's distance to one anchor. */
export interface Dwm1001Range {
  /** Four upper-case hex digits. */
  readonly anchor: string;
  /** Where the network was told that the anchor is, in metres. */
  readonly anchorPosition: Point3;
  /** Metres. */
  readonly range: number;
}

/** What one line of the shell says. Positions are in metres, and undefined where the node has no fix. */
export type Dwm1001Line =
  /** From a tag, which names neither itself nor the time: `lec`, `les` or `lep`. */
  | { readonly kind: 'tag'; readonly ranges: readonly Dwm1001Range[]; readonly position: Point3 | undefined }
  /** From a listener, about the tag with these four upper-case hex digits. */
  | { readonly kind: 'listener'; readonly tag: string; readonly position: Point3 | undefined }
  /** A prompt, an echoed command, a log message or an empty line. A log message has the node's uptime in seconds. */
  | { readonly kind: 'shell'; readonly uptime?: number };

const ID = '([0-9a-f]{4})';
const NUMBER = String.raw`(-?\d+\.\d+|-?nan)`;
const XYZ = `${NUMBER},${NUMBER},${NUMBER}`;
const QUALITY = String.raw`\d+`;

const pattern = (source: string): RegExp => new RegExp(source, 'i');

const PROMPTS = /^(\s*dwm>)+/;
const ECHO = /^(le[csp])?$/;
const LOG = /^\[(\d+\.\d+) [A-Z]{3}\]/;
const LISTENER_CSV = pattern(String.raw`^POS,\d+,${ID},${XYZ},${QUALITY}(?:,x\w+)?$`);
const LISTENER_TEXT = pattern(String.raw`^\d+\) ${ID}\[${XYZ},${QUALITY}(?:,x\w+)?\]$`);
const CSV_COUNT = /^DIST,(\d+)/;
const CSV_RANGE = pattern(String.raw`^,AN\d+,${ID},${XYZ},${NUMBER}`);
const CSV_POSITION = pattern(`^,?POS,${XYZ},${QUALITY}$`);
const TEXT_RANGE = pattern(String.raw`^ *${ID}\[${XYZ}\]=${NUMBER}`);
const TEXT_POSITION = pattern(String.raw`^(?: +le_us=\d+)?(?: +est\[${XYZ},${QUALITY}\])?$`);

function pointOf(fields: readonly (string | undefined)[]): Point3 | undefined {
  const [x = NaN, y = NaN, z = NaN] = fields.map(Number);
  return Number.isFinite(x + y + z) ? { x, y, z } : undefined;
}

/** A failed fix is at 0, 0, and may keep a height. */
function fixOf(fields: readonly (string | undefined)[]): Point3 | undefined {
  const point = pointOf(fields);
  return point && !isFailedFix({ ...point, z: 0 }) ? point : undefined;
}

/** Reads anchor groups and then the position. One piece out of place spoils the line, as it may have been cut. */
function parseTagLine(text: string, group: RegExp, tail: RegExp, count?: number): Dwm1001Line | undefined {
  const ranges: Dwm1001Range[] = [];
  let rest = text;
  for (let match = group.exec(rest); match; match = group.exec(rest)) {
    const [whole, id = '', x, y, z, range] = match;
    const [anchor, anchorPosition] = [id.toUpperCase(), pointOf([x, y, z])];
    if (!anchorPosition || ranges.some((earlier) => earlier.anchor === anchor)) return undefined;
    ranges.push({ anchor, anchorPosition, range: Number(range) });
    rest = rest.slice(whole.length);
  }
  const position = rest === '' ? [] : tail.exec(rest);
  if (!position || ranges.length !== (count ?? ranges.length)) return undefined;
  return { kind: 'tag', ranges, position: fixOf(position.slice(1)) };
}

/** Reads one line of a DWM1001's shell, with or without a prompt before it. Undefined means junk or a cut line. */
export function parseDwm1001Line(line: string): Dwm1001Line | undefined {
  const text = line.replace(PROMPTS, '').trim();
  if (ECHO.test(text)) return { kind: 'shell' };
  const log = LOG.exec(text);
  if (log) return { kind: 'shell', uptime: Number(log[1]) };
  const heard = LISTENER_CSV.exec(text) ?? LISTENER_TEXT.exec(text);
  if (heard) {
    const [, tag = '', ...position] = heard;
    return { kind: 'listener', tag: tag.toUpperCase(), position: fixOf(position) };
  }
  const count = CSV_COUNT.exec(text);
  if (count) return parseTagLine(text.slice(count[0].length), CSV_RANGE, CSV_POSITION, Number(count[1]));
  if (text.startsWith('POS')) return parseTagLine(text, CSV_RANGE, CSV_POSITION);
  return parseTagLine(text, TEXT_RANGE, TEXT_POSITION);
}
