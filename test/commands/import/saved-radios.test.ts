import { describe, expect, it } from 'vitest';
import { lab } from '../../support/import-lab.js';

const UNIX = 1_772_717_400;
const steps = (count, make) => `${Array.from({ length: count }, (_, i) => make(i)).join('\n')}\n`;

async function imported(text, table, options) {
  const session = lab({ 'uwb.txt': text });
  const said = await session.run([''], options);
  return { said, session, rows: session.rows(table).map((cells) => cells.join(' ')) };
}
const location = (x, y, superFrameNumber) => ({ position: { x, y, z: 0.7, quality: 80 }, superFrameNumber });
const topic = (tag = '0d13', kind = 'location') => `dwm/node/${tag}/uplink/${kind}`;

describe('a failed fix that keeps a height', () => {
  it.each([
    ['lep', (x) => `POS,${x}.00,0.00,0.70,50`],
    ['a listener', (x) => `POS,0,5A6B,${x}.00,-0.00,-1.20,50,x0D`],
    ['a gateway', (x, i) => `${topic()} ${JSON.stringify(location(x, 0, i))}`],
    ['a table', (x, i) => `${i === 0 ? 'time,pos_x,pos_y,pos_z\n' : ''}${i},${x},0,0.7`],
  ])('is dropped and counted, from %s', async (_, line) => {
    const { session, said } = await imported(
      steps(4, (i) => line([2, 0, 0, 3][i], i)),
      'positions',
    );
    expect(session.rows('positions').map(([, , x]) => x)).toEqual(['2', '3']);
    expect(said).toMatch(/Dropped 2 x .* no position/);
  });
});

describe("a DWM1001's lines that a spreadsheet saved", () => {
  const LEC = 'DIST,3,AN0,22,0,0,2.5,5,AN1,1.20E+04,28,-1,2.5,24.2,AN2,1.00E+04,0,15,2.5,12';
  it.each([
    ['with commas', `${LEC},POS,4,3,0.4,82,,,,,,`],
    ['with no position', `${LEC},,,,,`],
    ['with decimal commas', LEC.replaceAll(',', ';').replaceAll('.', ',')],
    ['with tabs', LEC.replaceAll(',', '\t')],
    ['with each cell in quotes', LEC.replace(/[^,]+/g, '"$&"')],
    ['as a list', `['${LEC.replaceAll(',', "', '")}\\r\\n']`],
    [
      'from les',
      '0022[0.00,0,2.50]=5.00 12E3[28.00,-1,2.50]=24.20 1E04[0.00,15,2.50]=12.00 est[4.00,3,0.4,82]',
    ],
  ])('give ranges and anchors, %s', async (_, line) => {
    const { rows, session } = await imported(`${line}\n`, 'ranges');
    expect(rows).toEqual(['0 1 0022 5', '0 1 12E3 24.2', '0 1 1E04 12']);
    expect(session.json().anchors[1]).toEqual({ id: '12E3', x: 28, y: -1, z: 2.5 });
  });

  it.each([
    ['30:00,5;POS;4;3;0,4;82', '1800.5 1 4 3'],
    ['2.5,POS,0,456,4,3,0.4,82,x0D', '2.5 0456 4 3'],
  ])('give the position in %s', async (line, row) => {
    expect((await imported(`${line}\n`, 'positions')).rows).toEqual([row]);
  });

  it('are not confused with a line that was cut', async () => {
    const whole = 'DIST,1,AN0,1A2B,1.00,2.00,2.00,15.42';
    const { rows, said } = await imported(`${whole}\n${whole.slice(0, -4)}\n`, 'ranges');
    expect([rows, said]).toEqual([['0 1 1A2B 15.42'], expect.stringMatching(/Dropped 1 x .* cut/)]);
  });

  it.each([
    ['are counted', (i) => `${i}`, [0, 0.1, 0.2, 0.3]],
    ['have a stamp beside it', (i) => `${i + 1},${1000 + 50 * i * i}`, [1, 1.05, 1.2, 1.45]],
  ])("do not take a row's number for seconds, and %s", async (_, prefix, times) => {
    const { rows } = await imported(
      steps(4, (i) => `${prefix(i)},"POS,4.00,3.00,0.40,82"`),
      'positions',
    );
    expect(rows).toEqual(times.map((time) => `${time} 1 4 3`));
  });
});

describe("a DWM1001 gateway's messages", () => {
  const json = (i, indent) => JSON.stringify(location(4 + i, 3, (1438 + i) % 1440), null, indent);
  const anchor = JSON.stringify({ configuration: { anchor: { position: { x: 9, y: 9, z: 2 } } } }, null, 2);
  const COUNTED = [143.8, 143.9, 144];
  const STAMPED = [0, 1, 2].map((i) => UNIX + i + 0.5);

  it.each([
    ['after their topics', (i) => `${topic()} ${json(i)}`, '0D13', COUNTED],
    [
      "over several lines, among an anchor's",
      (i) => `${topic('aa01', 'config')} ${anchor}\n${topic()} ${json(i, 2)}`,
      '0D13',
      COUNTED,
    ],
    ['with no topic', (i) => `leaps> ${json(i)}`, '1', COUNTED],
    ["as Python's dicts", (i) => json(i).replaceAll('"', "'"), '1', COUNTED],
    [
      'under a stamp and a topic',
      (i) => `2026-03-05T13:30:0${i}.5Z\n${topic()}\n${json(i, 2)}`,
      '0D13',
      STAMPED,
    ],
    [
      'as cells of a table',
      (i) => `${STAMPED[i]},${topic()},"${json(i).replaceAll('"', '""')}"`,
      '0D13',
      STAMPED,
    ],
    [
      'from LEAPS',
      (i) =>
        `leaps/1/node/uplink/location/0d13 {"timestamp":"${STAMPED[i] * 1e6}","location":{"x":${4 + i},"y":3}}`,
      '0D13',
      STAMPED,
    ],
  ])('are read %s', async (_, line, tag, times) => {
    const { rows } = await imported(steps(3, line), 'positions');
    expect(rows).toEqual(times.map((time, i) => `${time} ${tag} ${4 + i} 3`));
  });

  it('keep tags apart by their topics, and are refused without', async () => {
    const message = (i) => JSON.stringify(location(4 + i, 3, i >> 1));
    const { rows } = await imported(
      steps(4, (i) => `${topic(`000${i % 2}`)} ${message(i)}`),
      'positions',
    );
    expect(rows.toSorted()).toEqual(['0 0000 4 3', '0 0001 5 3', '0.1 0000 6 3', '0.1 0001 7 3']);
    await expect(imported(steps(4, message), 'positions')).rejects.toThrow(/uwb.txt:2: .*mosquitto_sub -v/);
  });
});
