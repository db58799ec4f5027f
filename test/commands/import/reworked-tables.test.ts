import { describe, expect, it } from 'vitest';
import { assigned, lab } from '../../support/import-lab.js';

// Tables that went through a script, a spreadsheet or ROS on their way. The values are invented.
const UNIX = 1_772_717_400;
const lines = (header, count, make) =>
  `${[header, ...Array.from({ length: count }, (_, i) => make(i))].join('\n').trimStart()}\n`;
const FRAME = { sensors: assigned('frame'), axes: assigned('z') };

async function imported(text, table, options) {
  const session = lab({ [table === 'gyros' ? 'Gyroscope.csv' : 'uwb.csv']: text });
  const said = await session.run([''], options);
  return { said, session, rows: session.rows(table).map((cells) => cells.join(' ')) };
}

describe('a gyro at 50 Hz', () => {
  const rate = (i) => 50 * Math.sin(i / 15);
  const [deg, rad] = [(i) => `0,0,${rate(i)}`, (i) => `0,0,${(rate(i) * Math.PI) / 180}`];
  const LOGGER = 'time,seconds_elapsed,x,y,z';

  it.each([
    ['stamps in seconds under bare axes', 'timestamp,x,y,z', (i) => `${i / 50},${deg(i)}`, 0],
    ['stamps that a spreadsheet rounded', LOGGER, (i) => `1.77272E+18,${i / 50},${rad(i)}`, 0],
    [
      "a MetaWear's rounded stamps",
      'epoch (ms),time (01:00),elapsed (s),x-axis (deg/s),y-axis (deg/s),z-axis (deg/s)',
      (i) => `1.77272E+12,30:00.0,${i / 50},${deg(i)}`,
      0,
    ],
    ["pandas' index", `,${LOGGER}`, (i) => `${i},${UNIX * 1000 + 20 * i}000000,${i / 50},${rad(i)}`, UNIX],
    [
      'seconds and nanoseconds',
      `header.stamp.sec,header.stamp.nanosec,${[...'xyz'].map((axis) => `angular_velocity.${axis}`)}`,
      (i) => `${UNIX + Math.floor((i + 20) / 50)},${((i + 20) % 50) * 2e7},${rad(i)}`,
      UNIX + 0.4,
    ],
    [
      'units below the headings',
      `S1_Timestamp_Unix_CAL,${[...'XYZ'].map((axis) => `S1_Gyro_${axis}_CAL`)}\nms,rad/s,rad/s,rad/s`,
      (i) => `${UNIX * 1000 + 20 * i},${rad(i)}`,
      UNIX,
    ],
    [
      "an accelerometer's rows between its own",
      'time,sensor,x,y,z',
      (i) => `${i / 50},accel,0,0,1\n${i / 50},gyro,${deg(i)}`,
      0,
    ],
  ])('is read with %s', async (_, header, row, start) => {
    const { session } = await imported(lines(header, 120, row), 'gyros', FRAME);
    expect(session.rows('gyros')).toHaveLength(120);
    session.rows('gyros').forEach(([time, , , value], i) => {
      expect(time - start).toBeCloseTo(i / 50, 5);
      expect(Number(value)).toBeCloseTo(rate(i), 3);
    });
  });

  it("is no Xsens MT if Unix times stand under an Xsens's headings", async () => {
    const text = lines(
      'PacketCounter,SampleTimeFine,Gyr_X,Gyr_Y,Gyr_Z',
      120,
      (i) => `${i},${UNIX * 1000 + 20 * i},${deg(i)}`,
    );
    await expect(imported(text, 'gyros', FRAME)).rejects.toThrow(/--rate.*--column time=/);
  });
});

describe('ranges from ROS', () => {
  it('may be listed in one cell, beside a list of their anchors', async () => {
    const text =
      'time,destination_id,distance\n0.1,"(7, 9)","(2500.0, 4000.5)"\n0.2,[9],[4100]\n0.3,"[7, 9]",[1]\n';
    const { rows, said } = await imported(text, 'ranges', { rangeUnit: 'mm' });
    expect(rows).toEqual(['0.1 1 7 2.5', '0.1 1 9 4.0005', '0.2 1 9 4.1']);
    expect(said).toMatch(/Dropped 1 x .*:4: /);
  });

  it('may have more nodes than the first message, which gave the header', async () => {
    const text = '%time,field.nodes0.id,field.nodes0.dis\n100000000,7,2.5\n200000000,9,4,7,2.6\n';
    expect((await imported(text, 'ranges')).rows).toEqual(['0.1 1 7 2.5', '0.2 1 9 4', '0.2 1 7 2.6']);
  });
});

it.each([
  ['Index,Time,Difference,Hz,AveHz,0x6817-X,0x6817-Y,0x6817-Z,\n0,0.5,0,0,0,2500,1000,300,\n', '0.5 1 2.5 1'],
  ['tagId,timestamp,data.coordinates.x,data.coordinates.y\n7,0.5,2500,1000\n', '0.5 7 2.5 1'],
])("reads a Pozyx's millimetres in %j", async (text, row) => {
  expect((await imported(text, 'positions')).rows).toEqual([row]);
});

describe('a logger that stalls', () => {
  const stalled = (i) => (i > 10 && i <= 20 ? 2 - (20 - i) / 1000 : i / 10).toFixed(3);

  it.each([
    ['a table', 'time,x,y', (i) => `${stalled(i)},${i},1`],
    ['a table that is nearly half backlog', 'time,x,y', (i) => (i > 23 ? '' : `${stalled(i)},${i},1`)],
    ["a DWM1001's lines", '', (i) => `${stalled(i)} POS,${i}.00,1.00,0.50,80`],
  ])('has its backlog put back into the pause, in %s', async (_, header, row) => {
    const { session, said } = await imported(lines(header, 40, row), 'positions');
    for (const [time, , x] of session.rows('positions')) expect(Number(time)).toBeCloseTo(x / 10, 6);
    expect(said).toContain('stalled 1 x');
  });

  it('is not seen in ranges that come anchor by anchor, with rounds that are lost', async () => {
    const stamp = (i) => ((i >> 2) / 10 + (i < 40 ? 0 : 0.3) + (i % 4) / 1000).toFixed(3);
    const { session } = await imported(
      lines('time,anchor,range', 80, (i) => `${stamp(i)},A${i % 4},5`),
      'ranges',
    );
    session.rows('ranges').forEach(([time], i) => expect(Number(time)).toBe(Number(stamp(i))));
  });
});
