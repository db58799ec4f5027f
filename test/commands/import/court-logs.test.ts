import { describe, expect, it } from 'vitest';
import { ImportQuestions } from '../../../src/commands/import/index.js';
import { chairImu } from '../../support/chair-imu.js';
import { anchorFrame0, tagFrame0 } from '../../support/devices/linktrack.js';
import { assigned, lab } from '../../support/import-lab.js';
import { lecLine, motiveCsv, ngimuCsv, pozyxMessage } from '../../support/log-files.js';

const UNIX = Date.UTC(2026, 2, 5, 13, 30) / 1000;
const steps = (count, make) => `${Array.from({ length: count }, (_, i) => make(i)).join('\n')}\n`;
const joined = (rows) => rows.map((cells) => cells.join(' '));

async function imported(files, table, options) {
  const session = lab(files);
  const said = await session.run([''], options);
  return { said, rows: joined(session.rows(table)), session };
}

describe('a table of positions', () => {
  const RUN = {
    'left_wing.csv': `timestamp,x,y,z\n${steps(20, (i) => `${UNIX}${i + 10}0000000,${2 + i},1,0.7`)}`,
  };

  it.each([{}, { axes: assigned('x') }, { axes: assigned('x'), sensors: assigned('left') }])(
    'is never taken for a gyro, with %j',
    async (options) => {
      await expect(lab(RUN).run([''], options)).rejects.toThrow(
        /"timestamp", "x", "y", "z".*what it holds.*--column x=x --column y=y/,
      );
    },
  );

  it.each([{ columns: { x: 'x', y: 'y' } }, { contents: assigned('positions') }])(
    'is read with %j',
    async (options) => {
      const { rows } = await imported(RUN, 'positions', options);
      expect([rows.length, rows[0]]).toEqual([20, `${UNIX}.1 1 2 1`]);
    },
  );

  it.each([
    ['Time,POSX,POSY,POSZ\n0.1,2.5,1,0\n0.2,0,0,0\n0.3,3,1,0\n', {}],
    ['ts in ms;x in m;y in m\n100;2,5;1\n300;3;1\n', {}],
    [
      '%time,field.pose.position.x,field.pose.position.y,field.pose.orientation.x,field.pose.orientation.y\n100000000,2.5,1,0,0\n300000000,3,1,0,0\n',
      {},
    ],
    [
      '100 2500 1000 400\n200 0 0 0\n300 3000 1000 400\n',
      { columns: { time: '1', x: '2', y: '3' }, timeUnit: 'ms', rangeUnit: 'mm' },
    ],
  ])('reads %j without its failed fixes', async (text, options) => {
    expect((await imported({ 'tag.csv': text }, 'positions', options)).rows).toEqual([
      '0.1 1 2.5 1',
      '0.3 1 3 1',
    ]);
  });

  it.each([
    ['keeps apart the tags of a column of ids', (i) => 7 + (i % 2), ['7', '8']],
    ['does not take the numbers of its rows for tags', (i) => i, ['1']],
  ])('%s', async (_, id, owners) => {
    const { session } = await imported(
      { 'tags.csv': `id,time,x,y\n${steps(20, (i) => `${id(i)},${i / 10},1,2`)}` },
      'positions',
    );
    expect(session.owners('positions')).toEqual(owners);
  });

  it('may have columns for each tag', async () => {
    const headings = ['0x6103', '0x6e11'].map(
      (tag) => `${tag} Position-X,${tag} Position-Y,${tag} Smoothed X`,
    );
    const text = `Index,Time,Difference,Hz,${headings.join()}\n0,0.1,0,1,1000,2000,9,3000,4000,9\n`;
    expect((await imported({ 'a.csv': text }, 'positions')).rows).toEqual([
      '0.1 0x6103 1 2',
      '0.1 0x6e11 3 4',
    ]);
  });

  it('asks for the unit of millimetres that name none', async () => {
    await expect(lab({ 'tag.csv': 'time,pos_x,pos_y\n0.1,2500,1000\n' }).run()).rejects.toThrow(
      /not be in metres.*--range-unit/,
    );
  });

  it('reads stamps that are the digits of a clock', async () => {
    const { rows } = await imported(
      { 'tag.csv': 'Time,POSX,POSY\n140559.8,1,1\n140559.9,2,1\n140600.0,3,1\n' },
      'positions',
    );
    expect(rows).toEqual(['50759.8 1 1 1', '50759.9 1 2 1', '50760 1 3 1']);
  });

  it('is left out where it is a result or the truth, unless it is asked for', async () => {
    const files = {
      'uwb.csv': 'time,A1,A2\n0.1,5,6\n',
      'solved.csv': 'time,x_m,y_m\n0.1,1,2\n',
      'truth.csv': 'time_s,x_m,y_m,heading_deg\n0.1,1,2,90\n',
    };
    expect((await imported(files, 'ranges')).said).toMatch(/left out: solved.csv, truth.csv/);
    expect((await imported(files, 'truth', { contents: assigned('truth=truth') })).rows).toEqual([
      '0.1 1 1 2 90',
    ]);
  });

  it('counts the fixes of a Pozyx gateway that are at 0, 0, 0', async () => {
    const text = steps(5, (i) =>
      pozyxMessage({ tag: 1, time: UNIX + i, x: i % 2, y: 0 }).replace('"z":400', '"z":0'),
    );
    const { rows, said } = await imported({ 'tags.log': text }, 'positions');
    expect([rows.length, /Dropped (\d+) x .* 0, 0, 0/.exec(said)[1]]).toEqual([2, '3']);
  });
});

