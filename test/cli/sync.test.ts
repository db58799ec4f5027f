import { describe, expect, it } from 'vitest';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { runCli } from '../support/cli.js';
import { contentsOf, tempFolder } from '../support/files.js';
import { skewedRecording } from '../support/skewed-recording.js';

async function lateGyros(change = (row) => row) {
  const { setup, samples } = simulateMatch({ athletes: 1, seconds: 60, gyroRate: 50 });
  const stamp = ({ kind, time }) => (kind === 'gyro' ? time + 12.5 : time);
  return skewedRecording({
    setup,
    rows: (await collect(samples)).map(change),
    stamp,
    json: { notes: 'mine' },
  });
}

describe('wheeltrack sync', () => {
  it('saves what it finds, touches nothing else, and changes nothing the second time', async () => {
    const folder = await lateGyros();
    const before = contentsOf(folder);
    const dry = await runCli(['sync', folder, '--dry-run', '--json']);
    expect(JSON.parse(dry.stdout).clocks).toMatchObject([{ stream: 'gyros', found: true, from: 'motion' }]);
    expect(contentsOf(folder)).toEqual(before);

    const first = await runCli(['sync', folder]);
    expect(first).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/gyros +motion +(high|medium) +-12\.\d{3}/),
    });
    const after = contentsOf(folder);
    expect({ ...after, 'recording.json': before['recording.json'] }).toEqual(before);
    expect(JSON.parse(after['recording.json'])).toEqual({
      ...JSON.parse(before['recording.json']),
      clocks: [{ stream: 'gyros', offset_s: expect.closeTo(-12.5, 1) }],
    });

    const second = await runCli(['sync', folder]);
    expect(second).toMatchObject({
      code: 0,
      stdout: first.stdout,
      stderr: expect.stringContaining('unchanged'),
    });
    expect(contentsOf(folder)).toEqual(after);
  });

  it('exits with 2 and saves nothing when the motion cannot tell', async () => {
    const folder = await lateGyros((row) => (row.kind === 'gyro' ? { ...row, rate: 0 } : row));
    const before = contentsOf(folder);
    const { code, stderr } = await runCli(['sync', folder]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/Cannot tell the clock of gyros: .*at rest[^]*sync\.csv/),
    ]);
    expect(contentsOf(folder)).toEqual(before);
  });

  it('exits with 2 without UWB data', async () => {
    const folder = tempFolder({ 'recording.json': { version: 1, anchors: [], athletes: [] } });
    expect(await runCli(['sync', folder])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no ranges.csv'),
    });
  });
});
