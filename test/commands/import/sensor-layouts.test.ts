import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MOUNTS, chairImu } from '../../support/chair-imu.js';
import { assigned, lab } from '../../support/import-lab.js';
import { movesenseBatches, ngimuCsv, ximu3Csv } from '../../support/log-files.js';

const G = 9.80665;
const UNIX = 1_772_717_400;
const MOUNTED = { frame: MOUNTS.upsideDown, left: MOUNTS.leftHub, right: MOUNTS.rightHub };
const imu = (sensor, options) =>
  chairImu({ sensor, mount: MOUNTED[sensor], seconds: 8, hertz: 25, ...options });
const ROWS = imu('frame');
/** The same sensor's accelerometer, at another rate and on other stamps. */
const FORCES = imu('frame', { from: -0.013, hertz: 40, seconds: 8.1 });

const scaled = (values, factor) => values.map((value) => (value * factor).toFixed(5));
const deg = ({ gyro }) => scaled(gyro, 1);
const rad = ({ gyro }) => scaled(gyro, Math.PI / 180);
const inG = ({ acceleration }) => scaled(acceleration, 1);
const inSi = ({ acceleration }) => scaled(acceleration, G);
const ms = ({ time }) => Math.round(time * 1000);
const ns = (row) => `${UNIX * 1000 + ms(row)}000000`;
const clock = (row) => new Date(UNIX * 1000 + ms(row)).toISOString().slice(11, 23);
const table = (header, cells, { rows = ROWS, by = ',' } = {}) =>
  `${[header, ...rows.map((row, i) => cells(row, i).flat().join(by))].join('\n')}\n`;

const sensorLogger = (values) =>
  table('time,seconds_elapsed,z,y,x', (row) => [ns(row), row.time, values(row).toReversed()]);
const DOWN = [0, 0, -1];
const linear =
  (sign) =>
  ({ acceleration }) =>
    scaled(
      acceleration.map((g, i) => g - DOWN[i]),
      sign * G,
    );
const metaWear = (unit, values, rows) =>
  table(
    `epoch (ms),time (01:00),elapsed (s),${['x', 'y', 'z'].map((axis) => `${axis}-axis (${unit})`).join()}`,
    (row) => [UNIX * 1000 + ms(row), '2026-03-05T14.30.00.000', row.time, values(row)],
    { rows },
  );
const datalogger = (values) =>
  table('Timestamp_ms,X,Y,Z,RelativeTime,25.0,UTC,2026-03-05 13:30:00.000', (row) => [
    25_000 + ms(row),
    values(row),
  ]);
const XSENS = 'Acc_X Acc_Y Acc_Z Gyr_X Gyr_Y Gyr_Z'.split(' ');
const dot = (
  start,
  notes = 'sep=,\nDeviceTag:,frame\nStartTime: ,2026-03-05_14:30:00_250 GMT+1\n© Xsens\n\n',
) =>
  notes +
  table(
    ['PacketCounter,SampleTimeFine,FreeAcc_X,FreeAcc_Y,FreeAcc_Z', ...XSENS].join(),
    (row, i) => [
      i,
      (start + 1000 * ms(row)) % 2 ** 32,
      0,
      0,
      0,
      i === 0 ? [0, 0, 0] : inSi(row),
      deg(row),
      '',
    ],
    { by: ', ' },
  );
const mt = (notes, headings, cells) =>
  notes +
  table([...headings, ...XSENS].join('\t'), (row, i) => [cells(i), inSi(row), rad(row)], { by: '\t' });
const WIT =
  'Time,Device name,Chip Time(),Acceleration X(g),Acceleration Y(g),Acceleration Z(g),Angular velocity X(°/s),Angular velocity Y(°/s),Angular velocity Z(°/s),D0(),D1()';
const wit = (row, device = 'WT901BLE68(d8:09:5a)') => [
  ` ${clock(row)},${device}`,
  '2000-00-00 00:00:00.000',
  inG(row),
  deg(row),
  7,
  7,
];
const lists = (vectors) => [
  Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, vectors.map((vector) => vector[axis])])),
];

