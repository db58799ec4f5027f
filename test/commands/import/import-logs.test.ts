import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MOUNTS, chairImu } from '../../support/chair-imu.js';
import { assigned, lab } from '../../support/import-lab.js';
import {
  lecLine,
  motiveCsv,
  movesenseLogbook,
  ngimuCsv,
  pozyxMessage,
  showcaseCsv,
  showcaseJson,
  ximu3Csv,
} from '../../support/log-files.js';
import { dataPath, describeWith } from '../../support/needs.js';

const CHAIR = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const UNIX = Date.UTC(2026, 2, 5, 13, 30) / 1000;
const MOUNTED = { frame: MOUNTS.upsideDown, left: MOUNTS.leftHub, right: MOUNTS.rightHub };

/** 20 s of one sensor, on a clock that starts at `at`. */
const imu = (sensor, { at = 0, ...options } = {}) =>
  chairImu({ sensor, mount: MOUNTED[sensor], seconds: 20, hertz: 26, ...options }).map((row) => ({
    ...row,
    time: row.time + at,
  }));

const steps = (count, make) => `${Array.from({ length: count }, (_, i) => make(i)).join('\n')}\n`;
const rangeTable = (at = 0, range = 5) => `time_s,A1,A2\n${steps(200, (i) => `${at + i / 10},${range},6`)}`;
const pozyx = (tag, at = UNIX) => steps(20, (i) => pozyxMessage({ tag, time: at + i, x: i, y: tag / 1e4 }));
const body = (name, turned = 0) => ({
  type: 'Rigid Body',
  name,
  at: (time) => ({ x: time, y: 0, heading: turned }),
});
const take = (objects, options) =>
  motiveCsv({ objects, times: Array.from({ length: 100 }, (_, i) => i / 10), ...options });

/** The largest difference, in deg/s, between a sensor's imported rates and those that the chair had. */
function worstRate({ rows }, sensor, expected = imu(sensor)) {
  const rates = rows('gyros')
    .filter((cells) => cells[2] === sensor)
    .map((cells) => Number(cells[3]));
  expect(rates).toHaveLength(expected.length);
  return Math.max(...rates.map((rate, i) => Math.abs(rate - expected[i].rate)));
}

describe('importing gyros', () => {
  it('tells frame, left and right, with their axes and signs, from logs that are named by serial number', async () => {
    const session = lab({
      '2001.json': movesenseLogbook(imu('right')),
      '2002/Inertial.csv': ximu3Csv(imu('frame')),
      '2003/sensors.csv': ngimuCsv(imu('left')),
    });
    const said = await session.run([''], { chair: CHAIR });
    for (const sensor of ['frame', 'left', 'right']) expect(worstRate(session, sensor)).toBeLessThan(1);
    expect(said).toMatch(
      /2001.json: Movesense JSON, 520 readings over 20.0 s at 26.0 Hz, with accelerations\n {2}right gyro, by its motion: axis -z/,
    );
    expect(said).toMatch(/Without UWB it gives speed[^]*Then: wheeltrack report/);
    expect(said).not.toMatch(/disagree|clips|clock moved/);
    const mounts = { left: { outward: [0, 0, 1] }, right: { outward: [0, 0, 1] } };
    expect(session.json()).toEqual({
      version: 1,
      anchors: [],
      athletes: [{ id: '1', chair: CHAIR, mounts }],
    });
  });

  it('takes the sign of a frame gyro without gravity from the wheels, and asks for it without them', async () => {
    const long = (sensor, at) => imu(sensor, { seconds: 120, at });
    const session = lab({
      'frame.csv': showcaseCsv(long('frame', 0)),
      'left.csv': showcaseCsv(long('left', 700)),
    });
    await expect(session.run(['frame.csv'])).rejects.toThrow(/frame.csv: It turns about z, but .* --axis/);
    expect(existsSync(session.folder)).toBe(false);
    expect(await session.run()).toMatch(/axis -z, as the wheels show/);
    expect(worstRate(session, 'frame', long('frame', 0))).toBeLessThan(1);
  });

  it("reads a phone app's accelerations with its rates, and not as a log of their own", async () => {
    const session = lab({
      'a_gyro_stream.json': showcaseJson(imu('frame')),
      'a_acc_stream.json': showcaseJson(imu('frame'), 'acc'),
    });
    expect(await session.run(['a_acc_stream.json', 'a_gyro_stream.json'])).not.toMatch(/acc_stream/);
    expect(worstRate(session, 'frame')).toBeLessThan(1);
  });

  it('refuses wheels whose names are swapped, and obeys flags with a warning where the data differ', async () => {
    const session = lab({ 'left.csv': ngimuCsv(imu('right')), 'right.csv': ngimuCsv(imu('left')) });
    await expect(session.run()).rejects.toThrow(
      /left.csv: It rolls and leans like a right wheel[^]*right.csv: .* like a left/,
    );
    const said = await session.run([''], {
      sensors: assigned('left=right', 'right=left'),
      axes: assigned('z'),
    });
    expect(said).toMatch(/left.csv: Axis z is used as given, but the data point to -z/);
    expect(worstRate(session, 'left')).toBeLessThan(1);
  });

  it('warns of a gyro that clips', async () => {
    const rows = imu('left').map((row) => ({ ...row, gyro: row.gyro.map((rate) => Math.min(rate, 245)) }));
    expect(await lab({ 'left.csv': ngimuCsv(rows) }).run()).toMatch(/left.csv: The gyro clips at 245 deg\/s/);
  });
});

