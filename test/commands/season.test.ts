import {
  cpSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { CACHE_FOLDER, SummaryCache, digestProgram } from '../../src/commands/season/cache.js';
import { reportSeason } from '../../src/commands/season/index.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

const NAME = '=Ana <b>';

/** A straight run of 6 s on court. */
function record(root, folder, speed, { start = 0, id = '4', name = NAME, ...json } = {}) {
  mkdirSync(join(root, folder), { recursive: true });
  const setup = { version: 1, court: 'basketball', athletes: [{ id, name }], ...json };
  const rows = Array.from(
    { length: 61 },
    (_, i) => `${start + i / 10},${id},${(3 + (speed * i) / 10).toFixed(2)},5\n`,
  );
  writeFileSync(join(root, folder, 'recording.json'), JSON.stringify(setup));
  writeFileSync(join(root, folder, 'positions.csv'), `time_s,athlete,x_m,y_m\n${rows.join('')}`);
}

function club() {
  const root = tempFolder({ 'club.json': {} });
  record(root, 'a', 1, { date: '2026-03-08' });
  record(root, 'march/2026-03-02 practice', 2, { name: null });
  // Sunday night in UTC is Monday in Tokyo.
  record(root, 'b', 1.5, { id: '9', start: Date.parse('2026-03-08T23:30Z') / 1000, timeZone: 'Asia/Tokyo' });
  return root;
}

async function seasonIn(folder, options) {
  const [diagnostics, tracked, out] = [new Diagnostics(), [], tempFolder()];
  diagnostics.listen(({ code, message }) => code === 'season-tracking' && tracked.push(message.slice(9)));
  const outputs = ['json', 'csv', 'html'].map((ending) => ({ path: join(out, `season.${ending}`) }));
  const defaults = { thresholds: {}, signal: new AbortController().signal, onProgress: () => undefined };
  await reportSeason({ folder, outputs, diagnostics, ...defaults, ...options });
  const [json, csv, page] = outputs.map(({ path }) => readFileSync(path, 'utf8'));
  return { ...JSON.parse(json), rows: parse(csv, { columns: true }), page, tracked, diagnostics };
}

const metres = (value) => expect.closeTo(value, -0.1);

describe('a season', () => {
  it('follows an athlete by name through the weeks, with totals and bests', async () => {
    const { athletes, rows, page } = await seasonIn(club());
    expect(athletes).toMatchObject([
      {
        name: NAME,
        recordings: [{ date: '2026-03-02' }, { date: '2026-03-08' }, { date: '2026-03-09' }],
        weeks: [
          { week: '2026-03-02', recordings: 2, distance_m: metres(18), impacts: null },
          { week: '2026-03-09', recordings: 1, distance_m: metres(9) },
        ],
        personal_bests: { max_speed_m_s: { value: expect.closeTo(2, 0), date: '2026-03-02' } },
      },
    ]);
    expect(rows.map((row) => [row.name, row.week, Number(row.week_distance_m), row.personal_bests])).toEqual([
      [`'${NAME}`, '2026-03-02', metres(18), 'max_speed_m_s distance_m'],
      [`'${NAME}`, '2026-03-02', metres(18), ''],
      [`'${NAME}`, '2026-03-09', metres(9), ''],
    ]);
    expect(page).toMatch(/week from Monday 2026-03-09.*▼ (49|50|51) %/s);
    expect(page).not.toMatch(/Ana <b>|NaN|undefined/);
  });

  it('keeps two people with one shirt number apart, and says what has no date', async () => {
    const root = tempFolder();
    record(root, 'one', 1, { name: 'Ana' });
    record(root, 'two', 1, { name: 'Bo' });
    const { athletes, notices } = await seasonIn(root);
    expect(athletes).toMatchObject([{ name: 'Ana', weeks: [{ week: null }] }, { name: 'Bo' }]);
    expect(notices).toEqual([expect.stringContaining('no date, and so no week: "one", "two".')]);
  });

  it('names and skips what is broken, and counts nothing hidden or twice', async () => {
    const root = club();
    for (const folder of ['.deleted/old', 'bad-json', 'bad-table', 'no-json']) record(root, folder, 3);
    writeFileSync(join(root, 'bad-json/recording.json'), '{');
    writeFileSync(join(root, 'bad-table/positions.csv'), 'nothing\n1\n');
    rmSync(join(root, 'no-json/recording.json'));
    symlinkSync(join(root, 'b'), join(root, 'latest'));
    const { code, stdout, stderr } = await runCli(['report', root, '--json']);
    expect(code).toBe(0);
    expect(JSON.parse(stdout).athletes[0].recordings).toHaveLength(3);
    expect(stderr.match(/(?<=^Skipped )[^:]+/gm)).toEqual(['bad-json', 'bad-table', 'no-json']);
  });

  it.each([
    [() => [{ format: 'timeline' }], /name one recording/],
    [(root) => [{ path: join(root, 'a/positions.csv') }], /part of a recording/],
  ])('refuses an output that cannot be', async (outputs, message) => {
    const root = club();
    await expect(seasonIn(root, { outputs: outputs(root) })).rejects.toThrow(message);
  });

  it('writes nothing when it is interrupted', async () => {
    const [controller, out] = [new AbortController(), tempFolder()];
    const options = { outputs: [{ path: join(out, 'season.html') }], signal: controller.signal };
    await expect(seasonIn(club(), { ...options, onProgress: () => controller.abort() })).rejects.toThrow(
      'Interrupted',
    );
    expect(readdirSync(out)).toEqual([]);
  });
});

describe("a season's cache", () => {
  it('spares what has not changed, even in a copy', async () => {
    const [root, copy] = [club(), tempFolder()];
    const first = await seasonIn(root);
    expect(first.tracked).toHaveLength(3);
    cpSync(root, copy, { recursive: true });
    for (const folder of [root, copy])
      expect(await seasonIn(folder)).toMatchObject({ tracked: [], rows: first.rows });
  });

  it('notices changed data of the same size and time, other thresholds, and a recording that is gone', async () => {
    const root = club();
    const table = join(root, 'a/positions.csv');
    utimesSync(table, 1e9, 1e9);
    await seasonIn(root);
    const { size } = statSync(table);
    record(root, 'a', 0.9, { date: '2026-03-08' });
    utimesSync(table, 1e9, 1e9);
    expect(statSync(table).size).toBe(size);
    expect((await seasonIn(root)).tracked).toEqual(['a']);
    rmSync(join(root, 'march'), { recursive: true });
    expect((await seasonIn(root, { thresholds: { sprintSpeed: 3 } })).tracked).toEqual(['a', 'b']);
    expect(readdirSync(join(root, CACHE_FOLDER))).toHaveLength(2);
  });

  it('notices a changed program', async () => {
    const [root, program] = [tempFolder({ data: '1' }), tempFolder({ 'main.js': 'one' })];
    const get = async (made) =>
      new SummaryCache(root, await digestProgram(program), new Diagnostics()).get(
        'a',
        [join(root, 'data')],
        async () => made,
      );
    expect([await get('first'), await get('second')]).toEqual(['first', 'first']);
    writeFileSync(join(program, 'main.js'), 'two');
    expect(await get('third')).toBe('third');
  });

  it('survives being damaged', async () => {
    const root = club();
    const { rows } = await seasonIn(root);
    const cache = join(root, CACHE_FOLDER);
    const damages = [
      (text) => text.slice(0, 200),
      (text) => text.replace('"distance_m":', '"distance_m":1'),
      () => '\0',
    ];
    readdirSync(cache).forEach((name, i) =>
      writeFileSync(join(cache, name), damages[i](readFileSync(join(cache, name), 'utf8'))),
    );
    expect(await seasonIn(root)).toMatchObject({ rows, tracked: { length: 3 } });

    rmSync(cache, { recursive: true });
    writeFileSync(cache, 'a file in the way');
    const { diagnostics, ...blocked } = await seasonIn(root);
    expect(blocked.rows).toEqual(rows);
    expect(diagnostics.summary().diagnostics).toMatchObject([{ code: 'no-cache' }]);
  });
});
