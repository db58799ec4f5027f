import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { collect, openRecording, recordingSource, trackErrors, trackPoses, trackSource } from 'wheeltrack';
import { ROOT, runCli } from '../support/cli.js';

// What users stored with a release opens whole in every later one. These files must never be changed.
const stored = (name) => join(ROOT, 'test/fixtures/v1', name);
const firstLine = (text) => text.split('\n')[0];

describe('a recording in format version 1', () => {
  it('opens with all of its setup', async () => {
    const { setup } = await openRecording({ folder: stored('recording') });
    expect(setup).toMatchObject({
      name: 'Simulated, format version 1',
      court: 'basketball',
      athletes: [
        {
          id: '4',
          name: 'No. 4',
          team: 'home',
          tag: { x: -0.25, y: 0, z: 0.67 },
          chair: { wheelRadius: 0.34, trackWidth: 0.79, camberDeg: 19 },
        },
        { id: '5', team: 'away' },
      ],
      periods: [{ name: 'First half', start: 0, end: 4 }],
    });
    expect(setup.anchors.map(({ id, x, y, z }) => `${id} ${x} ${y} ${z}`)).toEqual([
      'A1 -2 -2 2.5',
      'A2 30 -2 2.5',
      'A3 30 17 2.5',
      'A4 -2 17 2.5',
    ]);
  });

  it('gives every sample of every table, with its clock corrected', async () => {
    const samples = await collect(
      recordingSource({ recording: await openRecording({ folder: stored('recording') }) }),
    );
    const ofKind = (kind) => samples.filter((sample) => sample.kind === kind);
    expect(['range', 'gyro', 'position', 'odometry', 'sync'].map((kind) => ofKind(kind).length)).toEqual([
      157, 480, 40, 79, 4,
    ]);
    expect(ofKind('range')[0]).toEqual({
      kind: 'range',
      time: 0.0489,
      athlete: '4',
      anchor: 'A1',
      range: 12.89,
    });
    expect(ofKind('gyro')[0]).toMatchObject({
      time: expect.closeTo(0.0037, 9),
      sensor: 'right',
      rate: expect.closeTo(0.018675, 6),
    });
    expect(ofKind('position')[0]).toMatchObject({ time: 0, athlete: '5', x: 11.48, y: 3.91 });
  });

  it('is tracked close to its truth', async () => {
    const recording = await openRecording({ folder: stored('recording') });
    const poses = await collect(recordingSource({ recording }).pipe(trackPoses({ setup: recording.setup })));
    const { overall } = trackErrors({
      poses,
      truth: await collect(trackSource({ path: stored('recording/truth.csv') })),
      skip: 0.5,
    });
    expect(overall.compared).toBe(30);
    expect(overall.rmse).toBeLessThan(0.15);
  });
});

describe.each([
  ['poses.csv', 'csv'],
  ['poses.jsonl', 'jsonl'],
])('%s in format version 1', (name, format) => {
  it('opens whole', async () => {
    const points = await collect(trackSource({ path: stored(name) }));
    expect(points).toHaveLength(31);
    expect(points[0].heading).toBeUndefined();
    expect(points[1]).toMatchObject({
      time: 0.5,
      athlete: '4',
      x: 3.1746,
      y: 9.8933,
      heading: expect.closeTo(0.2988, 4),
    });
    const { stdout } = await runCli(['evaluate', stored(name), stored('recording/truth.csv'), '--json']);
    expect(JSON.parse(stdout).overall).toMatchObject({ rmse_m: 0.026431, compared: 31 });
  });

  it('has fields that track still writes, in the same order', async () => {
    const fields = (text) =>
      format === 'csv' ? firstLine(text).split(',') : Object.keys(JSON.parse(firstLine(text)));
    const then = fields(readFileSync(stored(name), 'utf8'));
    const now = fields((await runCli(['track', stored('recording'), '--format', format])).stdout);
    expect(now.slice(0, then.length)).toEqual(then);
  });
});
