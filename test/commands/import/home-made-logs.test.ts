import { describe, expect, it } from 'vitest';
import { assigned, lab } from '../../support/import-lab.js';

// Logs as people's own scripts and recording tools write them. The values are invented.
const UNIX = 1_772_717_400;
const lines = (header, count, make) =>
  `${[...(header ? [header] : []), ...Array.from({ length: count }, (_, i) => make(i))].join('\n')}\n`;
const rate = (i) => 50 * Math.sin(i / 15);
const radians = (i) => (rate(i) * Math.PI) / 180;
const force = (i) => `${0.2 * Math.sin(i)},0.1,9.8`;
const FRAME = { sensors: assigned('frame'), axes: assigned('z') };

async function imported(files, table, options) {
  const session = lab(files);
  const said = await session.run([''], options);
  return { said, session, rows: session.rows(table) };
}
const expectRates = (rows) => rows.forEach((row, i) => expect(Number(row[3])).toBeCloseTo(rate(i), 3));

describe('devices that share a table', () => {
  it.each([
    ['numbers under any heading', 'node', (i) => i % 2, (device) => device + 1, ['1', '2']],
    ['names that come in runs', 'Gerät', (i) => (i >> 3) % 2, (device) => `T${device}`, ['T0', 'T1']],
  ])('are told apart by %s', async (_, heading, deviceOf, idOf, owners) => {
    const text = lines(
      `time,${heading},x,y`,
      160,
      (i) => `${i / 50},${idOf(deviceOf(i))},${7 * deviceOf(i) + i / 99},3`,
    );
    const { session, rows } = await imported({ 'tags.csv': text }, 'positions');
    expect(session.owners('positions')).toEqual(owners);
    expect(rows.every(([, owner, x]) => (owner === owners[1]) === x >= 7)).toBe(true);
  });

  it.each([
    ['a count within a packet', (i) => i % 4],
    ['a flag', (i) => i % 3 === 0],
  ])('are not made up from %s', async (_, cell) => {
    const text = lines('time,n,x,y', 160, (i) => `${i / 50},${cell(i)},${2 + i / 99},3`);
    expect((await imported({ 'tag.csv': text }, 'positions')).session.owners('positions')).toEqual(['1']);
  });
});

describe('ranges', () => {
  const heard = (i) => [0, 1, 2].map((slot) => (slot + i) % 3).map((k) => [10 + k, 5 + k]);
  const pairs = (i) => heard(i).join();
  const lists = (some) => [0, 1].map((part) => some.map((pair) => pair[part])).join();
  const each = (make) => [0, 1, 2].map(make).join();

  it.each([
    [`time,${each((n) => `id${n},dist${n}`)}`, (i) => `${i / 10},${pairs(i)}`, 60],
    [`time,${each((n) => `anchor${n}_id,anchor${n}_range_m`)}`, (i) => `${i / 10},${pairs(i)}`, 60],
    [
      `%time,${each((n) => `field.nodes${n}.id,field.nodes${n}.dis`)}`,
      (i) => `${i * 1e8},${heard(i).slice(i === 5 ? 1 : 0)}`,
      59,
    ],
    [
      `%time,${each((n) => `field.ids${n}`)},${each((n) => `field.distance${n}`)}`,
      (i) => `${i * 1e8},${lists(heard(i).slice(i === 5 ? 1 : 0))}`,
      57,
    ],
  ])('belong to the id beside them in %s', async (header, row, count) => {
    const { rows } = await imported({ 'uwb.csv': lines(header, 20, row) }, 'ranges');
    expect(rows).toHaveLength(count);
    expect(new Set(rows.map((cells) => cells.slice(2).join()))).toEqual(new Set(['10,5', '11,6', '12,7']));
  });

  it('are spread over the second that stamps them', async () => {
    const text = lines('time,A1,A2', 30, (i) => `${Math.floor(i / 10)},${5 + i / 10},9`);
    const { rows } = await imported({ 'uwb.csv': text }, 'ranges');
    for (const [time, , , range] of rows.filter((cells) => cells[2] === 'A1'))
      expect(Number(time)).toBeCloseTo(range - 5, 6);
  });

  it('are not read from accelerations that are headed a1, a2, a3', async () => {
    const text = lines('time,a1,a2,a3', 50, (i) => `${i / 10},${force(i)}`);
    await expect(lab({ 'log.csv': text }).run()).rejects.toThrow(/does not say what it holds/);
  });
});

