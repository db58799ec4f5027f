import { from } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { checkClocks } from '../../src/operators/check-clocks.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { marbles } from '../../src/testing.js';
import { dataPath, describeWith } from '../support/needs.js';

async function warningsOf(source, setup) {
  const diagnostics = new Diagnostics();
  await collect(source.pipe(checkClocks({ setup })), { diagnostics });
  return diagnostics.summary().diagnostics.map(({ message }) => message);
}

describe('checkClocks', () => {
  const { setup, samples: source } = simulateMatch({ athletes: 2, seconds: 170, gyroRate: 25 });
  let samples;
  beforeAll(async () => void (samples = await collect(source)));

  it.each([
    [-0.25, undefined, /about 0.[23] s earlier/],
    [0.5, undefined, /about 0.[45] s later/],
    [-60, undefined, /about 60.[01] s earlier/],
    [80, undefined, /do not speed up and slow down/],
    [5000, undefined, /overlap little or not at all/],
    [2, 'frame', /frame gyro does not turn/],
  ])('warns of gyros that are %d s off (%s), and names the cure', async (offset, only, message) => {
    const moves = ({ sensor }) => sensor !== undefined && sensor === (only ?? sensor);
    const shifted = samples.map((each) => (moves(each) ? { ...each, time: each.time + offset } : each));
    const [warning] = await warningsOf(from(shifted.sort((a, b) => a.time - b.time)), setup);
    expect(warning).toMatch(message);
    expect(warning).toContain('wheeltrack sync');
  });

  it.each([
    [['right'], undefined, [/about 2.0 s later/]],
    [['frame', 'left'], 'frame', [/frame gyro does not turn/]],
    [['left', 'right'], 'left', [/two wheel sensors disagree/]],
    [['frame', 'left', 'right'], 'none', []],
  ])('judges IMUs on %j of which %s is 2 s late', async (imus, only, expected) => {
    const match = simulateMatch({ athletes: 1, seconds: 90, gyroRate: 25, imus });
    const moves = ({ sensor }) => sensor !== undefined && sensor === (only ?? sensor);
    const shifted = (await collect(match.samples)).map((each) =>
      moves(each) ? { ...each, time: each.time + 2 } : each,
    );
    const warnings = await warningsOf(from(shifted.sort((a, b) => a.time - b.time)), match.setup);
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  it.each([1, 2, 3, 4])('is silent on an aligned match (seed %d)', async (seed) => {
    const match = simulateMatch({ athletes: 4, seconds: 25 * seed, seed, gyroRate: 25, noise: seed / 2 });
    expect(await warningsOf(match.samples, match.setup)).toEqual([]);
  });

  it.each(['a-b|', '|', '-', 'a-#'])('passes on %s unchanged', (marble) => {
    marbles(({ cold, expectObservable }) => {
      const values = { a: samples[0], b: { kind: 'sync', time: 1, channel: 'led', level: 1 } };
      expectObservable(cold(marble, values).pipe(checkClocks({ setup }))).toBe(marble, values);
    });
  });
});

describeWith(['data'], 'checkClocks on the public recordings', () => {
  async function check(name, clocks = []) {
    const recording = await openRecording({ folder: dataPath('recordings', name) });
    return warningsOf(recordingSource({ recording: { ...recording, clocks } }), recording.setup);
  }

  it.each(['match', 'drills', 'labyrinth', 'plaza', 'trolley', 'hall-clear', 'hall-blocked'])(
    'is silent on %s',
    async (name) => {
      expect(await check(name)).toEqual([]);
    },
  );

  it('notices real odometry that is 3 s late', async () => {
    expect(await check('labyrinth', [{ stream: 'odometry', offset: 3 }])).toEqual([
      expect.stringMatching(/about (2\.[89]|3\.0) s later/),
    ]);
  });
});
