/** Truth and pose files: tables, and JSON Lines with the same names. */
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { EstimatedPoint } from '../../model/estimated-point.js';
import { POSE_STATUSES, type TrackPoint } from '../../model/pose.js';
import { unguardFormula } from '../../format/text.js';
import { quote } from '../../model/quote.js';
import { toRadians, wrapAngle } from '../../model/units.js';
import { firstLines } from '../table/header.js';
import { openTable } from '../table/index.js';
import { TextFile, linesOf } from '../table/text-file.js';
import { wornId } from './id-lookup.js';
import type { RecordingFile } from './parse-recording-json.js';
import type { TimedFile } from './scan.js';
import { COLUMNS } from './stream-columns.js';
import { timeCheck } from './time-check.js';
import { retimer, timedTable, unlessFinite } from './timed-table.js';
import { trackUnitCheck } from './unit-checks.js';

/** Seconds between points that mean a wrong unit, for truth. Poses may be written at any rate. */
const SLOWEST = 4;

const optionalNumber = (name: string) => ({ names: [name], quantity: 'number', optional: true }) as const;

/** The columns of a pose file that are read. Those beyond the truth's count only under our own names. */
const POSE_COLUMNS = {
  ...COLUMNS.truth,
  speed: optionalNumber('speed_m_s'),
  sdX: optionalNumber('sd_x_m'),
  sdY: optionalNumber('sd_y_m'),
  status: { names: ['status'], optional: true },
} as const;

const isNumber = (value: unknown): value is number => Number.isFinite(value);

const numberOf = (value: unknown): number | undefined => (isNumber(value) ? value : undefined);

const statusOf = (value: unknown): EstimatedPoint['status'] =>
  POSE_STATUSES.find((status) => status === value);

const headingOf = (radians: number): number | undefined =>
  Number.isFinite(radians) ? wrapAngle(radians) : undefined;

/** Keeps one string per athlete, spelt as in the recording if there is one, and holds the limit on their number. */
function athleteIds(file: string, recording?: RecordingFile): (id: string, line: number) => string {
  const seen = new Map<string, string>();
  return (id, line) => {
    const known = seen.get(id);
    if (known !== undefined) return known;
    if (id === '') throw new InputError('The athlete is empty. Give every row its id.', { file, line });
    if (seen.size === LIMITS.athletes) {
      throw new InputError(`${quote(id)} is past the limit of ${LIMITS.athletes} athletes.`, { file, line });
    }
    const spelt = wornId(id, recording?.setup.athletes ?? [])?.id ?? id;
    seen.set(id, spelt);
    return spelt;
  };
}

function trackTable(path: string, recording?: RecordingFile): TimedFile<EstimatedPoint> {
  const table = openTable({ path, columns: POSE_COLUMNS, timeZone: recording?.timeZone });
  const { time, athlete, x, y, heading, speed, sdX, sdY, status } = table.columns;
  const idOf = athleteIds(path, recording);
  const retime = retimer('truth', recording?.clocks ?? []);
  const channelOf = (point: TrackPoint): string => point.athlete;
  const slowest = table.header.cells.includes('status') ? Infinity : SLOWEST;
  return timedTable<EstimatedPoint>(table, {
    toValue(row) {
      const id = idOf(unguardFormula(row.text(athlete)), row.line);
      return {
        time: retime(row.number(time), id),
        athlete: id,
        x: row.number(x),
        y: row.number(y),
        heading: headingOf(row.number(heading)),
        speed: numberOf(row.number(speed)),
        sdX: numberOf(row.number(sdX)),
        sdY: numberOf(row.number(sdY)),
        status: statusOf(row.text(status)),
      };
    },
    fault: (point) => unlessFinite(point.x + point.y),
    checks: [trackUnitCheck(path), timeCheck(path, { slowest, channelOf })],
  });
}

function parseRecord(text: string): Partial<Record<string, unknown>> | undefined {
  try {
    const record: unknown = JSON.parse(text);
    return typeof record === 'object' && record !== null ? record : undefined;
  } catch {
    return undefined;
  }
}

function trackLines(file: TextFile): TimedFile<EstimatedPoint> {
  const source = file.path;
  const idOf = athleteIds(source);
  return {
    file,
    blocks: () => file.blocks(),
    read(block, diagnostics, visit) {
      for (const { text, line, ended } of linesOf(block).filter((each) => each.text.trim() !== '')) {
        const record = parseRecord(text);
        const { time_s: time, athlete, x_m: x, y_m: y, heading_deg: degrees } = record ?? {};
        if (
          isNumber(time) &&
          isNumber(x) &&
          isNumber(y) &&
          (typeof athlete === 'string' || isNumber(athlete))
        ) {
          const heading = isNumber(degrees) ? headingOf(toRadians(degrees)) : undefined;
          const [speed, sdX, sdY] = [record?.speed_m_s, record?.sd_x_m, record?.sd_y_m].map(numberOf);
          visit(
            {
              time,
              athlete: idOf(String(athlete), line),
              x,
              y,
              heading,
              speed,
              sdX,
              sdY,
              status: statusOf(record?.status),
            },
            line,
          );
        } else if (!record && !ended) {
          diagnostics.drop({
            code: 'cut-line',
            source,
            message: `${source}:${line}: The last line is cut short.`,
          });
        } else if (x === null || y === null) {
          diagnostics.drop({
            code: 'missing-value',
            source,
            message: `${source}:${line}: A number is missing.`,
          });
        } else {
          const cure = 'Each line must be one JSON object with time_s, athlete, x_m and y_m.';
          throw new InputError(`${quote(text)} is not a pose. ${cure}`, { file: source, line });
        }
      }
    },
  };
}

/** Opens a truth or pose file, whichever format its content has. `recording` is the one whose truth it is. */
export function openTrackFile(path: string, recording?: RecordingFile): TimedFile<EstimatedPoint> {
  const file = new TextFile(path);
  return firstLines(file)[0]?.text.trimStart().startsWith('{')
    ? trackLines(file)
    : trackTable(path, recording);
}
