/** A LinkTrack's frames, packed field by field in the order of the structs in the vendor's nlink_unpack. */
const [ANCHOR, TAG, CONSOLE] = [1, 2, 3];

const int = (size, value) => {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE((Math.round(value) + 256 ** size) % 256 ** size, 0, size);
  return bytes;
};
const millimetres = (values) => values.map((metres) => int(3, metres * 1000));
const floats = (values) => Buffer.from(Float32Array.from(values).buffer);
const eight = (ranges) => Array.from({ length: 8 }, (_, i) => ranges[i] ?? 0);
/** Real radios leave old memory in the fields that they do not use. */
const spare = (size) => Buffer.from(Array.from({ length: size }, (_, i) => 0x91 + 37 * i));
const pack = (...fields) =>
  Buffer.concat(fields.flat(2).map((field) => (field.length ? field : Buffer.of(field))));
const VOLTAGE = int(2, 4950);
const NO_IMU = [0, 0, 0, 0, 0, 0];
/** Milliseconds by which the network's clock is ahead of the radio's. */
const NETWORK_LEAD = 500_000;

const summed = (bytes) => pack(bytes, bytes.reduce((sum, byte) => sum + byte, 0) % 256);

function withLength(type, ...fields) {
  const body = pack(...fields);
  return summed(pack(0x55, type, int(2, body.length + 5), body));
}

/** From a console or an anchor. Each tag is `{ id, ranges, position }`, with the ranges by anchor id, in metres. */
export function anchorFrame0({ ms, tags }) {
  const slots = Array.from({ length: 30 }, (_, i) => {
    if (!tags[i]) return pack(0xff, spare(26));
    const { id, ranges, position = [1, 2, 0.5] } = tags[i];
    return pack(
      id,
      TAG,
      millimetres(position),
      eight(ranges).map((range) => int(2, range * 100)),
    );
  });
  return pack(
    0x55,
    0,
    slots,
    spare(67),
    int(4, ms),
    spare(4),
    VOLTAGE,
    int(4, ms + NETWORK_LEAD),
    0,
    CONSOLE,
    0xee,
  );
}

/** From a tag. `imu` is three rates in rad/s and three accelerations in m/s². */
export function tagFrame0({ ms, id, ranges, position = [1, 2, 0.5], imu = NO_IMU }) {
  const measured = [
    millimetres([...position, 0, 0, 0, ...eight(ranges)]),
    floats(imu),
    spare(12 + 6 + 16 + 4),
  ];
  return summed(
    pack(0x55, 1, id, TAG, measured, int(4, ms), int(4, ms + NETWORK_LEAD), spare(4), VOLTAGE, spare(5)),
  );
}

/** From a console: positions alone. */
export function nodeFrame1({ ms, tags }) {
  const nodes = tags.map(({ id, position }) => pack(TAG, id, millimetres(position), spare(9)));
  return withLength(
    3,
    CONSOLE,
    0,
    int(4, ms + NETWORK_LEAD),
    int(4, ms),
    spare(10),
    VOLTAGE,
    nodes.length,
    nodes,
  );
}

const nodesOf = (ranges, role, extra) =>
  Object.entries(ranges).map(([id, range]) =>
    pack(TAG + ANCHOR - role, +id, millimetres([range]), spare(2 + extra)),
  );

/** From a tag, with its IMU. */
export function nodeFrame2({ ms, id, ranges, position = [1, 2, 0.5], imu = NO_IMU }) {
  const nodes = nodesOf(ranges, TAG, 6);
  const measured = [
    spare(3),
    millimetres([...position, 0, 0, 0]),
    spare(9),
    floats(imu),
    spare(12 + 6 + 16 + 4),
  ];
  return withLength(
    4,
    TAG,
    id,
    int(4, ms + NETWORK_LEAD),
    measured,
    int(4, ms),
    spare(10),
    VOLTAGE,
    nodes.length,
    nodes,
  );
}

/** From a tag with its ranges by anchor id, or from an anchor with its ranges by tag id. */
export function nodeFrame3({ ms, id, ranges, from = 'tag' }) {
  const role = from === 'tag' ? TAG : ANCHOR;
  const nodes = nodesOf(ranges, role, 0);
  return withLength(
    5,
    role,
    id,
    int(4, ms),
    int(4, ms + NETWORK_LEAD),
    spare(4),
    VOLTAGE,
    nodes.length,
    nodes,
  );
}
