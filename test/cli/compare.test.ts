import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';

/** A folder with a short simulated match in it, and a way to run commands there. */
async function withMatch(athletes) {
  const cwd = tempFolder();
  const run = (line) => runCli(line.split(' '), { cwd });
  await run(`simulate match --athletes ${athletes} --seconds 15`);
  return { run, path: (name) => join(cwd, name) };
}

/** An athlete who rolls along x for 3 s, as a vendor's positions and as truth 0.1 m to the side. */
function vendorRecording(truthId) {
  const rows = (id, y) => Array.from({ length: 31 }, (_, i) => `${i / 10},${id},${i / 10},${y}\n`).join('');
  const header = 'time_s,athlete,x_m,y_m\n';
  return tempFolder({
    'recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }] },
    'positions.csv': header + rows('4', 2),
    ...(truthId && { 'truth.csv': header + rows(truthId, 2.1) }),
  });
}

describe('wheeltrack compare', () => {
  it('gives the figures that track and evaluate give, for every combination', async () => {
    const { run } = await withMatch(1);
    const json = JSON.parse((await run('compare match --all --json --skip 5')).stdout);
    expect(json.solvers.map(({ solver }) => solver)).toEqual(['larsson', 'murphy', 'faber']);
    expect(json.rounds.map(({ rounds }) => rounds)).toEqual(['interpolate', 'hold', 'first']);
    expect(new Set(json.combinations.map(({ rmse_m }) => rmse_m)).size).toBeGreaterThan(20);

    const [alone, , , , best] = json.methods;
    const faber = json.combinations.find(({ label }) => label === 'UKF, Faber, interpolate');
    for (const [row, flags] of [
      [best, ''],
      [faber, ' --method baseline --lag 0 --solver faber'],
    ]) {
      await run(`track match --out poses.csv${flags}`);
      const { overall } = JSON.parse((await run('evaluate poses.csv match --skip 5 --json')).stdout);
      expect(row.rmse_m).toBeCloseTo(overall.rmse_m, 3);
    }
    expect(best.gain_percent).toBeGreaterThan(30);
    expect(best.gain_percent / 100).toBeCloseTo(1 - best.rmse_m / alone.rmse_m, 1);
  });

  it('uses the range residual when there is no truth, or when told to', async () => {
    const { run, path } = await withMatch(1);
    const told = await run('compare match --no-truth');
    rmSync(path('match/truth.csv'));
    const { code, stdout } = await run('compare match');
    expect([code, stdout]).toEqual([0, told.stdout]);
    expect(stdout).toMatch(/Range residual[^]*\nUKF \+ RTS +\d+ [^]*consistency, not accuracy/);
  });

  it("compares only methods for a vendor's positions", async () => {
    const json = JSON.parse((await runCli(['compare', vendorRecording('4'), '--json'])).stdout);
    expect(json.methods[0]).toMatchObject({ label: 'UWB alone', solver: null, rmse_m: 0.1 });
    expect(json.solvers).toBeUndefined();
  });

  it('refuses to write the page under the name of a spreadsheet', async () => {
    const cwd = vendorRecording('4');
    const { code, stderr } = await runCli(['compare', '.', '--out', 'errors.csv'], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('not a .csv file')]);
    expect(existsSync(join(cwd, 'errors.csv'))).toBe(false);
  });

  it.each([
    ['neither truth nor ranges', undefined, /Add truth.csv or ranges.csv/],
    ["another athlete's truth", '9', /truth's athlete ids/],
  ])('refuses a recording with %s, and writes no page', async (_, truthId, message) => {
    const folder = vendorRecording(truthId);
    const out = join(folder, 'compare.html');
    const { code, stderr } = await runCli(['compare', folder, '--out', out]);
    expect([code, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(message), false]);
  });
});

describeWith(['chromium'], 'the comparison page', () => {
  const openPage = useBrowser();

  it('shows the printed figures, violins, tracks and error over time, and keeps names as text', async () => {
    const { run, path } = await withMatch(2);
    const name = '<img src=x onerror="alert(1)"> & co';
    const setup = JSON.parse(readFileSync(path('match/recording.json'), 'utf8'));
    setup.athletes[0].name = setup.name = name;
    writeFileSync(path('match/recording.json'), JSON.stringify(setup));
    const { stdout } = await run('compare match --skip 5 --out compare.html');

    const page = await openPage(pathToFileURL(path('compare.html')).href);
    expect(await page.getByRole('heading', { name, exact: true }).count()).toBe(2);
    const cells = await page
      .getByRole('row', { name: /^Default tracker/ })
      .getByRole('cell')
      .allTextContents();
    expect(cells).toEqual(/Default tracker +(.*)/.exec(stdout)[1].split(/ +/));

    const boxes = (selector) =>
      page
        .locator(selector)
        .evaluateAll((paths) => paths.map((drawn) => drawn.getBoundingClientRect().toJSON()));
    for (const summary of await page.locator('summary').all()) await summary.click();
    for (const [selector, count] of [
      ['.violin .body', 11],
      ['.track', 22],
      ['.truth', 22],
      ['.chart .line', 22],
    ]) {
      expect((await boxes(selector)).filter(({ width, height }) => width > 5 && height > 2)).toHaveLength(
        count,
      );
    }
    const medians = await boxes('.violin circle');
    expect(medians[4].top).toBeGreaterThan(medians[0].top);
    const [track, truth] = [(await boxes('.track'))[4], (await boxes('.truth'))[4]];
    expect(Math.hypot(track.left - truth.left, track.top - truth.top)).toBeLessThan(15);

    await page.setViewportSize({ width: 400, height: 800 });
    expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(400);
  });
});
