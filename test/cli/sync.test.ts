import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { trackErrors } from '../../src/math/track-errors.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackSource } from '../../src/sources/recording/index.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { dataPath, describeWith } from '../support/needs.js';
import { skewedRecording } from '../support/skewed-recording.js';

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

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
    const before = contents(folder);
    const dry = await runCli(['sync', folder, '--dry-run', '--json']);
    expect(JSON.parse(dry.stdout).clocks).toMatchObject([{ stream: 'gyros', found: true, from: 'motion' }]);
    expect(contents(folder)).toEqual(before);

    const first = await runCli(['sync', folder]);
    expect(first).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/gyros +motion +(high|medium) +-12\.\d{3}/),
    });
    const after = contents(folder);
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
    expect(contents(folder)).toEqual(after);
  });

  it('exits with 2 and saves nothing when the motion cannot tell', async () => {
    const folder = await lateGyros((row) => (row.kind === 'gyro' ? { ...row, rate: 0 } : row));
    const before = contents(folder);
    const { code, stderr } = await runCli(['sync', folder]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/Cannot tell the clock of gyros: .*at rest[^]*sync\.csv/),
    ]);
    expect(contents(folder)).toEqual(before);
  });

  it('exits with 2 without UWB data', async () => {
    const folder = tempFolder({ 'recording.json': { version: 1, anchors: [], athletes: [] } });
    expect(await runCli(['sync', folder])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no ranges.csv'),
    });
  });
});

describeWith(['data'], 'wheeltrack sync on the public recordings', () => {
  function shiftedCopy(name, table, seconds) {
    const files = contents(dataPath('recordings', name));
    return tempFolder({
      ...files,
      [table]: files[table].replace(/^[\d.]+/gm, (time) => (+time + seconds).toFixed(4)),
    });
  }

  async function tracked(folder) {
    const path = join(tempFolder(), 'poses.csv');
    const { stderr } = await runCli(['track', folder, '--out', path]);
    const poses = await collect(trackSource({ path }));
    const truth = await collect(trackSource({ path: join(folder, 'truth.csv') }));
    return { stderr, rmse: trackErrors({ poses, truth, skip: 5 }).overall.rmse };
  }

  it('brings match with shifted gyros within 15 % of its unshifted RMSE', async () => {
    const folder = shiftedCopy('match', 'gyros.csv', -47.321);
    expect((await runCli(['sync', folder])).code).toBe(0);
    const [synced, unshifted] = [await tracked(folder), await tracked(dataPath('recordings', 'match'))];
    expect(synced.rmse).toBeLessThan(1.15 * unshifted.rmse);
    expect(synced.stderr).not.toContain('wheeltrack sync');
  }, 180_000);

  it.each(['labyrinth', 'plaza'])('finds a shift of the real odometry of %s', async (name) => {
    const { stdout } = await runCli(['sync', shiftedCopy(name, 'odometry.csv', 25), '--json']);
    expect(Math.abs(JSON.parse(stdout).clocks[0].offset_s + 25)).toBeLessThan(0.2);
  });
});
