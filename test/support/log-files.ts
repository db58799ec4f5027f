/** Writes readings as the devices' own software does. Gyro rows are those of `chairImu`. */

const lines = (rows) => `${rows.join('\n')}\n`;
const fixed = (values, decimals = 4) => values.map((value) => value.toFixed(decimals));
const vector = (values, scale = 1) =>
  Object.fromEntries(['x', 'y', 'z'].map((axis, i) => [axis, Number((values[i] * scale).toFixed(4))]));
const milliseconds = ({ time }) => Math.round(time * 1000);

function batchesOf(rows, size) {
  return Array.from({ length: Math.floor(rows.length / size) }, (_, i) =>
    rows.slice(i * size, (i + 1) * size),
  );
}

export function movesenseBatches(rows, size = 8) {
  return batchesOf(rows, size).map((batch) => ({
    ArrayAcc: batch.map(({ acceleration }) => vector(acceleration, 9.81)),
    ArrayGyro: batch.map(({ gyro }) => vector(gyro)),
    Timestamp: milliseconds(batch[0]),
  }));
}

export const movesenseLogbook = (rows) => JSON.stringify({ Meas: { IMU6: movesenseBatches(rows) } });

export const showcaseJson = (rows, quantity = 'gyro') =>
  lines(
    movesenseBatches(rows, 4).map(({ Timestamp, ArrayAcc, ArrayGyro }) =>
      JSON.stringify(
        quantity === 'gyro' ? { gyroscope: { Timestamp, ArrayGyro } } : { acc: { Timestamp, ArrayAcc } },
      ),
    ),
  );

export const showcaseCsv = (rows, quantity = 'gyro') =>
  lines([
    'timestamp,x,y,z',
    ...rows.map((row, i) =>
      [
        i % 4 === 0 ? milliseconds(row) : '',
        ...fixed(quantity === 'gyro' ? row.gyro : row.acceleration.map((g) => g * 9.81)),
      ].join(),
    ),
  ]);

export const androidCsv = (rows, mark = '.') =>
  lines([
    'Timestamp (ms),X: (degree per second),Y: (degree per second),Z: (degree per second)',
    ...rows.map((row) => `${[milliseconds(row), ...fixed(row.gyro, 6)].join().replaceAll('.', mark)}, `),
  ]);

const IMU_HEADINGS = [
  ...['X', 'Y', 'Z'].map((axis) => `Gyroscope ${axis} (deg/s)`),
  ...['X', 'Y', 'Z'].map((axis) => `Accelerometer ${axis} (g)`),
];

const imuTable = (timeHeading, stamp) => (rows) =>
  lines([
    [timeHeading, ...IMU_HEADINGS, ...('sync' in rows[0] ? ['Sync'] : [])].join(),
    ...rows.map((row) =>
      [
        stamp(row.time),
        ...fixed([...row.gyro, ...row.acceleration]),
        ...('sync' in row ? [row.sync] : []),
      ].join(),
    ),
  ]);

export const ngimuCsv = imuTable('Time (s)', (time) => time.toFixed(6));
export const ximu3Csv = imuTable('Timestamp (us)', (time) => Math.round(time * 1e6));

/** A tag's `lec` line for anchors that each have a `range`. */
export const lecLine = (anchors) =>
  `DIST,${anchors.length},${anchors.map(({ id, x, y, z, range }, i) => [`AN${i}`, id, ...fixed([x, y, z, range], 2)]).join()},POS,4.00,3.00,0.40,82`;

export const pozyxMessage = ({ tag, time, x, y }) =>
  JSON.stringify([
    {
      version: '2.0',
      tagId: String(tag),
      timestamp: time,
      success: true,
      data: {
        coordinates: { x: Math.round(x * 1000), y: Math.round(y * 1000), z: 400 },
        anchorData: [{ tagId: String(tag), anchorId: '27179', rss: -84.5 }],
      },
    },
  ]);

const UNITS = { Meters: 1, Centimeters: 100, Millimeters: 1000 };

/**
 * A Motive export. Each object is `{ type, name, at }`, where `at(time, frame)` gives `{ x, y, heading }` on the
 * court, or nothing while it is not tracked.
 */
export function motiveCsv({
  objects,
  times,
  version = '1.23',
  unit = 'Meters',
  start = '2026-03-05 02.30.00.250 PM',
}) {
  const isBody = ({ type }) => type === 'Rigid Body';
  const timecode = version === '1.24';
  const row = (label, cells) =>
    ['', version === '1.21' ? '' : label, ...(timecode ? [''] : []), ...objects.flatMap(cells)].join();
  const repeated = (text) => (object) => Array(isBody(object) ? 8 : 3).fill(text(object));
  const cellsOf = (object, pose) => {
    if (!pose) return repeated(() => '')(object);
    const position = fixed(
      [pose.x, 0.4, -pose.y].map((metres) => metres * UNITS[unit]),
      6,
    );
    return isBody(object)
      ? [...fixed([0, Math.sin(pose.heading / 2), 0, Math.cos(pose.heading / 2)], 6), ...position, '0.000200']
      : position;
  };
  return lines([
    `Format Version,${version},Take Name,drill,Capture Start Time,${start},Total Frames in Take,9,Rotation Type,Quaternion,Length Units,${unit},Coordinate Space,Global`,
    '',
    row(
      'Type',
      repeated(({ type }) => type),
    ),
    row(
      'Name',
      repeated(({ name }) => name),
    ),
    row(
      'ID',
      repeated(() => '"9E20"'),
    ),
    ...(version === '1.25'
      ? [
          row(
            'Parent',
            repeated(() => ''),
          ),
        ]
      : []),
    row('', (object) =>
      isBody(object)
        ? 'Rotation,Rotation,Rotation,Rotation,Position,Position,Position,Mean Marker Error'
        : 'Position,Position,Position',
    ),
    [
      'Frame',
      version === '1.21' ? 'Time' : 'Time (Seconds)',
      ...(timecode ? ['TimeCode'] : []),
      ...objects.map((object) => (isBody(object) ? 'X,Y,Z,W,X,Y,Z,' : 'X,Y,Z')),
    ].join(),
    ...times.map((time, frame) =>
      [
        frame,
        time.toFixed(6),
        ...(timecode ? ['14:30:00:12.02'] : []),
        ...objects.flatMap((object) => cellsOf(object, object.at(time, frame))),
      ].join(),
    ),
  ]);
}
