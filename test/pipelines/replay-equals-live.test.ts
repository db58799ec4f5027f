import fc from 'fast-check';
import { from, lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { roundTo } from '../../src/model/units.js';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { writeTo } from '../../src/operators/write-to.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackLive } from '../../src/pipelines/track-poses.js';
import { recorderSink } from '../../src/sinks/recorder-sink.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { tempFolder } from '../support/files.js';

it('gives in a replay the very poses of the live run, with tied stamps and shuffled sources', async () => {
  const { setup, samples: source } = simulateMatch({ athletes: 2, seconds: 4, seed: 3 });
  const samples = await lastValueFrom(source.pipe(toArray()));

  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 5 }), async (seed, count) => {
    const random = new Random(seed);
    const sources = Array.from({ length: count }, () => []);
    for (const sample of samples) {
      // All ranges of a tenth of a second share a stamp with each other, and with the gyros.
      const time = roundTo(sample.time, sample.kind === 'range' ? 1 : 2);
      const garbled = sample.kind === 'gyro' && random.uniform(0, 1) < 0.002 ? { rate: -150 } : {};
      const arrival = time + random.uniform(0, 0.15);
      sources[Math.floor(random.uniform(0, count))].push({
        arrival,
        sample: { ...sample, time, ...garbled },
      });
    }
    const arriving = sources.map((each) =>
      from(each.sort((a, b) => a.arrival - b.arrival).map(({ sample }) => sample)),
    );
    const folder = tempFolder();
    const live = await collect(
      mergeByTime(arriving).pipe(writeTo([recorderSink({ folder, setup })]), trackLive({ setup })),
    );

    const recording = await openRecording({ folder });
    const replayed = await collect(
      recordingSource({ recording }).pipe(trackLive({ setup: recording.setup })),
    );
    expect(live.length).toBeGreaterThan(200);
    expect(JSON.stringify(replayed) === JSON.stringify(live)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
});
