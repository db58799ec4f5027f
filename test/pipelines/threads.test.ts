import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { startScript } from '../sinks/library-script.js';

// A thread starts from a script, so these run the built library.
const built = (path) => JSON.stringify(join(ROOT, 'dist', path));

async function resultOf(body) {
  const { stdout, stderr } = await startScript(`
    const { createHash } = await import('node:crypto');
    const { trackOnThreads, threadsFor } = await import(${built('pipelines/track-on-threads.js')});
    const { trackPoses } = await import(${built('pipelines/track-poses.js')});
    const { collect } = await import(${built('pipelines/run-pipeline.js')});
    const { Diagnostics } = await import(${built('runtime/diagnostics.js')});
    console.log(JSON.stringify(await (async () => { ${body} })()));`).exited;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe('tracking on threads', () => {
  it('gives the same poses, diagnostics and calibrations for any number of them', async () => {
    const results = await resultOf(`
      const { setup, batches } = matchBatches({ athletes: 3, seconds: 8, imus: ['frame', 'right'] });
      // One athlete falls silent, and another sends what cannot be.
      const samples = [...batches()].flatMap((batch) => batch.samples)
        .filter(({ athlete, time }) => athlete !== setup.athletes[2].id || time < 6)
        .map((sample, i) => (sample.kind === 'range' && i % 97 === 0 ? { ...sample, range: -1 } : sample));
      const results = [];
      for (const [options, threads] of [[{ lag: 1 }, [2]], [{}, [2, 0]], [{ method: 'uwb', rate: 7 }, [3]]]) {
        const runs = [];
        const all = { setup, ...options };
        for (const track of [trackPoses(all), ...threads.map((count) => trackOnThreads(all, count))]) {
          const diagnostics = new Diagnostics();
          const tracked = fromBatches(() => [samples]).pipe(track);
          const poses = await collect(tracked, { diagnostics });
          const exact = poses.map((pose) => Object.entries(pose).filter(([, value]) => value !== undefined).sort());
          const hash = createHash('sha1').update(JSON.stringify(exact)).digest('hex');
          runs.push({ count: poses.length, hash, summary: diagnostics.summary() });
        }
        results.push(runs);
      }
      return results;`);
    for (const [here, ...others] of results) {
      for (const other of others) expect(other).toEqual(here);
      expect(here.count).toBeGreaterThan(100);
      expect(here.summary.diagnostics.length).toBeGreaterThan(0);
    }
    expect(results[1][1].summary.calibrations).toHaveLength(3);
  });

  it('reads an endless source only a bounded way ahead, and ends its threads when stopped', async () => {
    const { ahead, poses } = await resultOf(`
      const setup = { anchors: [], athletes: [{ id: '4' }, { id: '5' }] };
      let [read, ahead, poses] = [0, 0, 0];
      const stop = new AbortController();
      const source = fromBatches(function* () {
        for (;;) yield Array.from({ length: 2000 }, () => ({ kind: 'position', time: read++ / 20, athlete: '4', x: 1, y: 2 }));
      });
      const write = ({ time }) => {
        ahead = Math.max(ahead, read - time * 20);
        if (++poses === 150_000) stop.abort();
      };
      const sinks = [{ open: () => ({ write, close() {}, abort() {} }) }];
      await runPipeline(() => ({ source: source.pipe(trackOnThreads({ setup, method: 'uwb' }, 2)), sinks }), { signal: stop.signal });
      return { ahead, poses: poses / read };`);
    expect(ahead).toBeLessThan(80_000);
    expect(poses).toBe(1);
  });

  it("brings a thread's InputError back as one", async () => {
    const error = await resultOf(`
      const setup = { anchors: [], athletes: [{ id: '4' }] };
      const wheel = { kind: 'gyro', time: 0, athlete: '4', sensor: 'left', rate: 1 };
      const failure = (threads) => collect(fromBatches(() => [[wheel]]).pipe(trackOnThreads({ setup }, threads)))
        .catch((error) => [error.constructor.name, error.message]);
      return [await failure(0), await failure(2)];`);
    expect(error[1]).toEqual(error[0]);
    expect(error[1]).toEqual(['InputError', expect.stringMatching(/chair/)]);
  });

  it('is for recordings that are large enough, and never uses more threads than jobs', async () => {
    const folder = tempFolder({ small: 'x'.repeat(1_900_000), large: 'x'.repeat(5_000_000) });
    const counts = await resultOf(`
      const of = (ranges) => ({ streams: { ranges: ${JSON.stringify(folder)} + '/' + ranges } });
      return [threadsFor(of('small'), 8), threadsFor(of('large'), 1), threadsFor(of('large'), 2), threadsFor(of('large'), 64)];`);
    expect(counts).toEqual([0, 0, 2, 5]);
  });

  it('writes the same file and summary with --jobs 1 and 2', async () => {
    const cwd = tempFolder();
    await runCli(
      ['simulate', 'match', '--athletes', '4', '--seconds', '40', '--imus', 'frame', 'left', 'right'],
      { cwd },
    );
    const track = (jobs) => runCli(['track', 'match', '--method', 'uwb', '--jobs', jobs], { cwd });
    expect(readFileSync(join(cwd, 'match/imus.csv')).length).toBeGreaterThan(2_000_000);
    const one = await track('1');
    expect(one.code).toBe(0);
    expect(await track('2')).toEqual(one);
  });
});
