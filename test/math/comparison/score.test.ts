import { describe, expect, it } from 'vitest';
import { athleteSpans } from '../../../src/math/comparison/excerpt.js';
import { gainOver, scoreTracks } from '../../../src/math/comparison/score.js';
import { againstRanges, againstTruth, byAthlete } from '../../../src/math/comparison/error-metric.js';

const setup = {
  anchors: [{ id: 'A', x: 0, y: 3.5, z: 5 }],
  athletes: [{ id: '4', tag: { x: -0.5, y: 0, z: 1 } }, { id: '5' }],
};
/** 100 s at 10 Hz. */
const track = (at) =>
  Array.from({ length: 1000 }, (_, i) => ({ time: i / 10, athlete: '4', x: 0, y: 0, ...at(i / 10) }));

function scores(metric, poses) {
  const tracks = byAthlete(poses);
  return scoreTracks(metric, athleteSpans(metric, tracks), tracks);
}

describe('judging a variant', () => {
  const still = againstTruth(
    setup,
    track(() => ({})),
    0,
  );

  it('leaves a hole out of the errors, the timeline and the drawn track, and counts it against coverage', () => {
    const poses = track(() => ({ x: 0.3, y: 0.4 })).filter(({ time }) => time < 10 || time >= 20);
    const { score, athletes } = scores(still, poses);
    expect(score).toMatchObject({ rmse: expect.closeTo(0.5, 9), max: 0.5, coverage: 0.9, headingRmse: NaN });
    const [{ timeline, track: drawn }] = athletes;
    expect(timeline.filter((point) => point?.x > 10.5 && point.x < 19.5)).toEqual([]);
    expect(drawn.indexOf(undefined)).toBe(100);
  });

  it('gives no gain for leaving out the hard moments', () => {
    const poses = track((time) => ({ x: time < 50 ? 0.2 : 2 }));
    const reference = scores(still, poses);
    expect(gainOver(reference, scores(still, poses.slice(0, 500)))).toBeCloseTo(0, 9);
    expect(
      gainOver(
        reference,
        scores(
          still,
          poses.map((pose) => ({ ...pose, x: pose.x / 4 })),
        ),
      ),
    ).toBeCloseTo(0.75, 9);
  });

  it('skips the start, and draws the stretch with most movement', () => {
    const metric = againstTruth(
      setup,
      track((time) => ({ x: time > 40 && time < 60 ? time % 5 : 0 })),
      5,
    );
    expect(athleteSpans(metric, new Map())).toMatchObject([
      { id: '4', start: 5, excerpt: { start: 35, end: 65 } },
    ]);
  });

  it('measures a range from the antenna, behind the axle and above the floor, and ignores an impossible one', () => {
    const ranges = [5.25, 0].map((range) => ({
      kind: 'range',
      time: 1.05,
      athlete: '4',
      anchor: 'A',
      range,
    }));
    const metric = againstRanges(setup, ranges, 0);
    const facingUp = scores(
      metric,
      track(() => ({ y: 1, heading: Math.PI / 2 })),
    );
    const antenna = scores(
      metric,
      track(() => ({ y: 0.5 })),
    );
    for (const { score } of [facingUp, antenna]) {
      expect(score).toMatchObject({ rmse: expect.closeTo(0.25, 9), coverage: 1 });
    }
  });
});