const LAYOUTS = {
  'x-IMU3 CSV': {
    'a folder with its other files': {
      'frame/Inertial.csv': ximu3Csv(ROWS),
      'frame/Quaternion.csv': table('Timestamp (us),W,X,Y,Z', (row) => [1000 * ms(row), 1, 0, 0, 0]),
      'frame/EarthAcceleration.csv': table('Timestamp (us),X (g),Y (g),Z (g)', (row) => [
        1000 * ms(row),
        0,
        0,
        0,
      ]),
      'frame/Battery.csv': 'Timestamp (us),Percentage (%),Voltage (V)\n1,50,3.7\n',
      'frame/Device.json': '{ "deviceName": "x-IMU3" }',
    },
  },
  'Movesense CSV': {
    "the datalogger's three files": {
      'frame_MeasIMU9_Acc.csv': datalogger(inSi),
      'frame_MeasIMU9_Gyro.csv': datalogger(deg),
      'frame_MeasIMU9_Magn.csv': datalogger(() => [35, 5, -40]),
    },
  },
  'Movesense JSON': {
    sbem2json: {
      'frame.json': JSON.stringify({
        Samples: [
          { TimeDetailed: { utcTime: UNIX * 1e6, relativeTime: 0 } },
          ...movesenseBatches(ROWS, 4).map(({ Timestamp, ArrayAcc, ArrayGyro }) => ({
            MeasIMU9: {
              MeasIMU9: { Timestamp },
              ArrayAcc: lists(ArrayAcc),
              ArrayGyro: lists(ArrayGyro),
              ArrayMagn: lists(ArrayAcc),
            },
          })),
          { MeasHR: { Timestamp: 5, average: 80 } },
        ],
      }),
    },
  },
  'Movella DOT CSV': {
    'a first row of zeros': { 'frame.csv': dot(2_974_023_062) },
    'a counter that wraps': { 'frame.csv': dot(2 ** 32 - 4e6) },
    'no notes': { 'frame.csv': dot(5, '') },
  },
  'Xsens MT text': {
    'a counter and its rate': {
      'frame.txt': mt('// Start Time: 0\n// Sample rate: 25.0Hz\n', ['Counter'], (i) => 100 + i),
    },
    'an empty column of ticks, and a counter that wraps': {
      'frame.txt': mt('// Update Rate: 25.0Hz\n', ['PacketCounter', 'SampleTimeFine', 'Year'], (i) => [
        (65_500 + i) % 65_536,
        '',
        '',
      ]),
    },
    'ticks and no rate': {
      'frame.txt': mt(
        '// General information:\n//  DeviceId: 00B4\n',
        ['PacketCounter', 'SampleTimeFine'],
        (i) => [i, 7e6 + 400 * i],
      ),
    },
  },
  'Sensor Logger CSV': {
    Android: {
      'frame/Gyroscope.csv': sensorLogger(rad),
      'frame/GyroscopeUncalibrated.csv': sensorLogger(rad),
      'frame/Accelerometer.csv': sensorLogger(linear(1)),
      'frame/TotalAcceleration.csv': sensorLogger(inSi),
      'frame/Magnetometer.csv': sensorLogger(() => [35, 5, -40]),
      'frame/Annotation.csv': '',
    },
    'an iPhone, which reverses gravity': {
      'frame/Gyroscope.csv': sensorLogger(rad),
      'frame/Accelerometer.csv': sensorLogger(linear(-1)),
      'frame/Gravity.csv': sensorLogger(() => scaled(DOWN, -G)),
      'frame/Metadata.csv': 'version,device name,platform,standardisation\n3,iPhone,ios,false',
    },
  },
  'phyphox CSV': Object.fromEntries(
    [
      ['Gyroscope ', 'Acceleration '],
      ['', ''],
    ].map(([rate, force]) => {
      const header = (word, unit) =>
        ['"Time (s)"', ...['x', 'y', 'z'].map((axis) => `"${word}${axis} (${unit})"`)].join();
      return [
        `headings such as "${rate}x"`,
        {
          'frame/Gyroscope.csv': table(header(rate, 'rad/s'), (row) => [row.time.toExponential(6), rad(row)]),
          'frame/Accelerometer.csv': table(header(force, 'm/s^2'), (row) => [row.time, inSi(row)], {
            rows: FORCES,
          }),
          'frame/Linear Accelerometer.csv': table(header(force, 'm/s^2'), (row) => [
            row.time,
            linear(1)(row),
          ]),
          'frame/meta/time.csv': '"event","experiment time","system time"\n"START",0.0,1.7E9\n',
        },
      ];
    }),
  ),
  'MetaWear CSV': {
    'two files at two rates': {
      'frame_MetaWear_2026-03-05T14.30.00.270_C427_Gyroscope_25.000Hz_1.4.4.csv': metaWear(
        'deg/s',
        deg,
        ROWS,
      ),
      'frame_MetaWear_2026-03-05T14.30.00.270_C427_Accelerometer_40.000Hz_1.4.4.csv': metaWear(
        'g',
        inG,
        FORCES,
      ),
    },
  },
  'WitMotion log': {
    'decimal commas between commas': {
      'data_0.csv': table(
        WIT,
        (row) =>
          wit(row).map((cell, i) => (i < 2 ? cell : [cell].flat().map((n) => `${n}`.replace('.', ',')))),
        { by: ', ' },
      ),
    },
    'a Chinese code page': {
      'data_0.csv': Buffer.from(
        table(WIT.replaceAll('°', '\xa1\xe3'), (row) => wit(row)),
        'latin1',
      ),
    },
    "the phone app's, whose rows come in pairs": {
      '20260305.txt': table(
        'time\tDeviceName\tAccX(g)\tAccY(g)\tAccZ(g)\tAsX(°/s)\tAsY(°/s)\tAsZ(°/s)',
        (row, i) => {
          const stamp = ms(ROWS[i - (i % 2)]);
          return [`2026-3-5 9:5:${Math.floor(stamp / 1000)}:${stamp % 1000}`, 'WT901', inG(row), deg(row)];
        },
        { by: '\t' },
      ),
    },
  },
  'ROS table': {
    'an Imu message': {
      'frame.csv': table(
        [
          '%time,field.header.seq,field.header.frame_id',
          ...['orientation', 'angular_velocity', 'linear_acceleration'].flatMap((part) =>
            ['x', 'y', 'z'].map((axis) => `field.${part}.${axis}`),
          ),
          'field.angular_velocity_covariance0',
        ].join(),
        (row, i) => [ns(row), i, 'imu_link', 0, 0, 0, rad(row), inSi(row), 0],
      ),
    },
  },
  'gyro table': {
    'milli-g under headings with no unit': {
      'frame.csv': table(
        't_ms;gx_dps;gy_dps;gz_dps;ax;ay;az',
        (row) => [ms(row), deg(row), scaled(row.acceleration, 1000)],
        { by: ';' },
      ),
    },
  },
};

