import { from } from 'rxjs';
import { expect } from 'vitest';
import { correctSample } from '../../src/model/corrections.js';
import { checkSetup } from '../../src/operators/check-setup.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { matchBatches } from '../../src/sources/simulator/index.js';

/** The sensors on each chair. */
export const KITS = {
  'three gyros': {},
  'frame and one wheel gyro': { gyros: ['frame', 'right'] },
  'three IMUs': { imus: ['frame', 'left', 'right'] },
  'frame and one wheel IMU': { imus: ['frame', 'right'] },
};

/** A simulated match as `{ setup, samples, truth }`, with arrays. */
export function play(options, script?) {
  const { setup, batches } = matchBatches({ athletes: 2, seconds: 60, gyroRate: 50, ...options }, script);
  const all = [...batches()];
  return { setup, samples: all.flatMap(({ samples }) => samples), truth: all.flatMap(({ truth }) => truth) };
}

const onSetup = (change) => (match) => ({ ...match, setup: { ...match.setup, ...change(match.setup) } });
const onAnchors = (change) =>
  onSetup(({ anchors }) => ({
    anchors: anchors.map((each, i) => ({ ...each, ...change(each, i, anchors) })),
  }));
const onAthlete = (id, change) =>
  onSetup(({ athletes }) => ({
    athletes: athletes.map((each) => (each.id === id ? { ...each, ...change(each) } : each)),
  }));
const onSamples = (test, change) => (match) => ({
  ...match,
  samples: match.samples
    .map((each) => (test(each) ? { ...each, ...change(each) } : each))
    .sort((a, b) => a.time - b.time),
});
const turning = (athlete?, sensor?) => (sample) =>
  'sensor' in sample &&
  (athlete ?? sample.athlete) === sample.athlete &&
  (sensor ?? sample.sensor) === sample.sensor;
const times =
  (factor) =>
  ({ kind, rate, gx, gy, gz }) =>
    kind === 'gyro' ? { rate: rate * factor } : { gx: gx * factor, gy: gy * factor, gz: gz * factor };

/** Ways to spoil a match, as a new user would. Each gives a function from a match to a match. */
export const spoil = {
  swapAnchors: (a, b) => onAnchors((_, i, all) => ({ id: all[i === a ? b : i === b ? a : i].id })),
  mirror: () => onAnchors(({ y }) => ({ y: 15 - y })),
  moveAnchor: (index, axis, by) =>
    onAnchors((anchor, i) => (i === index ? { [axis]: anchor[axis] + by } : {})),
  raiseAnchors: (by) => onAnchors(({ z }) => ({ z: z + by })),
  scaleAnchors: (factor) => onAnchors(({ x, y, z }) => ({ x: x * factor, y: y * factor, z: z * factor })),
  scaleRanges: (factor) =>
    onSamples(
      ({ kind }) => kind === 'range',
      ({ range }) => ({ range: range * factor }),
    ),
  scaleRates: (factor, athlete?, sensor?) => onSamples(turning(athlete, sensor), times(factor)),
  swapAthletes: (a, b) =>
    onSamples(turning(), ({ athlete }) => ({ athlete: athlete === a ? b : athlete === b ? a : athlete })),
  swapSides: (id) =>
    onSamples(turning(id), ({ sensor }) => ({ sensor: { left: 'right', right: 'left' }[sensor] ?? sensor })),
  delay: (seconds, id?) => onSamples(turning(id), ({ time }) => ({ time: time + seconds })),
  setTag: (id, change) => onAthlete(id, ({ tag }) => ({ tag: { ...tag, ...change(tag) } })),
  scaleChair: (id, field, factor) =>
    onAthlete(id, ({ chair }) => ({ chair: { ...chair, [field]: chair[field] * factor } })),
};

/** The commonest mistakes by the kind of their finding. Where they are made depends on a seed. */
export function commonMistakes(seed, [a, b] = seed % 2 ? ['4', '5'] : ['5', '4']) {
  return {
    'anchors-swapped': spoil.swapAnchors(seed % 4, (seed + 1) % 4),
    'layout-mirrored': spoil.mirror(),
    'anchor-coordinate': spoil.moveAnchor(seed % 4, seed % 3 ? 'x' : 'y', seed % 5 < 2 ? 2 : -2),
    'wheel-reversed': spoil.scaleRates(-1, a, 'right'),
    'frame-reversed': spoil.scaleRates(-1, a, 'frame'),
    'rate-unit': spoil.scaleRates(Math.PI / 180, seed % 2 ? undefined : a),
    'athletes-swapped': spoil.swapAthletes(a, b),
    'tag-offset': spoil.setTag(a, ({ x }) => ({ x: -x })),
    'wheel-radius': spoil.scaleChair(a, 'wheelRadius', 2),
  };
}

/** A recording folder as `{ setup, samples }`. */
export async function load(folder) {
  const recording = await openRecording({ folder });
  return { setup: recording.setup, samples: await collect(recordingSource({ recording })) };
}

/** The result of each check of a match, with the `time` of the data at which it came. */
export function checksOf({ setup, samples }, options = {}) {
  const checks = [];
  let time;
  from(samples)
    .pipe(checkSetup({ setup, ...options, onCheck: (check) => checks.push({ ...check, time }) }))
    .subscribe((sample) => (time = sample.time));
  return checks;
}

export const checkOf = (match) => checksOf(match)[0];

/** The kinds of each finding's causes, such as `['tag-offset / track-width']`, in the order of the alphabet. */
export const kindsOf = ({ findings }) =>
  findings
    .map(({ causes }) =>
      causes
        .map(({ kind }) => kind)
        .sort()
        .join(' / '),
    )
    .sort();

/** Expects a check's corrections to give back the sound match. */
export function expectRestored(sound, spoilt, { setup, corrections }) {
  const byId = (anchors) =>
    Object.fromEntries(
      anchors.map(({ id, x, y, z }) => [id, [x, y, z].map((each) => expect.closeTo(each, 2))]),
    );
  expect(Object.fromEntries(setup.anchors.map(({ id, x, y, z }) => [id, [x, y, z]]))).toEqual(
    byId(sound.setup.anchors),
  );
  expect(setup.athletes).toEqual(sound.setup.athletes);
  const isBack = (sample, i) =>
    Object.entries(correctSample(sample, corrections)).every(
      ([key, value]) => value === sound.samples[i][key] || Math.abs(value / sound.samples[i][key] - 1) < 1e-6,
    );
  expect(spoilt.samples.slice(0, 500).every(isBack)).toBe(true);
}
