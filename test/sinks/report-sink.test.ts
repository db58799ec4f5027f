import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { EMPTY, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { reportSink } from '../../src/sinks/report-sink.js';
import { useBrowser } from '../support/browser.js';
import { deadReckoned, drive, positionsOnly, reportOf } from '../support/drives.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';

const MARKUP = `</svg><img src=x onerror="alert(1)">'&amp;`;
const FORMULA = '=SUM(A1,"x")';

const setup = {
  name: `</title>${MARKUP}`,
  court: 'basketball',
  anchors: [{ id: MARKUP, x: -2, y: -2, z: 2 }],
  athletes: [
    { id: '4', name: MARKUP, team: FORMULA },
    { id: '5', name: FORMULA, team: FORMULA },
    { id: '6', team: MARKUP },
    { id: '-7' },
  ],
  periods: [
    { name: `@${MARKUP}`, start: 0, end: 10 },
    { name: 'Overtime', start: 500, end: 600 },
  ],
};
const report = reportOf(setup, [
  ...drive({ athlete: '4', seconds: 20, speed: 1, x: 2, y: 4 }),
  ...positionsOnly(drive({ athlete: '5', seconds: 20, speed: 1.2, x: 2, y: 10 })),
  ...drive({ athlete: '6', seconds: 15, speed: 3.5, yawRate: 1, x: 14, y: 4 }),
]);

async function write(value, name, format) {
  const path = join(tempFolder(), name);
  await runPipeline(() => ({ source: of(value), sinks: [reportSink({ path, format })] }));
  return path;
}
const written = async (...given) => readFileSync(await write(...given), 'utf8');

describe('reportSink', () => {
  it('writes JSON that begins with each athlete, with null for what is not known', async () => {
    const json = JSON.parse(await written(report, 'report.JSON'));
    expect(JSON.stringify(json)).toMatch(/^\{"athletes":\[\{"id":"4","distance_m":20,"max_speed_m_s":1,/);
    expect(json.athletes).toMatchObject([
      { name: MARKUP, pushes: 0, without_wheels_percent: 0 },
      { distance_m: 24, pushes: null, turns_left: null, without_wheels_percent: 100 },
      { name: null, coverage_percent: 75, curve_rotation_deg_s: 57.3, turns_left: 1, sprints: 1 },
      { team: null, distance_m: null, max_speed_m_s: null, sprints: null, coverage_percent: 0 },
    ]);
    expect(json.athletes[1].speed_zones.slice(0, 3)).toEqual([
      { from_m_s: null, to_m_s: 0, percent: null },
      { from_m_s: 0, to_m_s: 0.5, percent: expect.closeTo(1, -1) },
      { from_m_s: 0.5, to_m_s: 1.5, percent: expect.closeTo(99, -1) },
    ]);
    expect(json.teams[0]).toMatchObject({
      distance_m: 44,
      mean_speed_m_s: 1.1,
      mean_centroid_y_m: 7,
      mean_area_m2: null,
    });
    expect(json.teams[0].over_time.spread_m[0].mean[0]).toBe(3);
    expect(json.periods[0].athletes[0]).toMatchObject({ id: '4', distance_m: 10 });
  });

  it('says who was not tracked, who only in part or without wheels, and which period is empty', async () => {
    expect(JSON.parse(await written(report, 'report.json')).notices).toEqual([
      expect.stringContaining('No position was found for -7.'),
      expect.stringContaining('under 90 % of the time for No. 6.'),
      expect.stringContaining(`Wheel data are missing for ${FORMULA}.`),
      expect.stringMatching(/"Overtime" .* has no data: .* from 0 s to 20 s/),
    ]);
  });

  it("writes the JSON's figures as CSV, for the whole and for each period", async () => {
    const json = JSON.parse(await written(report, 'report.json'));
    for (const [format, list, least] of [
      ['csv', 'athletes', 23],
      ['team-csv', 'teams', 10],
    ]) {
      const rows = parse(await written(report, 'figures', format), { columns: true });
      const expected = [json, ...json.periods].flatMap((stretch) => stretch[list]);
      const keys = Object.keys(expected[0]).filter(
        (key) => key in rows[0] && !['name', 'team'].includes(key),
      );
      const cells = (records) => records.map((record) => keys.map((key) => String(record[key] ?? '')));
      expect(keys.length).toBeGreaterThanOrEqual(least);
      expect(cells(rows)).toEqual(cells(expected));
    }
  });

  it('keeps names text in a spreadsheet, and names the zones by their edges', async () => {
    const rows = parse(await written(report, 'report.csv'), { columns: true });
    expect(rows[0]).toMatchObject({
      name: MARKUP,
      team: `'${FORMULA}`,
      'speed_0.5_to_1.5_m_s_percent': '100',
    });
    expect(rows[3]).toMatchObject({ athlete: "'-7", period: '', speed_below_0_m_s_percent: '' });
    expect(rows[5]).toMatchObject({ name: `'${FORMULA}`, period: `'@${MARKUP}` });
  });

  it('lists the events alike in JSON and CSV, with their time in the video', async () => {
    const filmed = { ...report, setup: { ...setup, videoOffset: 42 } };
    const { events } = JSON.parse(await written(filmed, 'report.json'));
    expect(events.map(({ event }) => event)).toEqual([
      'period',
      'stint',
      'stint',
      'stint',
      'sprint',
      'period',
    ]);
    expect(events[4]).toMatchObject({
      athlete: '6',
      start_s: 0,
      video_start_s: 42,
      duration_s: 15,
      max_speed_m_s: 3.5,
    });
    const rows = parse(await written(filmed, 'events', 'events-csv'), { columns: true });
    expect(rows.map(({ end_s }) => Number(end_s))).toEqual(events.map(({ end_s }) => end_s));
    expect(rows[2]).toMatchObject({ name: `'${FORMULA}`, period: `'@${MARKUP}` });
  });

  it('puts what is wrong with the set-up first', async () => {
    const doubted = { ...report, setupFindings: ['Anchor A1 has moved.'] };
    const notice = /^The set-up looks wrong.*Anchor A1 has moved/;
    expect(JSON.parse(await written(doubted, 'report.json')).notices[0]).toMatch(notice);
    expect(await written(doubted, 'report.txt')).toMatch(notice);
    expect((await written(doubted, 'report.html')).split('<p class="notice">')[1]).toMatch(notice);
  });

  it('writes a short table for a terminal', async () => {
    expect(await written(report, 'report.txt')).toMatch(/^No\. 6 .* 52 +3\.50 +3\.50 +1 +0 +75\.0$/m);
  });

  it('leaves an earlier file alone when nobody was tracked', async () => {
    const path = join(tempFolder({ 'report.html': 'earlier' }), 'report.html');
    const summary = await runPipeline(() => ({ source: EMPTY, sinks: [reportSink({ path })] }));
    expect(summary.diagnostics).toMatchObject([{ code: 'no-report' }]);
    expect(readFileSync(path, 'utf8')).toBe('earlier');
  });

  it('refuses an unknown format', () => {
    expect(() => reportSink({ format: 'pdf' })).toThrow(/format must be one of html, .*pdf/);
  });

  it('keeps the page of a 40-minute match of ten under 700 kB', async () => {
    const athletes = Array.from({ length: 10 }, (_, i) => ({ id: String(i), team: `Team ${i % 2}` }));
    const poses = athletes.flatMap(({ id }, i) =>
      Array.from({ length: 4800 }, (_, step) => {
        const [time, phase] = [step / 2, step / (9 + i)];
        const place = { x: 14 + 13 * Math.sin(phase), y: 7.5 + 7 * Math.sin(phase / 1.37) };
        return {
          athlete: id,
          time,
          ...place,
          speed: 2 + Math.sin(step),
          stage: 'smoothed',
          status: 'ranges+wheels',
        };
      }),
    );
    const path = await write(reportOf({ court: 'basketball', anchors: [], athletes }, poses), 'report.html');
    expect(statSync(path).size).toBeLessThan(700_000);
  });
});

describeWith(['chromium'], 'the report page', () => {
  const openPage = useBrowser();

  async function open(value, options) {
    const path = await write(value, 'report.html');
    expect(readFileSync(path, 'utf8')).not.toMatch(/NaN|undefined|Infinity|https?:/);
    return openPage(pathToFileURL(path).href, { offline: true, ...options });
  }

  /** The box round a path as shares of the box round the court's outline, with y up. */
  function placeOnFloor(page, selector) {
    return page.locator(selector).evaluate((path) => {
      const [own, floor] = [path, path.closest('svg').querySelector('use')].map((e) =>
        e.getBoundingClientRect(),
      );
      const [x, y] = [
        (left) => (left - floor.left) / floor.width,
        (top) => (floor.bottom - top) / floor.height,
      ];
      return {
        left: x(own.left),
        right: x(own.right),
        y: y((own.top + own.bottom) / 2),
        aspect: floor.width / floor.height,
      };
    });
  }

  it('shows every name as the text that it is', async () => {
    const page = await open(report);
    expect(await page.locator('img, script').count()).toBe(0);
    expect(await page.locator('h1').textContent()).toBe(setup.name);
    expect(await page.locator('.athlete h2 bdi').allTextContents()).toEqual([
      ...[MARKUP, FORMULA, FORMULA, FORMULA],
      ...['No. 6', MARKUP, '-7'],
    ]);
    expect(await page.getByRole('heading', { name: `@${MARKUP}` }).count()).toBe(1);
    expect(await page.getByRole('img', { name: `Speed of ${MARKUP}` }).count()).toBe(1);
  });

  it('shows the figures, with a dash for what is not known, and links each name to its section', async () => {
    const page = await open(report);
    const row = page.getByRole('table', { name: 'Workload' }).first().getByRole('row').nth(2);
    expect((await row.locator('td').allInnerTexts()).join(' ')).toBe(
      `${FORMULA} 24 1.20 1.20 0 0 – – – 100.0`,
    );
    await row.getByRole('link').click();
    expect(await page.locator(':target .tiles').innerText()).toMatch(/Distance\s+24 m.*Pushes\s+–/s);
  });

  it.each([
    ['basketball', 28, 15],
    ['tennis', 23.77, 10.97],
  ])('draws track and heat map where the athlete was on a %s court', async (court, length, width) => {
    const poses = drive({ seconds: 10, speed: 1, x: 2, y: 3 });
    const page = await open(reportOf({ court, anchors: [], athletes: [{ id: '4' }] }, poses));
    const expected = (digits) => ({
      left: expect.closeTo(2 / length, digits),
      right: expect.closeTo(12 / length, digits),
      y: expect.closeTo(3 / width, digits),
      aspect: expect.closeTo(length / width, 1),
    });
    expect(await placeOnFloor(page, 'path.track')).toEqual(expected(2));
    expect(await placeOnFloor(page, 'path.heat-0')).toEqual(expected(1));
  });

  it('leads with who played how long and how hard, and states the thresholds', async () => {
    const athletes = [{ id: '4', topSpeed: 2.4, classification: '0.5' }, { id: '5' }];
    const poses = [
      ...drive({ athlete: '4', seconds: 40, speed: 2, yawRate: 1, x: 9, y: 5 }),
      ...drive({ athlete: '5', seconds: 70, speed: 1, yawRate: 1, x: 19, y: 5 }),
    ];
    const page = await open(reportOf({ court: 'rugby', anchors: [], athletes }, poses));
    expect((await page.locator('.panel').first().innerText()).replaceAll('\u00a0', ' ')).toMatch(
      /No\. 5 played longest: 1:10\.\s+No\. 4 kept the highest pace: 120 m a minute.*No\. 4 class 0\.5\s+0:40\s+120/s,
    );
    expect(await page.locator('.athlete > .note').allInnerTexts()).toEqual([
      expect.stringContaining('from 1.8 m/s: 75 % of own top speed, 2.4 m/s'),
      'A sprint counts from 3 m/s.',
    ]);
  });

  it('draws no court without UWB', async () => {
    const poses = ['4', '5'].flatMap((athlete) =>
      deadReckoned(drive({ athlete, seconds: 10, speed: 1, yawRate: 1 })),
    );
    const page = await open(reportOf({ ...setup, periods: [] }, poses));
    expect(await page.locator('.map, .stints').count()).toBe(0);
    expect(await page.locator('main').innerText()).not.toMatch(/Team shape|Heat map|On court/);
    expect(await page.getByRole('table', { name: 'Mobility' }).count()).toBe(1);
  });

  it('draws no court for a single pose with a position', async () => {
    const [first, ...rest] = drive({ seconds: 10, speed: 1, yawRate: 1 });
    const page = await open(
      reportOf({ court: 'rugby', anchors: [], athletes: [{ id: '4' }] }, [first, ...deadReckoned(rest)]),
    );
    expect(await page.locator('.map, .stints').count()).toBe(0);
  });

  it('prints one sheet for each athlete', async () => {
    const crowded = { ...report, periods: Array(12).fill(report.periods[0]) };
    const page = await openPage(pathToFileURL(await write(crowded, 'sheets.html', 'sheets')).href);
    expect(await page.locator('.sheet').nth(2).innerText()).not.toContain(FORMULA);
    for (const format of ['A4', 'Letter'])
      expect((await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(4);
  });

  it("writes a timeline that the browser's XML parser reads, with names as text", async () => {
    const name = `${MARKUP}]]> Zoë 🏀`;
    const athletes = [{ id: '4', name: `${name}\u0000\ud800` }];
    const periods = [{ name: 'Before the video', start: 0, end: 2 }];
    const poses = drive({ seconds: 10, speed: (t) => (t >= 6 && t < 8 ? 3.5 : 0), x: 2, y: 4 });
    const filmed = reportOf({ ...setup, athletes, periods, videoOffset: -3 }, poses);
    filmed.athletes[0].impacts = [{ time: 9, acceleration: 30 }];
    const xml = await written(filmed, 'timeline.xml');
    expect(xml).toMatch(/^[ -~\n]*$/);
    const instances = await (
      await openPage('about:blank')
    ).evaluate((text) => {
      const all = new globalThis.DOMParser()
        .parseFromString(text, 'text/xml')
        .querySelectorAll('file > ALL_INSTANCES > instance, parsererror');
      return [...all].map((each) =>
        ['ID', 'start', 'end', 'code'].map((tag) => each.querySelector(tag)?.textContent),
      );
    }, xml);
    expect(instances).toEqual([
      ['1', '0', '7', `${name}   stint`],
      ['2', '3', '5', `${name}   sprint`],
      ['3', '4', '8', `${name}   impact`],
    ]);
  });

  it('makes the first team orange and the second blue, as the viewer does', async () => {
    const badges = (await open(report)).locator('.athlete h2 .badge');
    const colours = await badges.evaluateAll((all) =>
      all.map((badge) => globalThis.getComputedStyle(badge).backgroundColor.match(/\d+/g).map(Number)),
    );
    expect(colours.map(([red, , blue]) => (red > blue ? 'warm' : 'cool'))).toEqual(['warm', 'warm', 'cool']);
  });

  it('tells the teams apart by their dashes', async () => {
    const lines = (await open(report))
      .getByRole('img', { name: 'Centroid along the court' })
      .locator('.line');
    const dashes = await lines.evaluateAll((all) =>
      all.map((line) => globalThis.getComputedStyle(line).strokeDasharray),
    );
    expect(new Set(dashes).size).toBe(2);
  });

  it.each([
    ['moves outside the anchors', [{ id: 'A1', x: 0, y: 0, z: 2 }], 1],
    ['sits still with no anchors', [], 0],
  ])('shows the whole track, to a scale, of one athlete who %s and no court', async (_, anchors, speed) => {
    const poses = drive({ athlete: 'runner', seconds: 30, speed, yawRate: 0.1, x: 40, y: 30, start: 1.8e9 });
    const page = await open(reportOf({ anchors, athletes: [{ id: 'runner', team: 'solo' }] }, poses));
    expect(await page.locator('h2 >> visible=true').allInnerTexts()).toEqual([
      'runner solo',
      'How to read this report',
    ]);
    expect(await page.locator('.facts').innerText()).toContain('2027-01-15 08:00 UTC');
    expect(await page.locator('#markings').textContent()).toMatch(/\d m/);
    const [track, map] = await Promise.all(
      ['.last', 'svg[aria-label=Track]'].map((s) => page.locator(s).boundingBox()),
    );
    expect(
      track.x > map.x && track.x < map.x + map.width && track.y > map.y && track.y < map.y + map.height,
    ).toBe(true);
  });

  it('fits a phone, and prints on a few pages with no table cut off', async () => {
    const page = await open(report, { viewport: { width: 390, height: 800 } });
    const overflow = () => page.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth);
    expect(await overflow()).toBe(0);
    // A4 between its margins.
    await page.setViewportSize({ width: 695, height: 1020 });
    await page.emulateMedia({ media: 'print' });
    expect(await overflow()).toBe(0);
    const pages = (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g).length;
    expect(pages).toBeGreaterThanOrEqual(4);
    expect(pages).toBeLessThanOrEqual(8);
  });
});
