import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { toRecordingJson } from '../../../src/model/recording-file.js';
import { openRecording, readSetup } from '../../../src/sources/recording/index.js';
import { tempFolder } from '../../support/files.js';

const SETUP = {
  name: 'Café drill',
  court: 'rugby',
  anchors: [
    { id: 'A1', x: -2, y: -2, z: 2.5 },
    { id: 'A2', x: 30, y: -2, z: 2.5 },
  ],
  athletes: [
    {
      id: '4',
      team: 'home',
      tag: { x: -0.22, y: 0, z: 0.7 },
      chair: { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 },
    },
    { id: '__proto__' },
  ],
  periods: [{ name: 'Q1', start: 10, end: 610 }],
};
const CLOCKS = [{ stream: 'gyros', athlete: '4', sensor: 'left', offset: -3.25, drift: 0.00004, at: 60 }];
const TEXT = JSON.stringify(toRecordingJson(SETUP, CLOCKS), null, 2);

async function open(json, others = {}) {
  const diagnostics = new Diagnostics();
  const recording = await openRecording({
    folder: tempFolder({ 'recording.json': json, ...others }),
    diagnostics,
  });
  return { ...recording, warnings: diagnostics.summary().diagnostics.map(({ message }) => message) };
}

describe('recording.json', () => {
  it.each(
    Object.entries({
      'as it is written': TEXT,
      'with a byte-order mark and CR LF': `\ufeff${TEXT.replaceAll('\n', '\r\n')}`,
      'in UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
      'in Windows-1252': Buffer.from(TEXT, 'latin1'),
      'with comments and trailing commas': `// Hall 2\n${TEXT.replace('18', '18, /* measured */')}`,
      'with other spellings of keys': TEXT.replace('anchors', 'Anchors').replace(
        'wheelRadius',
        'wheel_radius',
      ),
      'with numbers for ids and texts for numbers': TEXT.replaceAll('"4"', '4').replace('0.31', '"0,31"'),
      'with keys of its own and nulls': TEXT.replace('"team"', '"shirt": "red", "name": null, "team"'),
    }),
  )('gives the same setup %s', async (_, json) => {
    const { setup, clocks, warnings } = await open(json);
    expect({ setup, clocks, warnings }).toStrictEqual({ setup: SETUP, clocks: CLOCKS, warnings: [] });
  });

  it.each([
    ['"x": 30,', '"x": 30', /json:15: This is not valid JSON: found "y" but expected a comma/],
    ['"rugby"', "'rugby'", /json:4: .*straight double quotes/],
    ['"x": 30,', '"x": 30, "x": 3,', /json:14: "x" is given twice/],
    ['"version": 1', '"version": 2', /version is 2.*Update wheeltrack/],
    ['"version": 1,', '', /version is missing/],
    ['"x": 30', '"x": "far"', /anchors\[1\]\.x must be a number, not "far"/],
    ['"x": 30', '"x": 30000', /anchors lie 30002 m apart.*millimetres/],
    ['"A2"', '"A1"', /Two anchors have the id "A1"/],
    ['0.31', '31', /athletes\[0\]\.chair\.wheelRadius must be a number from 0.01 to 1, in metres, not 31/],
    ['"trackWidth": 0.8,', '', /chair\.trackWidth is missing/],
    ['"rugby"', '"squash"', /court must be one of basketball, rugby, tennis/],
    ['610', '5', /periods\[0\]\.end_s must be later/],
    ['"athlete": "4"', '"athlete": "5"', /clocks\[0\]\.athlete is "5", who is not in athletes/],
    ['"court"', '"timeZone": "Mars", "court"', /timeZone must be a zone/],
    ['"athletes": [', `"athletes": [${'{"id": "x"},'.repeat(500)}`, /502 entries; the limit is 500/],
    ['"rugby"', '['.repeat(50_000), /less nesting/],
  ])('says where and what to do (case %#)', async (good, bad, message) => {
    await expect(open(TEXT.replace(good, bad))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  it('warns of a likely slip in a key or a file name', async () => {
    const { warnings } = await open(TEXT.replace('"tag"', '"tags"'), { 'gyro.csv': '', 'notes.txt': '' });
    expect(warnings).toEqual([
      expect.stringContaining('"tags" in athletes[0] is ignored. Did you mean "tag"?'),
      expect.stringMatching(/gyro\.csv is not read.*gyros\.csv/),
    ]);
  });
});

describe('a recording folder', () => {
  it('has its tables found in any letter case', async () => {
    const { folder, streams } = await open(TEXT, { 'Ranges.CSV': '', 'truth.csv': '' });
    expect(streams).toEqual({ ranges: join(folder, 'Ranges.CSV'), truth: join(folder, 'truth.csv') });
  });

  it('can be named by itself or by its recording.json', async () => {
    const folder = tempFolder({ 'recording.json': TEXT });
    const path = join(folder, 'recording.json');
    expect((await openRecording({ folder: path })).folder).toBe(folder);
    expect([await readSetup({ path }), await readSetup({ path: folder })]).toEqual([SETUP, SETUP]);
  });

  it.each([
    ['absent', /absent: There is no such folder/],
    ['ranges.csv', /This is a file/],
    ['.', /recording\.json: There is no such file/],
  ])('is refused at %s', async (name, message) => {
    const folder = join(tempFolder({ 'ranges.csv': '' }), name);
    await expect(openRecording({ folder })).rejects.toThrow(message);
  });
});
