/** The frames of Nooploop's NLink protocol, laid out as in the vendor's nlink_unpack. */
import type { Point3 } from '../../model/setup.js';

/** What one frame says. Tags and anchors each count their ids from 0. */
export interface LinkTrackFrame {
  /** Seconds since the radio on the port was switched on. It wraps at 2^32 ms. */
  readonly localTime: number;
  /** Seconds on the clock that the whole network shares. */
  readonly systemTime: number;
  /** Metres. Anchors that a tag did not hear are left out. */
  readonly ranges: readonly { readonly tag: number; readonly anchor: number; readonly range: number }[];
  /** The vendor's own fixes in metres, failed ones included. */
  readonly positions: readonly { readonly tag: number; readonly position: Point3 }[];
  /** Set where the frame's layout has no ranges. */
  readonly positionsOnly?: true;
  /** The IMU of the tag on the port, in rad/s and m/s². A model without one sends no gravity, and has none here. */
  readonly imu: { readonly tag: number; readonly gyro: Point3; readonly acceleration: Point3 } | undefined;
}

type Ranges = LinkTrackFrame['ranges'];

/** The first byte of every frame. The second is its type. */
export const FRAME_START = 0x55;
/** Bytes that tell a frame's length. */
export const HEADER_BYTES = 4;

const ROLE = { anchor: 1, tag: 2, last: 6 };
const EMPTY_SLOT = 0xff;
const ANCHOR_FRAME_END = 0xee;
/** Above the longest frame with measurements, which lists 255 nodes. */
const MAX_LENGTH = 4096;
/** Types that carry users' own data or angles. They have a length and a checksum like the others. */
const OTHER_TYPES = [0x02, 0x06, 0x07, 0x08, 0x09];

const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));

const triple = (read: (i: number) => number): Point3 => ({ x: read(0), y: read(1), z: read(2) });

const metres = (bytes: Buffer, at: number): number => bytes.readIntLE(at, 3) / 1000;

const positionAt = (bytes: Buffer, at: number): Point3 => triple((i) => metres(bytes, at + 3 * i));

const clocks = (bytes: Buffer, local: number, system: number) => ({
  localTime: bytes.readUInt32LE(local) / 1000,
  systemTime: bytes.readUInt32LE(system) / 1000,
});

function imuAt(bytes: Buffer, at: number, tag: number): LinkTrackFrame['imu'] {
  const values = times(6, (i) => bytes.readFloatLE(at + 4 * i));
  if (!values.every(Number.isFinite) || values.slice(3).every((value) => value === 0)) return undefined;
  return { tag, gyro: triple((i) => values[i] ?? 0), acceleration: triple((i) => values[3 + i] ?? 0) };
}

/** A tag's eight ranges, to the anchors 0 to 7. */
const rangeTable = (tag: number, read: (anchor: number) => number): Ranges =>
  times(8, (anchor) => ({ tag, anchor, range: read(anchor) })).filter(({ range }) => range !== 0);

/** The offsets of the nodes that follow their count. Undefined means that they do not fill the frame. */
function nodesAfter(bytes: Buffer, countAt: number, size: number): number[] | undefined {
  const count = bytes[countAt] ?? 0;
  if (bytes.length !== countAt + 2 + count * size) return undefined;
  return times(count, (i) => countAt + 1 + i * size);
}

/** A tag lists anchors, and an anchor lists tags. */
function nodeRanges(bytes: Buffer, nodes: readonly number[]): Ranges {
  const [role, id] = [bytes.readUInt8(4), bytes.readUInt8(5)];
  return nodes.flatMap((at) => {
    const [other, range] = [bytes.readUInt8(at + 1), metres(bytes, at + 2)];
    if (range === 0) return [];
    if (role === ROLE.tag && bytes[at] === ROLE.anchor) return { tag: id, anchor: other, range };
    return role === ROLE.anchor && bytes[at] === ROLE.tag ? { tag: other, anchor: id, range } : [];
  });
}

