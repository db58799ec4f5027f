import { numberOf } from '../live/json.js';
import { parseSampleMessage, type SentSample } from '../samples/parse-message.js';

/** The columns that follow each letter and the time. They are those of a recording's tables. */
const COLUMNS = new Map([
  ['R', ['athlete', 'anchor', 'range_m']],
  ['G', ['athlete', 'sensor', 'rate_deg_s']],
  ['I', ['athlete', 'sensor', 'gx_deg_s', 'gy_deg_s', 'gz_deg_s', 'ax_m_s2', 'ay_m_s2', 'az_m_s2']],
  ['P', ['athlete', 'x_m', 'y_m']],
  ['O', ['athlete', 'speed_m_s', 'yaw_rate_deg_s']],
  ['S', ['channel', 'level']],
]);

/** The line without its checksum, if it has none or the right one: the XOR of its bytes, as in NMEA. */
function verified(line: string): string | undefined {
  const [, body, checksum = ''] = /^(.*)\*([\da-f]{1,2})$/i.exec(line) ?? [];
  if (body === undefined) return line;
  const sum = Buffer.from(body, 'latin1').reduce((all, byte) => all ^ byte, 0);
  return sum === parseInt(checksum, 16) ? body : undefined;
}

/** Reads one line of a bridge, given as Latin-1. A sample's time is in seconds. Undefined means junk. */
export function parseBridgeLine(line: string): SentSample | 'comment' | undefined {
  if (/^\s*(#|$)/.test(line)) return 'comment';
  const text = Buffer.from(verified(line.trim()) ?? '', 'latin1').toString('utf8');
  const [letter = '', stamp = '', ...fields] = text.split(',').map((field) => field.trim());
  const columns = COLUMNS.get(letter);
  if (columns?.length !== fields.length) return undefined;
  const row = Object.fromEntries(columns.map((column, i) => [column, fields[i]]));
  return parseSampleMessage(stamp === '' ? row : { ...row, time_s: (numberOf(stamp) ?? NaN) / 1000 });
}