describe('a table of ranges', () => {
  it('is shown when it has no header, and read by the numbers of its columns', async () => {
    const files = { 'ranges.txt': '5000000\t4\t4924\t17443\n5000100\t4\t4925\t0\n' };
    await expect(lab(files).run()).rejects.toThrow(
      /4 columns and no header.*"5000000 4 4924 17443".*--column time=1/,
    );
    const options = {
      columns: { time: '1', athlete: '2' },
      anchorColumns: { A1: '3', A2: '4' },
      timeUnit: 'ms',
      rangeUnit: 'mm',
    };
    expect((await imported(files, 'ranges', options)).rows).toEqual([
      '5000 4 A1 4.924',
      '5000 4 A2 17.443',
      '5000.1 4 A1 4.925',
    ]);
    await expect(lab(files).run([''], { ...options, anchorColumns: { A1: '5' } })).rejects.toThrow(
      /no column "5"/,
    );
  });

  it.each([
    [
      'Index,Time,Difference,Hz,AveHz,0x6A01 Range,0x6A01 Smoothed Range,0x6A01 Velocity,\n0,0.5,0,25,25,3000,2960,5,\n',
      '0x6A01',
    ],
    ['time,A1 range (mm),A1 filtered range (mm)\n0.5,3000,2960\n', 'A1'],
    [
      '%time,field.id,field.x,field.y,field.z,field.distanceFromTag,field.rssi\n500000000,12,2.5,1,2,3,-80\n',
      '12',
    ],
  ])('takes only the measured range of %j', async (text, anchor) => {
    expect((await imported({ 'sprint_acceleration.csv': text }, 'ranges')).rows).toEqual([
      `0.5 1 ${anchor} 3`,
    ]);
  });

  it('asks which of two columns with one heading is meant', async () => {
    const files = { 'uwb.csv': 'time,anchor,range,range\n0.5,A1,3,4\n' };
    await expect(lab(files).run()).rejects.toThrow(/"range", "range".*by number/);
    expect((await imported(files, 'ranges', { columns: { range: '4' } })).rows).toEqual(['0.5 1 A1 4']);
  });

  it('puts a long one that is grouped by anchor in time order', async () => {
    const text = `time,anchor,range\n${['A1', 'A2'].map((id) => steps(1500, (i) => `${i},${id},${1 + (i % 9)}`)).join('')}`;
    const { rows } = await imported({ 'uwb.csv': text }, 'ranges');
    expect(rows).toEqual(
      Array.from({ length: 3000 }, (_, i) => `${i >> 1} 1 A${1 + (i % 2)} ${1 + ((i >> 1) % 9)}`),
    );
  });
});

