import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatCheck } from '../../src/commands/check/format.js';
import { checkRecording, undoFixes } from '../../src/commands/check/index.js';
import { InputError } from '../../src/model/errors.js';
import { openRecording } from '../../src/sources/recording/index.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { kindsOf, load, play, spoil } from '../support/mistakes.js';
import { dataPath, describeWith } from '../support/needs.js';
import { skewedRecording } from '../support/skewed-recording.js';

const sound = play({ seed: 3, gyroRate: 25 });
const folderOf = ({ setup, samples }, json?) => skewedRecording({ setup, rows: samples, json });
const filesOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const edit = (folder, change) =>
  writeFileSync(join(folder, 'recording.json'), change(filesOf(folder)['recording.json']));

describe('checkRecording', () => {
  it('saves corrections that give back the sound recording, and undoes them to the letter', async () => {
    const folder = folderOf(spoil.mirror()(spoil.scaleRates(-1, '4', 'left')(sound)));
    edit(folder, (text) => text.replace('"anchors"', '// Measured on Monday.\n  "anchors"'));
    const before = filesOf(folder);
    expect(kindsOf(await checkRecording({ folder }))).toEqual(['layout-mirrored', 'wheel-reversed']);
    expect(filesOf(folder)).toEqual(before);

    const { findings, fixed } = await checkRecording({ folder, fix: true });
    expect([findings.length, fixed.length]).toEqual([0, 2]);
    expect(filesOf(folder)).toEqual({ ...before, 'recording.json': expect.stringContaining('on Monday') });
    expect(JSON.stringify(await load(folder)) === JSON.stringify(await load(folderOf(sound)))).toBe(true);

    expect(await undoFixes({ folder })).toContain('anchors A1 y');
    expect(filesOf(folder)).toEqual(before);
    expect(await undoFixes({ folder })).toEqual([]);
  });

  it.each([1000, 100, 0.001])(
    'corrects ranges that are %d times too large, which the reader refuses',
    async (factor) => {
      const folder = folderOf(spoil.scaleRanges(factor)(sound));
      await expect(load(folder)).rejects.toThrow(InputError);
      expect(await checkRecording({ folder, fix: true })).toMatchObject({ findings: [] });
      expect((await openRecording({ folder })).corrections).toEqual([
        { stream: 'ranges', factor: 1 / factor },
      ]);
    },
  );

  it('saves the offset of clocks that are apart', async () => {
    const folder = folderOf(spoil.delay(7, '5')(sound));
    const { findings, fixed } = await checkRecording({ folder, fix: true });
    expect([findings, kindsOf({ findings: fixed })]).toEqual([[], ['clocks-apart']]);
    expect(
      (await openRecording({ folder })).clocks.find(({ athlete }) => athlete === '5').offset,
    ).toBeCloseTo(-7, 1);
  });

  it("moves a sensor's clock with it to its new label", async () => {
    const clocks = [{ stream: 'gyros', athlete: '4', offset_s: -7 }];
    const folder = folderOf(spoil.delay(7, '4')(spoil.swapAthletes('4', '5')(sound)), { clocks });
    expect(kindsOf({ findings: (await checkRecording({ folder, fix: true })).fixed })).toEqual([
      'athletes-swapped',
    ]);
    expect((await openRecording({ folder })).clocks).toMatchObject([{ athlete: '5', offset: -7 }]);
  });

  it('changes nothing where causes tie, and gives a cure for each', async () => {
    const folder = folderOf(spoil.swapAnchors(0, 2)(sound));
    const before = filesOf(folder);
    expect(formatCheck(await checkRecording({ folder, fix: true }))).toMatch(
      /cannot tell.*Evidence.*Cure \(1\).*Cure \(2\).*changes nothing/s,
    );
    expect(filesOf(folder)).toEqual(before);
  });

  it('saves nothing when it is stopped', async () => {
    const [folder, stop] = [folderOf(spoil.mirror()(sound)), new AbortController()];
    const before = filesOf(folder);
    await expect(
      checkRecording({ folder, fix: true, signal: stop.signal, onProgress: () => stop.abort() }),
    ).rejects.toThrow(/nothing/);
    expect(filesOf(folder)).toEqual(before);
  });
});

describeWith(['data'], 'checkRecording on drills in the middle of the court', () => {
  it('corrects the mistyped anchor, although the ranges alone fit a change to its neighbour better', async () => {
    const { 'recording.json': json, ...tables } = filesOf(dataPath('recordings/drills'));
    const [sound, mistyped] = [JSON.parse(json), JSON.parse(json)];
    mistyped.anchors[0].y -= 2;
    const folder = tempFolder({ ...tables, 'recording.json': mistyped });
    expect(await checkRecording({ folder, fix: true })).toMatchObject({ findings: [] });
    expect((await openRecording({ folder })).setup.anchors).toEqual(sound.anchors);
  });
});

describe('undoFixes', () => {
  const stored = () => tempFolder(filesOf(join(import.meta.dirname, '../fixtures/checked')));

  it('takes back the changes in a stored recording', async () => {
    const folder = stored();
    await undoFixes({ folder });
    const { setup, corrections } = await openRecording({ folder });
    expect([setup.anchors[0].x, setup.athletes[0].chair.wheelRadius, corrections]).toEqual([
      0,
      0.62,
      undefined,
    ]);
  });

  it.each([
    ['"x": -2', '"x": -2.1', /anchors A1 x has been edited/],
    ['["corrections"]', '7', /not a list of changes/],
  ])('refuses when %s has become %s', async (from, to, message) => {
    const folder = stored();
    edit(folder, (text) => text.replace(from, to));
    const before = filesOf(folder);
    await expect(undoFixes({ folder })).rejects.toThrow(message);
    expect(filesOf(folder)).toEqual(before);
  });
});

describe('wheeltrack check', () => {
  it('exits with 1 until the mistake is corrected, and `track` points to it until then', async () => {
    const folder = folderOf(spoil.setTag('4', ({ x }) => ({ x: -x }))(sound));
    const track = () => runCli(['track', folder, '--lag', '0', '--method', 'uwb']);
    expect((await track()).stderr).toMatch(/warning: The tag of athlete "4".*`wheeltrack check`/);
    const found = await runCli(['check', folder, '--json']);
    expect([found.code, kindsOf(JSON.parse(found.stdout))]).toEqual([1, ['tag-offset']]);
    expect(await runCli(['check', folder, '--fix'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Corrected: The tag/),
    });
    expect((await track()).stderr).not.toMatch(/wheeltrack check/);
    expect(await runCli(['check', folder, '--undo'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('athletes 4 tag x'),
    });
  });
});
