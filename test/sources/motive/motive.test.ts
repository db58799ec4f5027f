import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { isMotiveFile, motiveSource } from '../../../src/sources/motive/motive.js';
import { tempFolder } from '../../support/files.js';
import { motiveCsv } from '../../support/log-files.js';
import { dataPath, describeWith } from '../../support/needs.js';

const poseAt = (time) => (time === 0.5 ? undefined : { x: 1.5 + time, y: 2 * time, heading: 3 - 2 * time });
const CHAIR = { type: 'Rigid Body', name: 'Chair', at: poseAt };
const SPARE = { type: 'Rigid Body', name: 'Spare', at: () => ({ x: 9, y: 9, heading: 0 }) };
const marker = (name) => ({ type: 'Marker', name, at: poseAt });
const TIMES = [0, 0.5, 1, 2.5];

const take = (options) => motiveCsv({ objects: [CHAIR], times: TIMES, ...options });
const fileOf = (content) => join(tempFolder({ 'take.csv': content }), 'take.csv');
const read = (content, options, diagnostics) =>
  collect(motiveSource({ path: fileOf(content), ...options }), { diagnostics });
const close = (point) =>
  Object.fromEntries(
    Object.entries(point).map(([key, value]) => [
      key,
      typeof value === 'number' ? expect.closeTo(value, 4) : value,
    ]),
  );

const TRACK = [0, 1, 2.5].map((time) => close({ time, athlete: 'Chair', ...poseAt(time) }));

describe('motiveSource', () => {
  it.each([
    ...['1.21', '1.23', '1.24', '1.25'].map((version) => [`format ${version}`, take({ version })]),
    ...['Centimeters', 'Millimeters'].map((unit) => [unit, take({ unit })]),
    ['semicolons and decimal commas', take().replaceAll(',', ';').replaceAll('.', ',')],
    ['UTF-16 under a title', Buffer.from(`\ufeffTuesday\r\n${take().replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a last line that is cut short', take({ times: [...TIMES, 3] }).slice(0, -14)],
    ['a last line without its end', take().trimEnd()],
  ])('reads %s with z up, and leaves an untracked frame as a gap', async (_, content) => {
    expect(isMotiveFile(fileOf(content))).toBe(true);
    expect(await read(content)).toEqual(TRACK);
  });

  it("takes Motive's -Z as y, and a quarter turn about its Y as facing that way", async () => {
    const header = take({ times: [] });
    expect(await read(`${header}0,0,0,0.707107,0,0.707107,1.5,0.4,-2,0\n`)).toEqual([
      close({ time: 0, athlete: 'Chair', x: 1.5, y: 2, heading: Math.PI / 2 }),
    ]);
    expect(await read(`${header}0,0,0,0,0,-1,1.5,0.4,-2,0\n`, { forward: 'z' })).toMatchObject([
      close({ heading: -Math.PI / 2 }),
    ]);
  });

  it('reads Euler angles, also where they fold over at a quarter turn', async () => {
    const header = take({ times: [] })
      .replace('Quaternion', 'XYZ')
      .replace('Rotation,Position', 'Spare,Position')
      .replace('Z,W,X', 'Z,,X');
    const points = await read(`${header}0,0,0,30,0,,0,0,0,0\n1,1,180,30,180,,0,0,0,0\n`);
    expect(points.map(({ heading }) => Math.round((heading * 180) / Math.PI))).toEqual([30, 150]);
  });

  it('notices an export with Z up', async () => {
    const points = await read(
      `${take({ times: [] })}0,0,0,0,0,1,1,2,0.4,0\n1,1,0,0,0.707107,0.707107,1,4,0.41,0\n`,
    );
    expect(points).toMatchObject([
      close({ x: 1, y: 2, heading: 0 }),
      close({ x: 1, y: 4, heading: Math.PI / 2 }),
    ]);
  });

  it('gives every rigid body under its name, or the one that is asked for', async () => {
    const content = take({ objects: [SPARE, CHAIR, marker('Unlabeled 1003')] });
    expect((await read(content)).filter(({ athlete }) => athlete !== 'Spare')).toEqual(TRACK);
    expect(await read(content, { body: 'chair', athlete: '4' })).toEqual(
      TRACK.map((point) => ({ ...point, athlete: '4' })),
    );
  });

  it('takes the one labelled marker where there is no body, and claims no heading', async () => {
    const points = await read(
      take({ objects: [marker('Unlabeled 1003'), marker('Chair'), marker('LED 1')] }),
    );
    expect(points).toEqual(TRACK.map((point) => ({ ...point, heading: undefined })));
  });

  it('counts a cut last line', async () => {
    const diagnostics = new Diagnostics();
    await read(take().slice(0, -14), {}, diagnostics);
    expect(diagnostics.summary().diagnostics).toMatchObject([{ code: 'cut-line', count: 1 }]);
  });

  it('knows an export whose header rows are very long', () => {
    const objects = Array.from({ length: 4000 }, (_, i) => marker(`Unlabeled ${i}`));
    expect(isMotiveFile(fileOf(take({ objects, times: [] })))).toBe(true);
    expect(isMotiveFile(fileOf('time_s,athlete,x_m,y_m\n0,4,1,1\n'))).toBe(false);
  });

  it.each([
    ['an unknown body', take(), { body: 'Stool' }, /no body or marker "Stool". It has: "Chair"/],
    [
      'two bodies for one athlete',
      take({ objects: [CHAIR, SPARE] }),
      { athlete: '4' },
      /"Chair", "Spare". Say which/,
    ],
    [
      'an export without its header',
      take().replace(/^[^]*\nFrame/, 'Frame'),
      {},
      /Export it again with the header/,
    ],
    ['an unknown unit', take().replace('Meters', 'Cubits'), {}, /take.csv:1: "Cubits" is not a unit/],
    ['text for a number', take().replace('1.500000', 'far'), {}, /take.csv:8: "far" in column 7/],
    [
      'decimal commas between commas',
      take().replaceAll('0.400000', '0,400000'),
      {},
      /take.csv:8: This row has 11 cells/,
    ],
  ])('refuses %s', async (_, content, options, message) => {
    await expect(read(content, options)).rejects.toThrow(message);
  });
});

describeWith(['data'], 'real Motive exports', () => {
  it('reads the body of format 1.21, and its own markers lie around it', async () => {
    const path = dataPath('devices/motive-1.21/sample_optitrack_take.csv');
    const body = await collect(motiveSource({ path }));
    expect(body).toHaveLength(250);
    expect(body.at(-1).time).toBeCloseTo(249 / 120, 5);
    const markers = await Promise.all(
      [1, 2, 3].map((n) => collect(motiveSource({ path, body: `Rigid Body 1:Marker${n}` }))),
    );
    for (const axis of ['x', 'y']) {
      expect(markers.reduce((sum, [first]) => sum + first[axis], 0) / 3).toBeCloseTo(body[0][axis], 3);
    }
  });

  it('reads the three bodies of format 1.23 from its frames, whatever its header counts', async () => {
    const points = await collect(
      motiveSource({ path: dataPath('devices/motive-1.23/pathviewr_motive_example_data.csv') }),
    );
    expect([...new Set(points.map(({ athlete }) => athlete))]).toEqual(['device02', 'device03', 'device05']);
    expect(new Set(points.map(({ time }) => time)).size).toBe(934);
    expect(points[0].time).toBeCloseTo(72210 / 100, 6);
  });
});