describe("a logger's prefix to a DWM1001's lines", () => {
  const LEC = lecLine([{ id: '1A2B', x: 1, y: 0, z: 2, range: 5 }]);
  const log = (line) => ({
    'tag.log': ['00.100', '00.200', '03.400'].map((seconds) => `${line(seconds)}\n`).join(''),
  });

  it.each([
    [(s) => `[Thu Mar  5 13:30:${s} 2026] ${LEC}`, UNIX],
    [(s) => `[1 00:00:${s}] ${LEC}`, 86_400],
    [(s) => `${UNIX / 100}${s},COM5,"${LEC}",note`, UNIX],
    [(s) => `7,COM5,2026-03-05 13:30:${s},"${LEC}"`, UNIX],
    [(s) => `2026-03-05 13:30:${s.replace('.', ',')} - INFO - ${LEC}`, UNIX],
  ])('gives the time, in form %#', async (line, start) => {
    const { rows } = await imported(log(line), 'ranges');
    expect(rows).toEqual([0.1, 0.2, 3.4].map((time) => `${start + time} 1 1A2B 5`));
  });

  it('is quoted where it is not read', async () => {
    expect(
      (
        await imported(
          log((s) => `t=${s.replace('.', 's')} ${LEC}`),
          'ranges',
        )
      ).said,
    ).toContain('"t=00s200", which was not read');
  });

  it("may be a table around a listener's lines", async () => {
    const text = `Time,Port,Line,Error\n${steps(2, (i) => `${UNIX}.${i}00,COM1,[000020.${i}00 INF] loc_data: 1,no\n${UNIX}.${i}04,COM1,"0) 4C01[3.00,${i}.50,0.40,50,x0C]",no`)}`;
    expect((await imported({ 'a.csv': text }, 'positions')).rows).toEqual([
      `${UNIX}.004 4C01 3 0.5`,
      `${UNIX}.104 4C01 3 1.5`,
    ]);
  });
});

describe("a LinkTrack's bytes", () => {
  const frames = [0, 1, 2].map((i) =>
    anchorFrame0({
      ms: (2 ** 32 - 100 + 100 * i) % 2 ** 32,
      tags: [
        { id: 0, ranges: [5, 6 + i] },
        { id: 3, ranges: [7] },
      ],
    }),
  );
  const bytes = Buffer.concat([frames[0].subarray(800), ...frames]);

  it.each([
    ['as they came', bytes],
    ['in hex', bytes.toString('hex').replace(/../g, '$& ')],
  ])("give a team's ranges, %s", async (_, content) => {
    const { rows, said } = await imported({ 'port.dat': content }, 'ranges', { athletes: assigned('T3=7') });
    expect(
      rows
        .filter((row) => / 7 A0| T0 A1/.test(row))
        .map((row) => row.replace(/^\S+/, (time) => Number(time).toFixed(3))),
    ).toEqual([
      ...['196 T0 A1 6', '296 T0 A1 7', '396 T0 A1 8', '196 7 A0 7', '296 7 A0 7', '396 7 A0 7'].map(
        (row) => `4294967.${row}`,
      ),
    ]);
    expect(said).toMatch(/Dropped 96 x .* no whole frame/);
  });

  it("give a tag's own IMU to the same athlete", async () => {
    const content = chairImu({ sensor: 'frame', seconds: 5 }).map(({ time, gyro, acceleration }) =>
      tagFrame0({
        ms: Math.round(time * 1000),
        id: 2,
        ranges: [5],
        imu: [...gyro.map((rate) => rate / 57.3), ...acceleration.map((g) => g * 9.81)],
      }),
    );
    const { session } = await imported({ 'tag.bin': Buffer.concat(content) }, 'ranges');
    expect([session.owners('ranges'), session.owners('gyros'), session.rows('imus').length]).toEqual([
      ['T2'],
      ['T2/frame'],
      250,
    ]);
  });
});