const numbers = (rows, from) => rows.map((cells) => cells.slice(from).map(Number));
const worst = (actual, expected) =>
  Math.max(...expected.flatMap((values, i) => values.map((value, k) => Math.abs(value - actual[i][k]))));

function expectSensor(session, sensor, expected) {
  const [gyros, imus] = ['gyros', 'imus'].map((name) =>
    session.rows(name).filter((cells) => cells[2] === sensor),
  );
  expect([gyros.length, imus.length]).toEqual([expected.length, expected.length]);
  expect(
    worst(
      gyros.map(([time]) => [time - gyros[0][0]]),
      expected.map(({ time }) => [time]),
    ),
  ).toBeLessThan(0.001);
  expect(
    worst(
      numbers(gyros, 3),
      expected.map(({ rate }) => [rate]),
    ),
  ).toBeLessThan(1);
  expect(
    worst(
      numbers(imus, 3),
      expected.map(({ gyro }) => gyro),
    ),
  ).toBeLessThan(0.001);
  // An accelerometer on other stamps has other noise.
  expect(
    worst(
      numbers(imus, 6),
      expected.map((row) => inSi(row).map(Number)),
    ),
  ).toBeLessThan(0.6);
}

describe.each(Object.keys(LAYOUTS))('%s', (format) => {
  it.each(Object.keys(LAYOUTS[format]))('gives the yaw rate and all six axes, with %s', async (variant) => {
    const session = lab(LAYOUTS[format][variant]);
    const said = await session.run([''], { timeZone: 'UTC' });
    expect(said).toContain(`: ${format}, 200 readings over 8.0 s at 25.0 Hz, with accelerations`);
    expect(said).not.toMatch(/Dropped|names no unit/);
    expect(session.json().athletes).toEqual([{ id: '1' }]);
    expectSensor(session, 'frame', ROWS);
  });
});

describe('sensors that share a file', () => {
  const CHAIR = Object.keys(MOUNTED).map((sensor) => imu(sensor));

  it('are told apart by their column, and a flag can be aimed at one', async () => {
    const rows = ROWS.flatMap((_, i) => CHAIR.map((log, device) => ({ ...log[i], device })));
    const session = lab({
      'data_0.csv': table(WIT, (row) => wit(row, `WT901(00-0${row.device})`), { rows }),
    });
    expect(await session.run([''], { sensors: assigned('00-02=right') })).toMatch(
      /#WT901\(00-01\).*\n {2}left gyro, by its motion[^]*\n {2}right gyro: /,
    );
    Object.keys(MOUNTED).forEach((sensor, i) => expectSensor(session, sensor, CHAIR[i]));
  });

  it('are told apart by a column of any name whose words take turns', async () => {
    const rows = ROWS.flatMap((_, i) => CHAIR.map((log, device) => ({ ...log[i], device })));
    const session = lab({
      'chair.csv': table(
        't,Gerät,gx,gy,gz,ax,ay,az',
        (row) => [row.time, `No.${row.device}b`, deg(row), inG(row)],
        { rows },
      ),
    });
    await session.run();
    Object.keys(MOUNTED).forEach((sensor, i) => expectSensor(session, sensor, CHAIR[i]));
  });

  it('are told apart by their headings', async () => {
    const headings = Object.keys(MOUNTED).flatMap((sensor) =>
      ['gyro', 'acc'].flatMap((word) => ['x', 'y', 'z'].map((axis) => `${sensor}_${word}_${axis}`)),
    );
    const session = lab({
      'chair.csv': table(['time', ...headings].join(), (row, i) => [
        row.time,
        CHAIR.flatMap((log) => [...deg(log[i]), ...inG(log[i])]),
      ]),
    });
    await session.run();
    Object.keys(MOUNTED).forEach((sensor, i) => expectSensor(session, sensor, CHAIR[i]));
  });
});