describe('a table of positions', () => {
  const clock = (i) => `14:30:0${i}`;
  it.each([
    ['PC_Timestamp,x,y', (i) => `${UNIX + i},${2 + i},3`, UNIX],
    ['Zeit,x,y', (i) => `${clock(i)}.000,${2 + i},3`, 52_200],
    ['time,x,y', (i) => `${clock(i)}:250,${2 + i},3`, 52_200.25],
    ['time,x,y', (i) => `2026/03/05/13:30:0${i}.000,${2 + i},3`, UNIX],
    ['# timestamp x y', (i) => `${i} ${2 + i} 3`, 0],
    ['%time,field.point.x,field.point.y,field.point.z', (i) => `${UNIX + i}000000000,${2 + i},3,1`, UNIX],
    ['timestamp,data.coordinates.x,data.coordinates.y', (i) => `${UNIX + i},${2 + i},3`, UNIX],
  ])('is read under %s', async (header, row, start) => {
    const { rows } = await imported({ 'tag.csv': lines(header, 5, row) }, 'positions');
    expect(rows.map(([time, , x]) => [time - start, x - 2])).toEqual([0, 1, 2, 3, 4].map((i) => [i, i]));
  });

  it("gives a Pozyx tag's fixes and its IMU", async () => {
    const axes = (name) => ['X', 'Y', 'Z'].map((axis) => `${name}-${axis}`);
    const header = `Index,Time,Difference,Hz,${axes('Angular-Vel')},${axes('Position')}`;
    const text = lines(header, 150, (i) => `${i},${i / 25},0.04,25,0,0,${rate(i)},${2000 + i},3000,900`);
    const { rows, session } = await imported({ 'tag.csv': text }, 'positions', FRAME);
    expect([rows.length, rows[1]]).toEqual([150, ['0.04', '1', '2.001', '3']]);
    expectRates(session.rows('gyros'));
  });
});

describe("a sensor's table", () => {
  const phone = (header, values) => lines(header, 150, (i) => `${i / 25},${values(i)}`);
  const sensorLogger = (values) =>
    lines('time,seconds_elapsed,z,y,x', 150, (i) => `${UNIX * 1000 + 40 * i}000000,${i / 25},${values(i)}`);

  it('is spread evenly where a computer stamped it in bursts', async () => {
    const stamp = (i) => (i >> 2) * 0.16 + (i % 4) * 0.0007;
    const text = lines('time,gx_deg_s,gy_deg_s,gz_deg_s', 160, (i) => `${stamp(i)},0,0,${rate(i)}`);
    const { rows, said } = await imported({ 'imu.csv': text }, 'gyros', FRAME);
    rows.forEach(([time], i) => expect(Number(time)).toBeCloseTo(i / 25, 5));
    expect(said).toContain('stamped in bursts');
  });

  it('keeps the stamps around a pause', async () => {
    const stamp = (i) => i / 400 + (i < 200 ? 0 : 30);
    const text = lines('time,gx_deg_s,gy_deg_s,gz_deg_s', 400, (i) => `${stamp(i)},0,0,${rate(i)}`);
    const { rows } = await imported({ 'imu.csv': text }, 'gyros', FRAME);
    rows.forEach(([time], i) => expect(Number(time)).toBeCloseTo(stamp(i), 5));
  });

  it('is in rad/s if it has the fields of a ROS message', async () => {
    const header = 'Time,header.frame_id,angular_velocity.x,angular_velocity.y,angular_velocity.z';
    expectRates(
      (await imported({ 'imu.csv': phone(header, (i) => `imu,0,0,${radians(i)}`) }, 'gyros', FRAME)).rows,
    );
  });

  it.each([
    ['slow turns in rad/s', phone('time,gx,gy,gz', (i) => `0,0,${radians(i)}`), /stay below 1.*--gyro-unit/],
    ['raw counts', phone('time,gx,gy,gz,ax,ay,az', (i) => `0,0,${16 * i},5,9,4096`), /raw counts/],
    ['a magnetic field', sensorLogger((i) => `-30,12,${i / 10}`), /magnetic field, not rates/],
  ])('is not read as deg/s if it holds %s', async (_, text, message) => {
    await expect(lab({ 'data.csv': text }).run([''], FRAME)).rejects.toThrow(message);
  });

  it.each([
    ['no flags', {}],
    ['an axis across them', FRAME],
  ])("asks what Sensor Logger's unnamed readings are, with %s", async (_, options) => {
    const files = { 'frame.csv': sensorLogger((i) => `${0.1 * Math.sin(i)},0.05,${Math.sin(i / 9)}`) };
    await expect(lab(files).run([''], options)).rejects.toThrow(/rates and accelerations.*--holds: gyro/);
    const { rows } = await imported(files, 'gyros', { ...FRAME, contents: assigned('gyro') });
    expect(Number(rows[1][3])).toBeCloseTo(4.821, 3);
  });

  it("takes Sensor Logger's unnamed readings for rates if they lie along the given axis", async () => {
    const files = { 'frame.csv': sensorLogger((i) => `${radians(i)},0.01,0`) };
    expectRates((await imported(files, 'gyros', FRAME)).rows);
  });

  it('does not get gravity twice', async () => {
    const axes = (unit) => `Time (s),${['X', 'Y', 'Z'].map((axis) => `${axis} (${unit})`)}`;
    const files = {
      'Gyroscope.csv': phone(axes('rad/s'), (i) => `0,0,${radians(i)}`),
      'Accelerometer.csv': phone(axes('m/s^2'), force),
      'Gravity.csv': phone(axes('m/s^2'), () => '0,0,9.8'),
    };
    expect((await imported(files, 'imus', FRAME)).rows[9].at(-1)).toBe('9.8');
  });

  it("leaves out the watch's gyro in a phone's folder", async () => {
    const files = {
      'Gyroscope.csv': sensorLogger((i) => `${radians(i)},0,0`),
      'WristMotion.csv': phone('time,rotationRateX,rotationRateY,rotationRateZ', (i) => `${i},1,2`),
    };
    const { rows, said } = await imported(files, 'gyros', FRAME);
    expectRates(rows);
    expect(said).toMatch(/left out: WristMotion/);
  });
});