describe('motion capture', () => {
  const TIMES = Array.from({ length: 30 }, (_, i) => i / 10);
  const marker = (name, from, to, y = 0) => ({
    type: 'Marker',
    name,
    at: (x) => (x >= from && x < to ? { x, y } : undefined),
  });
  const take = (objects, options) => motiveCsv({ objects, times: TIMES, ...options });

  it.each(['02.30.03.000 ', '02.30.03.000 DU.', '오후 02.30.03.000', '14.30.03.000', '02.30.03.000 p.m.'])(
    'is placed by a start time of %j',
    async (time) => {
      const files = {
        'take.csv': take([marker('Chair', 0, 3)], { start: `2026-03-05 ${time}` }),
        'uwb.csv': `time,A1,A2\n${steps(80, (i) => `${UNIX + i / 10},5,6`)}`,
      };
      const { session } = await imported(files, 'truth', { timeZone: 'Europe/Berlin' });
      expect(session.json().clocks).toEqual([{ stream: 'truth', athlete: '1', offset_s: UNIX + 3 }]);
    },
  );

  it('says when nothing was exported', async () => {
    await expect(lab({ 'take.csv': take([]) }).run()).rejects.toThrow(/holds no body or marker/);
  });

  it("joins one marker's fragments without a reflection, and asks about markers that are seen together", async () => {
    const fragments = [
      marker('Unlabeled 1', 0, 1),
      marker('Unlabeled 2', 1.1, 3),
      marker('Unlabeled 3', 1, 1.25, 9),
    ];
    const { rows } = await imported({ 'take.csv': take(fragments) }, 'truth');
    expect(rows).toEqual(TIMES.filter((time) => time !== 1).map((time) => `${time} 1 ${time} 0 `));
    await expect(
      lab({ 'take.csv': take([marker('Unlabeled 1', 0, 3), marker('Unlabeled 2', 0, 2)]) }).run(),
    ).rejects.toThrow(/--body/);
  });

  it("reads Vicon's trajectories between its other sections", async () => {
    const text = [
      '\ufeffDevices\n1000\n,,Plate - Force,,\nFrame,Sub Frame,Fx,Fy,Fz\n,,N,N,N',
      steps(60, (i) => `1,${i},0,0,9`),
      "Trajectories\n100\n,,Ann:Hub,,,,,,Ann:Back,,,,,,\nFrame,Sub Frame,X,Y,Z,X',Y',Z',X,Y,Z,X',Y',Z'\n,,mm,mm,mm,mm/s,mm/s,mm/s,mm,mm,mm,mm/s,mm/s,mm/s",
      '101,0,1,1,1,0,0,0,1500,-2000,400,9,9,9\n102,0,1,1,1,0,0,0,,,,,,\n103,0,1,1,1,0,0,0,1520,-2010,400,9,9,9\n',
      'Model Outputs\n100\n,,Ann:Angle,,\nFrame,Sub Frame,X,Y,Z\n,,deg,deg,deg\n104,0,5,5,5\n',
    ].join('\n');
    await expect(lab({ 'trial.csv': text }).run()).rejects.toThrow(/"Ann:Hub", "Ann:Back".*--body/);
    expect((await imported({ 'trial.csv': text }, 'truth', { body: 'back' })).rows).toEqual([
      '1 1 1.5 -2 ',
      '1.02 1 1.52 -2.01 ',
    ]);
  });

  it.each([
    ['RX,RY,RZ', 'rad,rad,rad', '0,0,2.0944'],
    ['RX,RY,RZ,RW', ',,,', '0,0,0.86603,0.5'],
  ])("takes a heading from a Vicon object's %s", async (axes, units, cells) => {
    const text = `Objects\n100\n,,Global Angle Chair:Chair,,,,,\nFrame,Sub Frame,${axes},TX,TY,TZ\n,,${units},mm,mm,mm\n1,0,${cells},1000,2000,300\n`;
    const { rows, said } = await imported({ 'trial.csv': text }, 'truth');
    expect([rows, said]).toEqual([['0 1 1 2 120'], expect.stringContaining('"Chair" is athlete 1')]);
  });
});

describe('questions', () => {
  it('come as data, round after round, and each answer holds for its own file', async () => {
    const still = chairImu({ sensor: 'frame', seconds: 2, motion: () => ({ speed: 0, yawRate: 0 }) });
    const session = lab({
      'a.txt': `timestamp,x,y,z\n${steps(9, (i) => `${i / 10},2500,${1000 + i},400`)}`,
      'b.csv': ngimuCsv(still),
    });
    const [answers, asked] = [[], []];
    for (const value of ['positions', 'mm', 'frame']) {
      const error = await session.run([''], { answers }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(ImportQuestions);
      const [{ file, seen, option, choices }] = error.questions;
      expect([choices.includes(value), seen.includes('--')]).toEqual([true, false]);
      asked.push(`${file.at(-5)} ${option}`);
      answers.push({ file, option, value });
    }
    expect(asked).toEqual(['a --holds', 'a --range-unit', 'b --sensor']);
    await expect(
      session.run([''], { answers: [...answers, { ...answers[2], value: 'seat' }] }),
    ).rejects.toThrow(/must be one of/);
    await session.run([''], { answers });
    expect([session.rows('positions')[0], session.owners('gyros')]).toEqual([
      ['0', '1', '2.5', '1'],
      ['1/frame'],
    ]);
  });

  it("are not needed for what a club's setup has", async () => {
    const chair = { wheelRadius: 0.3, trackWidth: 0.8, camberDeg: 18 };
    const anchors = ['A1', 'A2', 'A3'].map((id, x) => ({ id, x, y: 0, z: 2 }));
    const defaults = { court: 'rugby', anchors, athletes: [{ id: '4', name: 'No. 4', chair }, { id: '7' }] };
    const { session } = await imported({ 'no4.csv': 'time,A1,A2\n0,5,6\n' }, 'ranges', { defaults });
    expect(session.json()).toEqual({
      version: 1,
      court: 'rugby',
      anchors: anchors.slice(0, 2),
      athletes: [defaults.athletes[0]],
    });
  });
});
