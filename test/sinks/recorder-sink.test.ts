import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { concat, from, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { Random } from '../../src/math/random.js';
import { collect, runPipeline } from '../../src/pipelines/run-pipeline.js';
import { recorderSink } from '../../src/sinks/recorder-sink.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';
import { limitFiles, startScript } from './library-script.js';

const { setup } = matchBatches({ athletes: 2 });
const range = (time, more = {}) => ({ kind: 'range', time, athlete: '4', anchor: 'A1', range: 5, ...more });
const record = (folder, source, options?) =>
  runPipeline(() => ({ source, sinks: [recorderSink({ folder, setup })] }), options);

async function readBack(folder) {
  const diagnostics = new Diagnostics();
  const samples = await collect(recordingSource({ recording: await openRecording({ folder }) }), {
    diagnostics,
  });
  return { samples, diagnostics: diagnostics.summary().diagnostics };
}

describe('the recorder', () => {
  it('writes every kind of sample so that it reads back as it was', async () => {
    const random = new Random(1);
    const kinds = [
      () => ({ kind: 'range', athlete: '4', anchor: 'A2', range: random.uniform(1, 30) }),
      () => ({ kind: 'position', athlete: '=5, "b"', x: random.uniform(0, 28), y: random.uniform(0, 1e-7) }),
      () => ({ kind: 'gyro', athlete: '4', sensor: 'left', rate: random.normal(0, 5) }),
      () => ({ kind: 'odometry', athlete: '=5, "b"', speed: random.normal(), yawRate: random.normal() }),
    ];
    const samples = Array.from({ length: 400 }, (_, i) => ({ ...kinds[i % 4](), time: 1.7e9 + i / 97 }));
    const sync = { kind: 'sync', time: 1.7e9 + 9, channel: 'ranges/4', level: 1 };
    const folder = join(tempFolder(), 'new', 'tuesday');
    const own = { ...setup, athletes: [setup.athletes[0], { id: '=5, "b"' }] };
    await runPipeline(() => ({
      source: from([...samples, sync]),
      sinks: [recorderSink({ folder, setup: own })],
    }));

    const toLastBit = (sample) =>
      Object.fromEntries(
        Object.entries(sample).map(([key, value]) => [
          key,
          /rate/i.test(key) ? expect.closeTo(value, 13) : value,
        ]),
      );
    expect((await readBack(folder)).samples.slice(0, 400)).toEqual(samples.map(toLastBit));
    expect(readFileSync(join(folder, 'sync.csv'), 'utf8')).toBe(
      'time_s,channel,level\n1700000009,ranges/4,1\n',
    );
    expect((await openRecording({ folder })).setup).toMatchObject(own);
  });

  it('leaves out and counts what would keep the folder from opening', async () => {
    const folder = tempFolder();
    const bad = [
      range(2, { athlete: '99' }),
      range(3, { anchor: 'B' }),
      range(NaN),
      range(4, { range: NaN }),
    ];
    const { diagnostics } = await record(folder, from([range(1), ...bad]));
    expect(diagnostics.map(({ count }) => count)).toEqual([1, 1, 2]);
    expect((await readBack(folder)).samples).toEqual([range(1)]);
  });

  it.each(['recording.json', 'Gyros.CSV'])(
    'goes to a new folder beside one with %s, and says so',
    async (name) => {
      const root = tempFolder({ [`tuesday/${name}`]: 'old', 'tuesday-2/ranges.csv': 'older' });
      const [diagnostics, notes] = [new Diagnostics(), []];
      diagnostics.listen(({ message }) => notes.push(message));
      await record(join(root, 'tuesday/'), from([range(1)]), { diagnostics });
      expect(readdirSync(join(root, 'tuesday'))).toEqual([name]);
      expect(readFileSync(join(root, 'tuesday', name), 'utf8')).toBe('old');
      expect((await readBack(join(root, 'tuesday-3'))).samples).toEqual([range(1)]);
      expect(notes).toEqual([
        expect.stringMatching(/^Recording to .*tuesday-3, since .* an earlier recording/),
      ]);
    },
  );

  it('keeps what it has when the run fails, and leaves no folder if that is nothing', async () => {
    const root = tempFolder();
    const failing = (samples) =>
      concat(
        from(samples),
        throwError(() => new Error('unplugged')),
      );
    await expect(record(join(root, 'some'), failing([range(1)]))).rejects.toThrow('unplugged');
    await expect(record(join(root, 'none'), failing([]))).rejects.toThrow('unplugged');
    expect((await readBack(join(root, 'some'))).samples).toEqual([range(1)]);
    expect(existsSync(join(root, 'none'))).toBe(false);
  });

  it('leaves a folder that opens after kill -9, with all that came before the last quarter second', async () => {
    const cwd = tempFolder();
    const { child, printed, exited } = startScript(
      `const { setup, batches } = matchBatches({ athletes: 2, seconds: Infinity });
      run(async function* () {
        let seconds = 0;
        for (const { samples } of batches()) {
          yield samples;
          console.log('sent', (seconds += 0.25));
          await sleep(5);
        }
      }, recorderSink({ folder: 'live', setup }));`,
      { cwd },
    );
    await printed(/sent 5\n/);
    child.kill('SIGKILL');
    const { signal, stdout } = await exited;
    const seconds = Number(/([\d.]+)\n$/.exec(stdout)[1]) - 0.25;
    const sent = [...matchBatches({ athletes: 2, seconds }).batches()].flatMap(({ samples }) => samples);
    const { samples } = await readBack(join(cwd, 'live'));
    expect(signal).toBe('SIGKILL');
    expect(samples.filter(({ time }) => time < seconds)).toHaveLength(sent.length);
  });
});

describeWith(['prlimit'], 'the recorder on a full disk', () => {
  it('says so, lets the run go on, resumes when there is room, and fails at the end', async () => {
    const cwd = tempFolder();
    const { code, stdout, stderr } = await startScript(
      `const { setup } = matchBatches({ athletes: 1 });
      const range = (time) => ({ kind: 'range', time, athlete: '4', anchor: 'A1', range: 12.345 });
      run(async function* ({ diagnostics }) {
        yield [range(1)];
        ${limitFiles(55)}
        yield [range(2)];
        yield [range(3), { kind: 'position', time: 3, athlete: '4', x: 1 / 3, y: 1 / 3 }];
        console.log('went on');
        ${limitFiles('unlimited')}
        while (diagnostics.summary().troubles.length > 1) yield await sleep(100).then(() => [range(4)]);
      }, recorderSink({ folder: 'live', setup }));`,
      { cwd },
    ).exited;
    expect({ code, stdout }).toEqual({ code: 1, stdout: 'went on\n' });
    expect(stderr).toMatch(/warning: NOT RECORDING\. Cannot write live.ranges\.csv[^]*over: NOT RECORDING/);
    expect(stderr).toMatch(/failed: The recording in live lacks \d+ samples/);
    expect(readdirSync(join(cwd, 'live'))).toEqual(['ranges.csv', 'recording.json']);
    expect(readFileSync(join(cwd, 'live/ranges.csv'), 'utf8')).toBe(
      'time_s,athlete,anchor,range_m\n1,4,A1,12.345\n4,4,A1,12.345\n',
    );
  });
});