describe('imus.csv', () => {
  const hasImus = ({ folder }) => existsSync(join(folder, 'imus.csv'));

  it.each([
    ['has no gravity', { 'frame/Accelerometer.csv': sensorLogger(linear(1)) }, /hold no gravity/],
    [
      'has no gravity, but a steady 1 m/s²',
      { 'frame/Accelerometer.csv': sensorLogger(() => [1, 0, 0]) },
      /hold no gravity/,
    ],
    [
      'stops half way',
      { 'frame/TotalAcceleration.csv': sensorLogger(inSi).split('\n').slice(0, 100).join('\n') },
      /cover too little/,
    ],
  ])('is not written for an accelerometer that %s', async (_, files, finding) => {
    const session = lab({ 'frame/Gyroscope.csv': sensorLogger(rad), ...files });
    expect(await session.run([''], { axes: assigned('-z') })).toMatch(finding);
    expect([session.rows('gyros').length, hasImus(session)]).toEqual([200, false]);
  });

  it.each([
    ['is stuck', () => [0.95, 0, 0.31], /never change/],
    ['has two axes swapped', ([x, y, z]) => [y, x, z], /do not turn with the wheel/],
  ])("is not written for a wheel's accelerometer that %s", async (_, spoil, finding) => {
    const session = lab({
      'left.csv': ngimuCsv(imu('left').map((row) => ({ ...row, acceleration: spoil(row.acceleration) }))),
    });
    expect(await session.run()).toMatch(finding);
    expect([session.rows('gyros').length, hasImus(session)]).toEqual([200, false]);
  });

  it('has the axes that were given beside it, and is left out where gravity would reverse one', async () => {
    const session = lab({ 'frame.csv': ngimuCsv(ROWS), 'right.csv': ngimuCsv(imu('right')) });
    await session.run([''], { axes: assigned('-z') });
    expect(session.json().athletes[0].mounts).toEqual({
      frame: { up: [0, 0, -1] },
      right: { outward: [0, 0, 1] },
    });
    expect(await session.run(['frame.csv'], { axes: assigned('z'), onClash: 'replace' })).toMatch(
      /point against that axis/,
    );
    expect([...new Set(session.rows('imus').map((cells) => cells[2]))]).toEqual(['right']);
  });
});

describe('a gyro in any other table', () => {
  const FLAGS = { sensors: assigned('frame'), axes: assigned('-z') };

  it('is read by the numbers of its columns, with a counter and its rate', async () => {
    const session = lab({
      'log.dat': table('', (row, i) => [i + 7, inG(row), rad(row)], { by: ' ' }).trimStart(),
    });
    const columns = { counter: '1', ax: '2', ay: '3', az: '4', gx: '5', gy: '6', gz: '7' };
    await expect(session.run([''], { ...FLAGS, columns })).rejects.toThrow(/no times.*--rate/);
    await expect(session.run([''], { ...FLAGS, columns, rate: 25 })).rejects.toThrow(
      /as those in rad\/s do.*--gyro-unit/,
    );
    await session.run([''], { ...FLAGS, columns, rate: 25, gyroUnit: 'rad/s' });
    expectSensor(session, 'frame', ROWS);
  });

  it.each([
    [26, 'left.csv', 'Movesense CSV'],
    [25, 'left_gyro.csv', 'gyro table'],
  ])('is known under bare axes at %d Hz in %s', async (hertz, name, format) => {
    const rows = imu('left', { hertz });
    const session = lab({ [name]: table('timestamp,x,y,z', (row) => [ms(row), deg(row)], { rows }) });
    expect(await session.run()).toContain(`${format}, ${rows.length} readings over 8.0 s`);
  });

  it('says that a DOT was in a mode without rates', async () => {
    const session = lab({ 'frame.csv': dot(0).replaceAll('Gyr_', 'Euler_') });
    await expect(session.run()).rejects.toThrow(/Movella DOT CSV has .* no gyro readings/);
  });
});