function anchorFrame0(bytes: Buffer): LinkTrackFrame | undefined {
  const slots = times(30, (i) => 2 + 27 * i).filter((at) => bytes[at] !== EMPTY_SLOT);
  // This frame has no checksum, so its roles must show that it was not cut.
  const roles = [894, ...slots.map((at) => at + 1)].map((at) => bytes.readUInt8(at));
  if (bytes.at(-1) !== ANCHOR_FRAME_END || roles.some((role) => role > ROLE.last)) return undefined;
  const tags = slots
    .filter((at) => bytes[at + 1] === ROLE.tag)
    .map((at) => ({ at, tag: bytes.readUInt8(at) }));
  if (new Set(tags.map(({ tag }) => tag)).size < tags.length) return undefined;
  return {
    ...clocks(bytes, 879, 889),
    ranges: tags.flatMap(({ at, tag }) => rangeTable(tag, (i) => bytes.readUInt16LE(at + 11 + 2 * i) / 100)),
    positions: tags.map(({ at, tag }) => ({ tag, position: positionAt(bytes, at + 2) })),
    imu: undefined,
  };
}

function tagFrame0(bytes: Buffer): LinkTrackFrame | undefined {
  const tag = bytes.readUInt8(2);
  if (bytes[3] !== ROLE.tag) return undefined;
  return {
    ...clocks(bytes, 108, 112),
    ranges: rangeTable(tag, (i) => metres(bytes, 22 + 3 * i)),
    positions: [{ tag, position: positionAt(bytes, 4) }],
    imu: imuAt(bytes, 46, tag),
  };
}

function nodeFrame1(bytes: Buffer): LinkTrackFrame | undefined {
  const positions = nodesAfter(bytes, 26, 20)
    ?.filter((at) => bytes[at] === ROLE.tag)
    .map((at) => ({ tag: bytes.readUInt8(at + 1), position: positionAt(bytes, at + 2) }));
  return positions && { ...clocks(bytes, 10, 6), ranges: [], positions, positionsOnly: true, imu: undefined };
}

function nodeFrame2(bytes: Buffer): LinkTrackFrame | undefined {
  const nodes = nodesAfter(bytes, 118, 13);
  if (!nodes) return undefined;
  const [isTag, tag] = [bytes[4] === ROLE.tag, bytes.readUInt8(5)];
  return {
    ...clocks(bytes, 102, 6),
    ranges: nodeRanges(bytes, nodes),
    positions: isTag ? [{ tag, position: positionAt(bytes, 13) }] : [],
    imu: isTag ? imuAt(bytes, 40, tag) : undefined,
  };
}

function nodeFrame3(bytes: Buffer): LinkTrackFrame | undefined {
  const nodes = nodesAfter(bytes, 20, 7);
  return (
    nodes && { ...clocks(bytes, 6, 10), ranges: nodeRanges(bytes, nodes), positions: [], imu: undefined }
  );
}

/** By type: how to read it, and its length where it does not state one. */
const LAYOUTS = new Map<number, { read: (bytes: Buffer) => LinkTrackFrame | undefined; length?: number }>([
  [0x00, { read: anchorFrame0, length: 896 }],
  [0x01, { read: tagFrame0, length: 128 }],
  [0x03, { read: nodeFrame1 }],
  [0x04, { read: nodeFrame2 }],
  [0x05, { read: nodeFrame3 }],
]);

/**
 * The length of the frame that would start with these bytes. Undefined means that none does.
 * @internal Left out of the published types, which must not need Node's.
 */
export function frameLength(header: Buffer): number | undefined {
  const type = header.readUInt8(1);
  if (!LAYOUTS.has(type) && !OTHER_TYPES.includes(type)) return undefined;
  const length = LAYOUTS.get(type)?.length ?? header.readUInt16LE(2);
  return length > 2 * HEADER_BYTES && length <= MAX_LENGTH ? length : undefined;
}

/** One cut frame in 256 passes the checksum. It still shows by holding the start of the same radio's next frame. */
function isIntact(bytes: Buffer): boolean {
  const sum = bytes.subarray(0, -1).reduce((all, byte) => all + byte, 0);
  return sum % 256 === bytes.at(-1) && !bytes.includes(bytes.subarray(0, HEADER_BYTES), 1);
}

/**
 * Reads as many bytes as `frameLength` gave. `other` is a sound frame without measurements, and undefined is junk.
 * @internal Left out of the published types, which must not need Node's.
 */
export function parseLinkTrackFrame(bytes: Buffer): LinkTrackFrame | 'other' | undefined {
  const layout = LAYOUTS.get(bytes.readUInt8(1));
  if (layout?.read !== anchorFrame0 && !isIntact(bytes)) return undefined;
  return layout ? layout.read(bytes) : 'other';
}
