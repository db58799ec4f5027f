import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { collect, trackSource } from 'wheeltrack';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { dataPath, describeWith } from '../support/needs.js';
import { misses } from '../support/true-figures.js';

const corners = [
  [0, 0],
  [30, 0],
  [30, 20],
  [0, 20],
];
const anchors = corners.map(([x, y], i) => ({ id: `A${i + 1}`, x, y, z: 0 }));
const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const setup = { version: 1, anchors, athletes: [{ id: '4', chair }] };

/** A vendor's fixes of a run at 2 m/s for 10 s. */
const positions = [
  'time_s,athlete,x_m,y_m',
  ...Array.from({ length: 101 }, (_, i) => `${i / 10},4,${3 + i / 5},5`),
  '',
].join('\n');
const straightRun = () => tempFolder({ 'recording.json': setup, 'positions.csv': positions });

describe('wheeltrack report', () => {
  it('reports a simulated match, split into periods, as the manual does', async () => {
    const cwd = tempFolder();
    async function run(line) {
      const result = await runCli(line.split(' '), { cwd });
      expect(result).toMatchObject({ code: 0 });
      return result.stdout;
    }
    await run('simulate match --athletes 2 --seconds 20');
    const file = join(cwd, 'match/recording.json');
    const periods = [{ name: 'Quarter 1', start_s: 0, end_s: 10 }];
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), periods }));

    expect(await run('report match --out report.html')).toBe('');
    expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toMatch(
      /^<!doctype html>.*Quarter 1.*Anchors blocked/s,
    );
    const json = JSON.parse(await run('report match --json'));
    expect(json.athletes[0].anchors.map(({ id }) => id)).toEqual(['A1', 'A2', 'A3', 'A4']);
    const rows = parse(await run('report match --csv --sprint-speed 2.5 --speed-zones 0.5,1,2'), {
      columns: true,
    });
    expect(rows.map(({ athlete, period }) => `${athlete} ${period}`)).toEqual([
      '4 ',
      '5 ',
      '4 Quarter 1',
      '5 Quarter 1',
    ]);
    expect(Number(rows[0].distance_m)).toBe(json.athletes[0].distance_m);
    expect(rows[0]).toHaveProperty('speed_1_to_2_m_s_percent');
    expect(await run('report match --team-csv')).toMatch(/^team,period,.*\nhome,,1,/);
  });

  it('takes thresholds from flags, and records them', async () => {
    const { stdout } = await runCli(['report', straightRun(), '--json', '--sprint-speed', '1.5']);
    expect(JSON.parse(stdout)).toMatchObject({
      athletes: [{ sprints: 1 }],
      thresholds: { sprintSpeed: 1.5 },
    });
  });

  it('prints the timeline with the offset that is given, and writes the sheets', async () => {
    const cwd = straightRun();
    const flags = ['--timeline', '--video-offset', '-2.5', '--sprint-speed', '1.5'];
    expect((await runCli(['report', '.', ...flags], { cwd })).stdout).toMatch(
      /<end>7\.\d+<\/end>\s*<code>No\. 4 sprint/,
    );
    expect((await runCli(['report', '.', '--sheets', '--out', 'sheets.html'], { cwd })).stdout).toBe('');
    expect(readFileSync(join(cwd, 'sheets.html'), 'utf8')).toContain('class="sheet"');
  });

  it('writes the page and prints the figures when asked for both, and says what is missing', async () => {
    const cwd = straightRun();
    const { stdout, stderr } = await runCli(['report', '.', '--json', '--out', 'page.html'], { cwd });
    expect(JSON.parse(stdout).athletes).toMatchObject([
      { distance_m: expect.closeTo(20, -0.3), pushes: null },
    ]);
    expect(readFileSync(join(cwd, 'page.html'), 'utf8')).toContain(`<h1>${basename(cwd)}</h1>`);
    expect(stderr).toContain('Wheel data are missing for No. 4.');
  });

  it.each([
    [
      'a single gyro sample',
      'gyros.csv',
      'time_s,athlete,sensor,rate_deg_s\n0,4,left,9\n',
      /No position was found/,
    ],
    [
      'too few ranges for a fix',
      'ranges.csv',
      'time_s,athlete,anchor,range_m\n0,4,A1,5\n',
      /No position was found/,
    ],
  ])('says what is missing from a recording with %s, and writes nothing', async (_, name, text, message) => {
    const cwd = tempFolder({ 'recording.json': setup, [name]: text });
    const result = await runCli(['report', '.', '--out', 'report.html'], { cwd });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(readdirSync(cwd)).toEqual([name, 'recording.json']);
  });

  it.each([
    ['--out positions.csv', 'part of the recording'],
    ['--out report.pdf', 'not a .pdf file'],
    ['--sprint-speed 2,5', 'Give a number above zero'],
    ['--speed-zones 2,1', 'rising numbers'],
    ['--json --csv', 'cannot be used with'],
  ])('refuses %s', async (flags, message) => {
    const cwd = straightRun();
    const result = await runCli(['report', '.', ...flags.split(' ')], { cwd });
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(readFileSync(join(cwd, 'positions.csv'), 'utf8')).toBe(positions);
  });
});

describeWith(['data'], 'wheeltrack report on the public recordings', () => {
  const athletesOf = async (folder) =>
    JSON.parse((await runCli(['report', folder, '--json'])).stdout).athletes;

  const truthOf = (name) => collect(trackSource({ path: dataPath('recordings', name, 'truth.csv') }));

  function matchWithOneWheel() {
    const read = (name) => readFileSync(dataPath('recordings/match', name), 'utf8');
    return tempFolder({
      'recording.json': read('recording.json'),
      'ranges.csv': read('ranges.csv'),
      'gyros.csv': read('gyros.csv').replace(/^.*,left,.*\n/gm, ''),
    });
  }

  it.each([
    ['both wheels', () => dataPath('recordings/match')],
    ['one wheel', matchWithOneWheel],
  ])("gives the match's figures as its truth does, with %s", async (_, folder) => {
    const athletes = await athletesOf(folder());
    expect(athletes).toHaveLength(4);
    expect(misses(athletes, await truthOf('match'))).toEqual([]);
  });

  it('leaves the bench out of the time and pace on court', async () => {
    const athletes = await athletesOf(dataPath('recordings/bench'));
    expect(athletes.map(({ stints }) => stints)).toEqual([2, 1]);
    expect(misses(athletes, await truthOf('bench'))).toEqual([]);
  });

  it("leaves the runner's 40 s hole as a gap", async () => {
    const [runner] = await athletesOf(dataPath('recordings/hall-clear'));
    expect(runner).toMatchObject({ gaps: 1, longest_gap_s: expect.closeTo(40, -0.7), pushes: null });
    expect(runner.coverage_percent).toBeLessThan(62);
    expect(runner.max_speed_m_s).toBeLessThan(9);
  });
});
