import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { EMPTY, from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { perAthlete } from '../../src/operators/per-athlete.js';
import { ukf } from '../../src/operators/ukf.js';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { trackLive, trackPoses } from '../../src/pipelines/track-poses.js';
import { poseFileSink } from '../../src/sinks/pose-file-sink.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { tempFolder } from '../support/files.js';

const { setup } = matchBatches({ athletes: 1 });
const [{ id: athlete }] = setup.athletes;
const RANGES = Array.from({ length: 300 }, (_, i) => {
  const { id, x, y, z } = setup.anchors[i % setup.anchors.length];
  return { kind: 'range', time: i / 45, athlete, anchor: id, range: Math.hypot(x - 9, y - 6, z - 0.7) };
});
const ranges = (slip) => from(RANGES.map((sample) => ({ ...sample, ...slip(sample) })));

async function run(source, format?) {
  const folder = tempFolder();
  const sinks = [poseFileSink({ path: join(folder, 'poses'), setup, format })];
  return runPipeline(() => ({ source, sinks })).catch((error) => {
    expect(error.name).toBe('InputError');
    expect(readdirSync(folder)).toEqual([]);
    return { error: error.message };
  });
}
const said = ({ error, diagnostics }) => error ?? diagnostics.map(({ message }) => message).join('\n');

describe('a slip in a config', () => {
  it('is not suspected in good samples', async () => {
    expect(said(await run(from(RANGES).pipe(trackPoses({ setup }))))).toBe('');
  });

  it.each([
    ['a plural kind', () => ({ kind: 'ranges' }), /kind "ranges".*one of .*range/],
    ['no kind', () => ({ kind: undefined }), /kind undefined/],
    ['a number for an id', () => ({ athlete: 4 }), /`athlete` is 4.*text in quotes/],
    ['no athlete', () => ({ athlete: undefined }), /`athlete` is undefined/],
    ['a text for a time', ({ time }) => ({ time: String(time) }), /as a number of seconds/],
    ['no time', () => ({ time: undefined }), /as a number of seconds/],
  ])('is an error that names the cure: %s', async (_, slip, message) => {
    expect((await run(ranges(slip).pipe(trackPoses({ setup })))).error).toMatch(message);
  });

  it.each([0, 1.7e12])('is named when times are milliseconds from %d', async (start) => {
    const source = ranges(({ time }) => ({ time: start + time * 1000 }));
    expect(said(await run(source.pipe(trackPoses({ setup }))))).toMatch(/divide milliseconds by 1000/);
    expect(said(await run(mergeByTime([source]).pipe(trackLive({ setup }))))).toMatch(/divide milliseconds/);
  });

  it.each(['csv', 'jsonl', 'tum', 'kinexon'])('names the operator that a %s sink lacks', async (format) => {
    const estimates = from(RANGES).pipe(
      perAthlete(setup.athletes, (athlete) => ukf({ venue: setup, athlete })),
    );
    expect((await run(estimates, format)).error).toMatch(/Put fixedLagRts/);
    expect((await run(from(RANGES), format)).error).toMatch(/through trackPoses/);
  });
});

describe('a run without one pose says why', () => {
  it.each([
    ['no samples', EMPTY, /not one pose. No sample of any athlete/],
    [
      'a misnamed field',
      ranges(({ range }) => ({ range: undefined, range_m: range })),
      /not one pose.*needs `range`/,
    ],
    ['unknown anchors', ranges(() => ({ anchor: 'B' })), /not one pose.*anchor "B"/],
    ['one anchor', from(RANGES.filter(({ anchor }) => anchor === 'A1')), /not one pose.*two anchors/],
  ])('%s', async (_, source, message) => {
    expect(said(await run(source.pipe(trackPoses({ setup }))))).toMatch(message);
  });
});
