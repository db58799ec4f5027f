/** What a table's headings say that its columns hold. */
import { COLUMNS } from '../recording/stream-columns.js';
import { TIME_COLUMN, findColumns, headerKey, splitUnit, type ColumnSpec } from '../table/index.js';

/** A quaternion's part, as TUM, ROS and EuRoC head it. One that is numbered from 0 has its scalar first. */
const quaternion = (part: string): ColumnSpec => ({
  names: ['q', 'quat', 'quaternion', 'rot', 'rotation', 'orientation', 'q rs', 'transform rotation']
    .concat('pose orientation', 'pose pose orientation')
    .flatMap((word) => [word + part, ...(/^q(uat)?$/.test(word) ? [`${word}${'wxyz'.indexOf(part)}`] : [])]),
});

/** The single columns of a log, under the names that people give them. */
export const ROLES = {
  time: { ...TIME_COLUMN, names: [...TIME_COLUMN.names, 'epoc', 'stamp', 'seconds elapsed', 'chip time'] },
  counter: { names: ['counter', 'packet counter', 'sample counter', 'sample', 'frame', 'index'] },
  athlete: COLUMNS.ranges.athlete,
  device: {
    names: [
      'device',
      'device name',
      'device id',
      'sensor',
      'sensor id',
      'imu',
      'imu id',
      'address',
      'mac',
      'id',
    ],
  },
  anchor: { names: [...COLUMNS.ranges.anchor.names, 'destination id'] },
  range: { ...COLUMNS.ranges.range, names: [...COLUMNS.ranges.range.names, 'distance from tag'] },
  heading: COLUMNS.truth.heading,
  qw: quaternion('w'),
  qx: quaternion('x'),
  qy: quaternion('y'),
  qz: quaternion('z'),
  sync: { names: ['sync', 'sync level', 'sync pulse', 'pulse', 'trigger', 'ttl', 'led'], quantity: 'number' },
} as const satisfies Record<string, ColumnSpec>;

/** The places of those columns. */
export type Roles = Partial<Record<keyof typeof ROLES, number | undefined>>;

/** The single columns among some headings. */
export const findRoles = (headings: readonly string[]): Roles =>
  Object.fromEntries(
    Object.entries(ROLES).flatMap(([role, spec]) =>
      findColumns(headings, spec)
        .slice(0, 1)
        .map(({ index }) => [role, index]),
    ),
  );

/** The places of a quaternion's x, y, z and w, if all are there. */
export const quaternionOf = ({ qx, qy, qz, qw }: Roles): number[] =>
  qx === undefined || qy === undefined || qz === undefined || qw === undefined ? [] : [qx, qy, qz, qw];

/** The roles that `--column` can give. Any other name is an anchor's id. */
export const ROLE_NAMES = [...Object.keys(ROLES), 'x', 'y', 'z', 'gx', 'gy', 'gz', 'ax', 'ay', 'az'];

/** The columns of one quantity's x, y and perhaps z. `bare` ones are headed by the axis alone. */
export interface Axes {
  readonly kind: 'gyro' | 'acceleration' | 'position' | 'bare';
  /** What else the headings say, such as the `left` of `left_gyro_x`. */
  readonly rest: string;
  readonly places: number[];
}

/** Each kind by its unit or, failing that, by its words. */
const KINDS = [
  ['gyro', 'angularRate', /gyro?(scope)?|ang(ular)?(vel(ocity)?|rate)|rotationrate|^(g|w|as|omega)$/],
  ['acceleration', 'acceleration', /acc(el(eration|erometer)?)?|^a$/],
  [
    'position',
    'length',
    /(?<=^(0x\w{4})?)(pose|uwb|tag|data|transform)*(pos(ition)?\d?d?|coord(inate)?s?|location|point|translation)$|^(t|p|prsr|)$|(?<=^0x\w{4})$/,
  ],
] as const;
/** Axes that a device has worked out, or has not yet corrected. */
const DERIVED = /uncal|bias|offset|cov|std|hr$|free|user|earth|^gravity|angularacc/;

