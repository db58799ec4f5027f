import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSetup } from '../../src/sources/recording/index.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

const DISTANCES = `from,to,distance_m
A1,A2,32.00
A2,A3,19.01
A3,A4,32.00
A4,A1,19.01
A1,A3,37.22
A2,A4,37.22
`;
const ANCHORS = `anchor,height_m,x_m,y_m
A1,2.5,-2,-2
A2,2.5,30,-2
A3,3.0,,
A4,3.0,,
`;
const LAYOUT = 'anchor,x_m,y_m,height_m\nA1,-2,-2,2.5\nA2,30,-2,2.5\nA3,30,17,3\nA4,-2,17,3\n';
const EXPECTED = [
  [-2, -2, 2.5],
  [30, -2, 2.5],
  [30, 17, 3],
  [-2, 17, 3],
].map(([x, y, z], k) => ({
  id: `A${k + 1}`,
  x: expect.closeTo(x, 1.7),
  y: expect.closeTo(y, 1.7),
  z,
}));
const ON_COURT = 'distances.csv --anchors anchors.csv --court basketball';

async function survey(args, files = {}) {
  const cwd = tempFolder({
    'distances.csv': DISTANCES,
    'anchors.csv': ANCHORS,
    'layout.csv': LAYOUT,
    ...files,
  });
  return { cwd, ...(await runCli(['survey', ...args.split(' ')], { cwd })) };
}

describe('wheeltrack survey', () => {
  it('prints anchors to paste, residuals and the accuracy, and writes a recording.json that opens', async () => {
    const { code, stdout, stderr, cwd } = await survey(`${ON_COURT} --out recording.json`);
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
    expect(JSON.parse(/"anchors": (\[[^\]]*\])/.exec(stdout)[1])).toEqual(EXPECTED);
    expect(stdout).toMatch(/A1 +A3 +1 +37\.220 +37\.2\d\d +-?0\.00\d\n/);
    expect(stdout).toMatch(/over the basketball court[^]*Median: 1\d\d mm/);
    expect(await readSetup({ path: cwd })).toMatchObject({ court: 'basketball', anchors: EXPECTED });
  });

  it.each([
    [
      'full',
      ',A1,A2,A3,A4\nA1,0,32,37.22,19.01\nA2,32,0,19.01,37.22\nA3,37.22,19.01,0,32\nA4,19.01,37.22,32,0\n',
    ],
    ['half', 'Hall 2\ndistance (cm);A1;A2;A3;A4\nA1;-;3200;3722;1901\nA2;;-;1901;3722\nA3;;;-;3200\n'],
    [
      'worked-on',
      'm,a1,a2,a3,note\nA1,0,,,\nA2,32,0,,ok\nA3,37.22,19.01,0,\nA4,19.01,37.22,32,\nTotal,88,56,32,\n',
    ],
  ])('reads a %s table with a row and a column for each anchor', async (_, table) => {
    const { stdout } = await survey(`${ON_COURT} --json`, { 'distances.csv': table });
    expect(JSON.parse(stdout).anchors).toEqual(EXPECTED);
  });

  it('reads a spreadsheet export in centimetres, with a title, an unmeasured pair and a repeat', async () => {
    const rows = DISTANCES.split('\n')
      .slice(1)
      .join('\r\n')
      .replaceAll(',', ';')
      .replace(/\.(\d\d)/g, '$1,0');
    const text = `\ufeffHall 2\r\n\r\nAnchor A;Anchor B;Distance (cm)\r\n${rows}A2;A1;3200,0\r\nA3;A1;\r\n`;
    const { stdout } = await survey(`${ON_COURT} --json`, { 'distances.csv': Buffer.from(text, 'utf16le') });
    const json = JSON.parse(stdout);
    expect(json).toMatchObject({ anchors: EXPECTED, mirror_image_fits: true, warnings: [] });
    expect(json.distances[0]).toMatchObject({
      from: 'A1',
      to: 'A2',
      lines: [4, 10],
      measured_m: 32,
      used: true,
    });
  });

  it('warns of each wrong reading, and says that the mirror image fits too', async () => {
    const files = { 'distances.csv': `${DISTANCES}A1,A2,32.01\nA2,A1,23.00\nA3,A4,32.01\nA3,A4,32.90\n` };
    const { code, stdout, stderr } = await survey('distances.csv --height 2.5 --mirror', files);
    expect(code).toBe(0);
    expect(stderr).toMatch(/A1 to A2 \(line 9\) reads 23.00 m[^]*A3 to A4 \(line 11\) reads 32.90 m/);
    expect(stdout).toMatch(/A3 +32\.0\d\d +-19\.0[^]*mirror image[^]*left out/);
  });

  it('rates a planned layout from a table or a recording alike', async () => {
    const table = await survey('--plan layout.csv --court rugby --json --out recording.json');
    const recording = await runCli(['survey', '--plan', table.cwd, '--json']);
    expect(JSON.parse(table.stdout).accuracy.median_m).toBeCloseTo(0.11, 2);
    expect(recording.stdout).toBe(table.stdout);
  });

  it('warns of a plan with its anchors in a line', async () => {
    const files = { 'layout.csv': 'id,x,y\nA,0,-1\nB,14,-1\nC,28,-1.2\n' };
    const { stderr, stdout } = await survey('--plan layout.csv --height 2 --court rugby', files);
    expect(stderr).toMatch(/nearly in a line/);
    expect(stdout).toMatch(/one anchor hidden \(A\): no fix/);
  });

  it('leaves an existing file alone', async () => {
    const { code, cwd } = await survey(`${ON_COURT} --out anchors.csv`);
    expect([code, readFileSync(join(cwd, 'anchors.csv'), 'utf8')]).toEqual([2, ANCHORS]);
  });

  it.each([
    ['--json', {}, /either a table of distances or --plan/],
    ['distances.csv', {}, /distances.csv:2: Anchor "A1" has no height/],
    ['distances.csv --height 2 --court tennis', {}, /where the court is/],
    [ON_COURT, { 'distances.csv': DISTANCES.replace('32.00', '32000') }, /distances.csv:2: .*distance_mm/],
    [ON_COURT, { 'distances.csv': DISTANCES.replace(/.*37.22\n/g, '') }, /distances.csv: .*measure A1 to A3/],
    [
      ON_COURT,
      { 'anchors.csv': ANCHORS.replace('A3', 'a3') },
      /anchors.csv:4: No distance leads to anchor "a3"/,
    ],
    [ON_COURT, { 'anchors.csv': ANCHORS.replace('3.0', '300') }, /anchors.csv:4: .*height_cm/],
    ['--plan anchors.csv', {}, /anchors.csv:4: Anchor "A3" has no place/],
  ])('refuses bad input with exit 2 (%#: %s)', async (args, files, message) => {
    expect(await survey(args, files)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