describe('finding the athletes', () => {
  const gyros = (...names) =>
    Object.fromEntries(
      names.map((name, seed) => [
        name,
        ngimuCsv(imu(/frame|left|right/i.exec(name)[0].toLowerCase(), { seed })),
      ]),
    );

  it.each([
    [
      ['player04/left.csv', 'player04/frame.csv', 'Athlete 7 LeftWheel.csv'],
      ['7/left', '4/frame', '4/left'],
    ],
    [
      ['4_left.csv', '4_frame.csv', '7_left.csv', '7_frame.csv'],
      ['4/frame', '4/left', '7/frame', '7/left'],
    ],
    [
      ['1_frame.csv', '3_right.csv', '5_left.csv'],
      ['1/frame', '1/right', '1/left'],
    ],
    [
      ['03_frame.csv', '03_left.csv'],
      ['1/frame', '1/left'],
    ],
  ])('takes %j for %j', async (names, owners) => {
    const session = lab(gyros(...names));
    await session.run();
    expect(session.owners('gyros')).toEqual(owners);
  });

  it('asks whose a log is once there are several athletes, and refuses a name that nothing has', async () => {
    const session = lab({ ...gyros('left.csv'), 'tags.log': pozyx(0x6e11) + pozyx(0x6e12) });
    await expect(session.run()).rejects.toThrow(/left.csv: It does not say whose it is.* 28177, 28178/);
    await expect(session.run([''], { athletes: assigned('6E13=4', 'left=4') })).rejects.toThrow(
      /has the name "6E13"/,
    );
    await session.run([''], { athletes: assigned('0x6E11=4', '28178=7', 'left=7') });
    expect([session.owners('positions'), session.owners('gyros')]).toEqual([['4', '7'], ['7/left']]);
  });

  it('gives the only tag to the only athlete, and a second tag an id of its own', async () => {
    const session = lab({ ...gyros('left.csv'), 'a.log': pozyx(28177), 'b.log': pozyx(28178, UNIX + 100) });
    for (const name of ['left.csv', 'a.log', 'b.log', 'a.log']) await session.run([name]);
    expect(session.owners('positions')).toEqual(['1', '28178']);
  });

  it("matches Motive's bodies to athletes by name, and leaves the others out", async () => {
    const session = lab({
      ...gyros('no4_left.csv', 'no7_left.csv'),
      'take.csv': take([body('Chair 4'), body('Ball'), body('Red', Math.PI / 2)]),
    });
    const said = await session.run([''], { athletes: assigned('Red=7') });
    expect(session.owners('truth')).toEqual(['4', '7']);
    expect(said).toMatch(/"Ball" is nobody's, and is left out/);
    expect(said).toMatch(/"Red" travels at -90 degrees .* --forward z/);
  });

  it('refuses a table whose athlete column is something else', async () => {
    const session = lab({ 'uwb.csv': `time,tag,anchor,range\n${steps(600, (i) => `${i / 10},${i},A1,5`)}` });
    await expect(session.run()).rejects.toThrow(/past the limit of 500 athletes/);
  });
});

describe('adding to a recording', () => {
  const FILES = {
    'left.csv': ngimuCsv(imu('left')),
    'frame.csv': ngimuCsv(imu('frame')),
    'again/left.csv': ngimuCsv(imu('left', { seed: 2 })),
  };

  it('gives what one import gives, and changes nothing when a log comes twice', async () => {
    const [once, stepwise] = [lab(FILES), lab(FILES)];
    await once.run(['left.csv', 'frame.csv']);
    await stepwise.run(['left.csv']);
    await stepwise.run(['left.csv', 'frame.csv']);
    expect(await stepwise.run(['frame.csv'])).toMatch(/left out: the same data/);
    expect(stepwise.snapshot()).toEqual(once.snapshot());
  });

  it('replaces a device only when asked, and then only that one', async () => {
    const session = lab(FILES);
    await session.run(['left.csv', 'frame.csv']);
    const [before, rows] = [session.snapshot(), session.rows('gyros')];
    await expect(session.run(['again'], { chair: CHAIR })).rejects.toThrow(
      /other data for the left gyro of athlete 1 in the recording.*--replace/,
    );
    expect(session.snapshot()).toEqual(before);
    expect(await session.run(['again'], { onClash: 'replace' })).toMatch(/replaces the left gyro/);
    expect(session.rows('gyros').slice(0, 520)).toEqual(rows.slice(520));
    expect(session.rows('gyros').slice(520)).not.toEqual(rows.slice(0, 520));
    expect(session.rows('gyros')).toHaveLength(1040);
  });

  it('changes nothing when it is interrupted', async () => {
    const session = lab(FILES);
    await session.run(['left.csv']);
    const [before, controller] = [session.snapshot(), new AbortController()];
    await expect(
      session.run(['frame.csv'], { signal: controller.signal, print: () => controller.abort() }),
    ).rejects.toThrow(/Interrupted/);
    expect(session.snapshot()).toEqual(before);
  });

  it('joins the two halves of a dated log, and the logs of single anchors', async () => {
    const anchor = (id) => `time,anchor,range\n${steps(50, (i) => `${UNIX + i},${id},5`)}`;
    const session = lab({
      'first.log': pozyx(1),
      'second.log': pozyx(1, UNIX + 1800),
      'a.csv': anchor('A1'),
      'b.csv': anchor('A2'),
    });
    await session.run([''], { athletes: assigned('4') });
    expect([session.rows('positions').length, session.rows('ranges').length, session.json().clocks]).toEqual([
      40,
      100,
      undefined,
    ]);
  });

  it('keeps what the user wrote in recording.json, and says which values it changes', async () => {
    const session = lab(FILES);
    await session.run(['left.csv'], { chair: CHAIR });
    const typed = `{ // Tuesday\n"version": 1, "anchors": [], "athletes": [${JSON.stringify({ id: '1', class: 3.5, chair: CHAIR })}], "coach": "x" }`;
    writeFileSync(join(session.folder, 'recording.json'), typed);
    expect(await session.run([], { chair: { trackWidth: 0.93 } })).toMatch(
      /track width 0.8 m.* to .*track width 0.93 m/,
    );
    expect(session.text('recording.json')).toMatch(
      /\/\/ Tuesday[^]*"class":3.5[^]*"trackWidth": 0.93[^]*"coach": "x"/,
    );
  });

  it('adds to a table that a spreadsheet has saved, unless a column would be lost', async () => {
    const session = lab(FILES);
    await session.run(['left.csv']);
    const [path, text, rows] = [
      join(session.folder, 'gyros.csv'),
      session.text('gyros.csv'),
      session.rows('gyros'),
    ];
    writeFileSync(path, text.replaceAll('\n', ',note\n'));
    await expect(session.run(['frame.csv'])).rejects.toThrow(
      /gyros.csv: Adding to this table would lose its column note/,
    );
    writeFileSync(path, text.replaceAll(',', ';').replaceAll('.', ','));
    await session.run(['frame.csv']);
    expect(session.rows('gyros').slice(0, 520)).toEqual(rows);
  });
});

describe('anchors and chairs', () => {
  const LEC = lecLine([
    { id: '1A2B', x: 0, y: 0, z: 2.5, range: 5 },
    { id: '1C3D', x: 28, y: 0, z: 2.5, range: 24 },
  ]);

  it("takes anchors from a DWM1001's log, but a measured place first", async () => {
    const session = lab({ 'tag.log': steps(3, () => LEC) });
    const said = await session.run([''], { anchors: [{ id: '1c3d', x: 27.5, y: 0, z: 2.5 }] });
    expect(session.json().anchors).toEqual([
      { id: '1c3d', x: 27.5, y: 0, z: 2.5 },
      { id: '1A2B', x: 0, y: 0, z: 2.5 },
    ]);
    expect(said).toMatch(/\(27.5, 0, 2.5\) is kept[^]*Next: wheeltrack track/);
  });

  it('takes an anchors.csv among the logs, which moves a known anchor only when it is asked for', async () => {
    const session = lab({ 'uwb.csv': rangeTable(), 'anchors.csv': 'id,x,y,z\nA1,0,0,2\nA2,9,0,2\n' });
    await session.run([''], { anchors: [{ id: 'A2', x: 8, y: 0, z: 2 }] });
    expect(await session.run()).toMatch(/\(8, 0, 2\) is kept/);
    expect(session.json().anchors.map(({ x }) => x)).toEqual([8, 0]);
    const anchorsFile = join(session.folder, '../logs/anchors.csv');
    expect(await session.run([], { anchorsFile })).toMatch(/A2 moves from \(8, 0, 2\) to \(9, 0, 2\)/);
  });

  it('lists anchors by their height alone for a survey, and places them later', async () => {
    const session = lab({ 'uwb.csv': rangeTable() });
    await session.run([''], { height: 2.5 });
    expect(session.json().anchors).toEqual(['A1', 'A2'].map((id) => ({ id, z: 2.5 })));
    await session.run([], { anchors: [{ id: 'A2', x: 1, y: 0, z: 2 }] });
    expect(session.json().anchors).toEqual([
      { id: 'A1', z: 2.5 },
      { id: 'A2', x: 1, y: 0, z: 2 },
    ]);
  });

  it('says what is missing, and the command that adds it', async () => {
    const session = lab({ 'uwb.csv': rangeTable(), 'left.csv': ngimuCsv(imu('left')) });
    expect(await session.run()).toMatch(
      /anchors A1, A2, as a table[^]*chair of athlete 1[^]*Next: wheeltrack import --anchors anchors.csv --wheel-radius/,
    );
    await expect(session.run([], { chair: { wheelRadius: 0.3 } })).rejects.toThrow(
      /give all of --wheel-radius/,
    );
    const anchors = ['A1', 'A2'].map((id, x) => ({ id, x, y: 0, z: 2 }));
    expect(await session.run([], { chair: CHAIR, anchors })).toMatch(/Next: wheeltrack sync /);
  });
});

describe('clocks', () => {
  it("leaves near clocks alone, starts far ones with the UWB log, and keeps every log's own stamps", async () => {
    const far = (sensor, at) => ngimuCsv(imu(sensor, { at }));
    const session = lab({
      'uwb.csv': rangeTable(100),
      'frame.csv': far('frame', 112),
      'left.csv': far('left', 5000),
      'right.csv': far('right', 5003),
    });
    expect(await session.run(['uwb.csv', 'frame.csv', 'left.csv'])).toMatch(
      /clock moved by -4900 s, so that it starts when/,
    );
    await session.run(['right.csv']);
    expect(session.json().clocks).toEqual(
      ['left', 'right'].map((sensor) => ({ stream: 'gyros', athlete: '1', sensor, offset_s: -4900 })),
    );
    expect(session.rows('gyros')[520].slice(0, 3)).toEqual(['5000', '1', 'left']);
  });

  it.each([
    ['in the zone that is given', 'Europe/Amsterdam', '2026-03-05 02.30.08.500 PM', UNIX + 8.5],
    ['in the zone that fits', undefined, '2026-03-05 08.30.08.500 AM', UNIX + 8.5],
    ['not at all if it is another day', undefined, '2026-03-09 02.30.08.500 PM', UNIX],
  ])('places a take by its start time %s', async (_, timeZone, start, offset) => {
    const session = lab({ 'uwb.csv': rangeTable(UNIX), 'take.csv': take([body('Chair')], { start }) });
    await session.run([''], { timeZone });
    expect(session.json().clocks).toEqual([{ stream: 'truth', athlete: '1', offset_s: offset }]);
  });

  it('warns of dated logs that do not overlap, and of UWB logs that nothing links', async () => {
    expect(
      await lab({
        'uwb.csv': rangeTable(UNIX),
        'left.csv': ngimuCsv(imu('left', { at: UNIX + 3600 })),
      }).run(),
    ).toMatch(/left.csv: Its dates and times do not overlap/);
    expect(await lab({ 'no4.csv': rangeTable(), 'no7.csv': rangeTable(0, 7) }).run()).toMatch(
      /no7.csv: It has neither dates nor pulses/,
    );
  });

  it("writes each log's pulses on its own clock, under the name of that clock", async () => {
    const light = {
      type: 'Marker',
      name: 'Unlabeled 1003',
      at: (time) => (time >= 2 && time < 3 ? { x: 0, y: 0 } : undefined),
    };
    const glint = { type: 'Marker', name: 'Unlabeled 1004', at: () => ({ x: 1, y: 1 }) };
    const session = lab({
      'uwb.csv': `time_s,A1,A2,flash\n${steps(200, (i) => `${i / 10},5,6,${Number(i >= 50 && i < 60)}`)}`,
      'left.csv': ngimuCsv(
        imu('left', { at: 900 }).map((row) => ({
          ...row,
          sync: row.time >= 904 && row.time < 905 ? 3.3 : 0,
        })),
      ),
      'take.csv': take([body('Chair'), light, glint]),
    });
    await session.run([''], { led: 'unlabeled', columns: { sync: 'flash' } });
    const edges = session
      .rows('sync')
      .filter(([, channel, level], i, all) => channel === all[i - 1]?.[1] && level !== all[i - 1][2]);
    expect(edges.map((cells) => cells.join(' '))).toEqual([
      '904 gyros/1/left 3.3',
      '905 gyros/1/left 0',
      '2 truth/1 1',
      '3 truth/1 0',
      '5 ranges/1 1',
      '6 ranges/1 0',
    ]);
  });
});

describe('what is no log', () => {
  it('is passed over by name in a folder, and refused on its own', async () => {
    const session = lab({
      'uwb.csv': rangeTable(),
      'notes.txt': 'Warm-up at two',
      'plan.xlsx': 'PK\x03\x04',
      'empty.csv': '',
    });
    expect(await session.run()).toMatch(/left out: .*empty.csv, .*notes.txt, .*plan.xlsx/);
    await expect(session.run(['notes.txt'])).rejects.toThrow(/No known log starts with "Warm-up at two"/);
    await expect(session.run(['empty.csv'])).rejects.toThrow(/The file is empty/);
    await expect(session.run(['uwb.csv', 'typo.csv'])).rejects.toThrow(/typo.csv: There is no such file/);
  });
});

describeWith(['data'], 'the real files', () => {
  it("finds that the wheelchair's gyros disagree with a 0.80 m track, and that it went 39 m at up to 2.7 m/s", async () => {
    const session = lab({});
    const said = await session.run([], {
      paths: [dataPath('devices/ngimu-wheelchair')],
      chair: { ...CHAIR, wheelRadius: 0.32 },
    });
    expect(said.match(/\w+ gyro: axis \S+/g)).toEqual([
      'frame gyro: axis z,',
      'right gyro: axis y,',
      'left gyro: axis y,',
    ]);
    expect(said).toMatch(/disagree with a track width of 0.80 m.* 0.93 m fits/);
    expect(said).toMatch(/goes (38\.[5-9]|39\.[0-4]) m, at up to 2.[67] m\/s/);
    expect(session.rows('gyros')).toHaveLength(14_134 + 14_039 + 14_124);
    expect(await session.run([], { chair: { trackWidth: 0.93 } })).not.toMatch(/disagree/);
  });

  it('does not take a Movesense that was waved about for part of a chair', async () => {
    const paths = [dataPath('devices/movesense')];
    await expect(lab({}).run([], { paths })).rejects.toThrow(/--sensor/);
    for (const sensor of ['frame', 'left']) {
      await expect(lab({}).run([], { paths, sensors: assigned(sensor) })).rejects.toThrow(
        /does not move like a chair's/,
      );
    }
  });
});