/** The sets of axes among some headings. */
export function findAxes(headings: readonly string[]): Axes[] {
  const sets = new Map<string, Axes>();
  headings.forEach((heading, index) => {
    const byUnit = KINDS.find(([, quantity]) => splitUnit(quantity, heading).unit);
    const key = headerKey(byUnit ? splitUnit(byUnit[1], heading).name : heading);
    const [, before = '', last, lead, after = ''] =
      /^(.*?)([xyz])(?:axis|cal)?$|^([xyz])(?:axis)?(.+)$/.exec(key) ?? [];
    const [axis, word] = [last ?? lead, before + after];
    const [kind, , words] = byUnit ?? KINDS.find(([, , is]) => is.test(word)) ?? [];
    // Without a rotation beside it, `tx` may be a torque.
    if (/^[tp]$/.test(word) && quaternionOf(findRoles(headings)).length === 0) return;
    if (!axis || !kind || DERIVED.test(word) || (kind === 'position' && !words.test(word))) return;
    const set = sets.get(kind + word) ?? {
      kind: word || byUnit ? kind : 'bare',
      rest: word.replace(words, ''),
      places: [],
    };
    set.places['xyz'.indexOf(axis)] ??= index;
    sets.set(kind + word, set);
  });
  const isWhole = ({ kind, places }: Axes): boolean =>
    (kind === 'gyro' || kind === 'acceleration' ? [0, 1, 2] : [0, 1]).every((axis) => axis in places);
  return [...sets.values()].filter(isWhole).sort((a, b) => a.rest.length - b.rest.length);
}

/** What says that a column holds ranges, before or after the anchor's id. */
const RANGE_WORD =
  /^(?:range|distance|dist|dis_arr|(?:dis|[dr])(?=[\W_\d]))[\W_]*(?:to[\W_]+)?|[\W_]+(?:range|distance|dist)$/i;
const ANCHOR_WORD = /^anchor[\W_]*/i;
/** Ids that need no such word: `A1`, `AN0`, `0x6A2B`, `1A2B`. */
const ANCHOR_ID = /^(an?\d+|0x[0-9a-f]+|(?=.*\d)[0-9a-f]{4})$/i;
/** Columns beside an anchor's ranges, such as `A1_rssi` or `A1 smoothed range`. */
const NOT_A_RANGE =
  /(^|[\W_])(rssi?|snr|quality|err(or)?|st?d|var|n?los|power|id|count|mean|avg|average|smooth\w*|filt\w*|true|total|[xyz])($|[\W_])/i;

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

/**
 * The place of each anchor's column: those whose headings name a known anchor or look like an anchor's. They are
 * `certain` if one has both an anchor's id and a word for range.
 */
export function findAnchorColumns(
  headings: readonly string[],
  known: readonly string[],
): { anchor: string; index: number; certain: boolean }[] {
  return headings.flatMap((heading, index) => {
    const anchor = anchorOf(heading, known);
    if (anchor === undefined) return [];
    return {
      anchor,
      index,
      certain: /range|dis/i.test(heading) && (ANCHOR_ID.test(anchor) || known.includes(anchor)),
    };
  });
}

/** A column of ranges. Its anchor is given, or is named in each row by the column at `idIndex`. */
export interface RangeColumn {
  readonly index: number;
  readonly anchor?: string;
  readonly idIndex?: number;
}

/**
 * Numbered pairs of an anchor's id and its range, such as `id1,dist1` or `nodes0.id,nodes0.dis`. The number is only
 * a place in the row: radios list the anchors that they hear, in any order.
 */
export function findRangeSlots(headings: readonly string[]): RangeColumn[] {
  const parts = headings.map((heading) => {
    const [, before = '', slot, after = ''] =
      /^(\D*)(\d+)(\D*)$/.exec(headerKey(splitUnit('length', heading).name)) ?? [];
    return { slot, word: after || before };
  });
  return parts.flatMap(({ slot, word }, index) => {
    if (slot === undefined || !/^(anchor)?(range|distance|dist?|[dr])s?$/.test(word)) return [];
    const idIndex = parts.findIndex(
      (other) =>
        other.slot === slot &&
        /^((anchor|beacon|node|destination)?(id|addr|address)s?|anchor)$/.test(other.word),
    );
    return idIndex < 0 ? [] : { index, idIndex };
  });
}

/** The place of the column with a user's heading, with or without its unit. */
export function findHeading(headings: readonly string[], heading: string): number | undefined {
  const quantities = [undefined, 'length', 'time', 'angularRate', 'acceleration'] as const;
  const names = [heading.replace(/^field\./, '')];
  return quantities.flatMap((quantity) => findColumns(headings, { names, quantity }))[0]?.index;
}