it('finds the rates of a Movesense logbook behind all its accelerations', async () => {
  const batches = (key, z) =>
    Array.from({ length: 6000 }, (_, i) => ({
      Timestamp: 40 * i,
      [key]: [{ x: Math.sin(i) / 9, y: 0, z: z(i) }],
    }));
  const log = JSON.stringify({
    Meas: { Acc: batches('ArrayAcc', () => 9.8), Gyro: batches('ArrayGyro', rate) },
  });
  const { rows, session } = await imported({ 'log.json': log }, 'gyros', FRAME);
  expectRates(rows);
  expect(session.rows('imus')).toHaveLength(6000);
});

describe('a saved radio', () => {
  const lec = (i) => `DIST,1,AN0,1A2B,1.00,2.00,2.00,${(5 + i).toFixed(2)}`;
  const stamp = (i) => `${UNIX + i * i}.5`;
  it.each([
    ["as Python's bytes", (i) => `${stamp(i)} b'${lec(i)}\\r\\n'`],
    ['with the stamp last', (i) => `${lec(i)},${stamp(i)}`],
    ['with semicolons', (i) => `${stamp(i)},${lec(i)}`.replaceAll(',', ';')],
    ['with the stamp on a line of its own', (i) => `${stamp(i)}\n${lec(i)}`],
  ])('reads a DWM1001 %s', async (_, line) => {
    const { rows } = await imported({ 'uwb.log': lines('', 3, line) }, 'ranges');
    expect(rows).toEqual([0, 1, 2].map((i) => [stamp(i), '1', '1A2B', `${5 + i}`]));
  });

  const update = (i) =>
    JSON.stringify([
      {
        tagId: '7',
        timestamp: UNIX + i,
        success: true,
        data: { coordinates: { x: 2000 + i, y: 3000, z: 900 } },
      },
    ]);
  it.each([
    ["as Python's dicts", (i) => update(i).replaceAll('"', "'").replace('true', 'True')],
    ['as cells of a table', (i) => `${i},"${update(i).replaceAll('"', '""')}"`],
  ])('reads a Pozyx gateway %s', async (_, line) => {
    const { rows } = await imported({ 'tags.txt': lines('', 2, line) }, 'positions');
    expect(rows.map((cells) => cells.join())).toEqual([`${UNIX},7,2,3`, `${UNIX + 1},7,2.001,3`]);
  });
});

it('leaves a gap where Vicon gives a marker as 0, 0, 0', async () => {
  const header = 'Trajectories\n10\n,,S:A,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm';
  const text = lines(header, 3, (i) => `${i + 1},0,${i === 1 ? '0,0,0' : '2000,3000,500'}`);
  expect((await imported({ 'take.csv': text }, 'truth')).rows.map(([time]) => time)).toEqual(['0', '0.2']);
});
