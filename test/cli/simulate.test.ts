import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

describe('wheeltrack simulate', () => {
  it("writes a recording that holds the simulator's setup, samples and truth", async () => {
    const cwd = tempFolder();
    const args = 'simulate doubles --court tennis --athletes 4 --seed 7 --seconds 3 --noise 2'.split(' ');
    expect(await runCli(args, { cwd })).toMatchObject({ code: 0, stdout: '' });
    const match = simulateMatch({ court: 'tennis', athletes: 4, seed: 7, seconds: 3, noise: 2 });
    const recording = await openRecording({ folder: join(cwd, 'doubles') });
    const spelt = async (source) =>
      (await collect(source))
        .map(({ time, athlete, anchor, sensor, range, rate }) =>
          [time, athlete, anchor, sensor, range, rate?.toFixed(12)].join(),
        )
        .sort();
    expect(recording.setup).toMatchObject(match.setup);
    expect(await spelt(recordingSource({ recording }))).toEqual(await spelt(match.samples));
    expect(readFileSync(recording.streams.truth, 'utf8').match(/\n/g)).toHaveLength(1 + 4 * 3 * 20);
  });

  it.each([
    [['old'], 'old: There is a recording here already (ranges.csv)'],
    [['old/ranges.csv'], 'This is a file'],
    [['new', '--athletes', '11'], 'from 1 to 10'],
    [['new', '--seconds', 'Infinity'], 'Give a number'],
  ])('refuses %j with exit 2, and touches nothing', async (args, message) => {
    const cwd = tempFolder({ 'old/ranges.csv': 'mine' });
    const { code, stderr } = await runCli(['simulate', ...args], { cwd });
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
    expect(readdirSync(cwd, { recursive: true })).toEqual(['old', join('old', 'ranges.csv')]);
    expect(readFileSync(join(cwd, 'old/ranges.csv'), 'utf8')).toBe('mine');
  });

  it('leaves nothing when it is interrupted', async () => {
    const cwd = tempFolder();
    const { child, exited } = startCli(['simulate', 'long', '--seconds', '20000'], { cwd });
    await vi.waitFor(() => expect(readdirSync(cwd)).toEqual(['long']), { timeout: 60_000 });
    child.kill('SIGINT');
    expect(await exited).toMatchObject({ code: 1, stderr: 'error: Interrupted: nothing was written.\n' });
    expect(readdirSync(cwd)).toEqual([]);
  });
});
