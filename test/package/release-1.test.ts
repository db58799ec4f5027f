import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isObservable, take } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { collect, runPipeline } from 'wheeltrack';
import { simulateRecording } from '../../src/commands/simulate.js';
import { ROOT } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { labSession } from '../support/lab.js';

// A program written against a release keeps working. These copies of its examples must never be changed.
const example = (name) => import(join(ROOT, 'test/fixtures/release-1/examples', name));
const pipelineOf = async (name) => (await example(`${name}.config.ts`)).default();
const rowsOf = (path) => readFileSync(path, 'utf8').trim().split('\n').slice(1);

function workIn(files = {}) {
  const before = process.cwd();
  process.chdir(tempFolder(files));
  onTestFinished(() => process.chdir(before));
}

describe('the examples of release 1', () => {
  it('track in a program', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    onTestFinished(() => log.mockRestore());
    await example('library.ts');
    expect(Number(/RMSE (\d+) mm/.exec(log.mock.calls[0][0])[1])).toBeLessThan(150);
  });

  it("run a user's operator on a recording", async () => {
    workIn();
    await simulateRecording({ folder: 'match', athletes: 2, seconds: 40, seed: 1, onProgress() {} });
    await runPipeline(() => pipelineOf('recording'));
    const speeds = rowsOf('sprints.csv').map((row) => Number(row.split(',')[5]));
    expect(speeds.length).toBeGreaterThan(10);
    expect(Math.min(...speeds)).toBeGreaterThanOrEqual(2.5);
  });

  it('record and export', async () => {
    workIn();
    await runPipeline(() => pipelineOf('record-and-export'));
    expect(rowsOf('live.csv').length).toBeGreaterThan(700);
    expect(['kinexon.csv', 'live-4.tum', 'live-5.tum', 'practice/gyros.csv'].every(existsSync)).toBe(true);
  });

  it('track straight from logs', async () => {
    const session = await labSession({ seconds: 25 });
    workIn({
      'setup.json': { version: 1, ...session.setup },
      'uwb.csv': session.files['uwb.csv'],
      'frame/Inertial.csv': session.ximu3('frame'),
      'right/Inertial.csv': session.ximu3('right'),
    });
    await runPipeline(() => pipelineOf('logs'));
    expect(rowsOf('poses.csv').filter((row) => row.endsWith('wheels')).length).toBeGreaterThan(300);
  });

  it('give live figures', async () => {
    const lines = await collect((await pipelineOf('live-metrics')).source.pipe(take(2)));
    expect(lines).toEqual([4, 5].map((id) => expect.stringMatching(`^No. ${id}: \\d+ m, sprints \\d+$`)));
  });

  it('pace a match for the viewers', async () => {
    const { source, sinks } = await pipelineOf('foxglove');
    expect(await collect(source.pipe(take(1)))).toMatchObject([{ stage: 'live' }]);
    expect(sinks).toHaveLength(2);
  });

  it('compare the solvers', async () => {
    const { solvers } = (await example('solver-study.ts')).study({ anchors: 4, points: 200 });
    expect(solvers.map(({ rmse }) => rmse < 0.3)).toEqual([true, true, true]);
  });

  // These name real ports and a broker, so they are built and not started. Building checks every option.
  it.each(['live', 'all-devices'])('build the %s pipeline', async (name) => {
    const { source, sinks } = await pipelineOf(name);
    expect(isObservable(source)).toBe(true);
    expect(sinks.every(({ open }) => typeof open === 'function')).toBe(true);
  });
});
