import { join } from 'node:path';
import { expect, it } from 'vitest';
import { collect, trackErrors, trackSource } from 'wheeltrack';
import { runCli } from '../support/cli.js';
import { contentsOf, tempFolder } from '../support/files.js';
import { dataPath, describeWith } from '../support/needs.js';

describeWith(['data'], 'wheeltrack sync on the public recordings', () => {
  function shiftedCopy(name, table, seconds) {
    const files = contentsOf(dataPath('recordings', name));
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
  });

  it.each(['labyrinth', 'plaza'])('finds a shift of the real odometry of %s', async (name) => {
    const { stdout } = await runCli(['sync', shiftedCopy(name, 'odometry.csv', 25), '--json']);
    expect(Math.abs(JSON.parse(stdout).clocks[0].offset_s + 25)).toBeLessThan(0.2);
  });
});
