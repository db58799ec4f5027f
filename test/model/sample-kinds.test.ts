import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { toSampleMessage } from '../../src/format/sample-message.js';
import { KIND_NAMES, columnsOf, specOf } from '../../src/model/sample-kinds.js';
import { toRadians } from '../../src/model/units.js';
import { collect, runPipeline } from '../../src/pipelines/run-pipeline.js';
import { trackPoses } from '../../src/pipelines/track-poses.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { writeRecording } from '../../src/sinks/write-recording.js';
import { faultOf } from '../../src/sources/live/fault-of.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { parseSampleMessage } from '../../src/sources/samples/parse-message.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { tempFolder } from '../support/files.js';

const { setup, samples } = simulateMatch({ athletes: 1, seconds: 6 });
const FIX = { kind: 'position', time: 0, athlete: '4', x: 1, y: 1 };

function sampleOf(kind, change = (value) => value) {
  const { part, values, make } = specOf(kind);
  const numbers = values.map(({ quantity }, i) =>
    quantity === 'angularRate' ? toRadians(12.34 + i) : 4.5 + i,
  );
  return make(1, '4', part === 'anchor' ? 'A1' : 'left', numbers.map(change), 0);
}

async function throughFiles(written) {
  const [folder, diagnostics] = [tempFolder(), new Diagnostics()];
  await runPipeline(() => ({ source: from([FIX, ...written]), sinks: [writeRecording({ folder, setup })] }));
  const read = await collect(recordingSource({ recording: await openRecording({ folder }) }), {
    diagnostics,
  });
  return { folder, read: read.slice(1), reported: diagnostics.summary().diagnostics };
}

it('has the columns that the manual gives', () => {
  const manual = readFileSync(join(import.meta.dirname, '../../docs/recordings.md'), 'utf8');
  for (const kind of KIND_NAMES) expect(manual).toContain(`\`${columnsOf(kind).join(',')}\``);
});

describe.each(KIND_NAMES)('a sample of kind %s', (kind) => {
  const sample = sampleOf(kind);

  it('comes back from a file exactly', async () => {
    expect((await throughFiles([sample])).read).toEqual([sample]);
  });

  it("comes back from the wire, under its table's column names", () => {
    const message = JSON.parse(JSON.stringify(toSampleMessage(sample)));
    expect(Object.keys(message)).toEqual(columnsOf(kind));
    expect(toSampleMessage(parseSampleMessage(message).sample)).toEqual(message);
    expect(parseSampleMessage(message).sample.kind).toBe(kind);
  });

  it('is dropped, from a file and from a device, when any one value is past its limit', async () => {
    const wrong = specOf(kind).values.map(({ max }, at) =>
      sampleOf(kind, (value, i) => (i === at ? -2 * max : value)),
    );
    const { read, reported } = await throughFiles([sample, ...wrong]);
    expect(read).toEqual([sample]);
    expect(reported).toMatchObject([{ kind: 'drop', count: wrong.length }]);
    expect([sample, ...wrong].map((each) => faultOf(setup)(each)?.code)).toEqual([
      undefined,
      ...wrong.map(() => `impossible-${kind}`),
    ]);
  });
});

it('drops and counts one gyro sample of -150 rad/s, which leaves the track as it was', async () => {
  const good = await collect(samples);
  const at = good.findIndex(({ kind, time }) => kind === 'gyro' && time > 4);
  const diagnostics = new Diagnostics();
  const track = (input, options?) => collect(from(input).pipe(trackPoses({ setup, lag: 0 })), options);
  const poses = await track(good.toSpliced(at, 0, { ...good[at], rate: -150 }), { diagnostics });
  expect(poses).toEqual(await track(good));
  expect(diagnostics.summary().diagnostics).toMatchObject([{ kind: 'drop', count: 1 }]);
});
