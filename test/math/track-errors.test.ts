import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointErrors, trackErrors } from '../../src/math/track-errors.js';
import { toRadians } from '../../src/model/units.js';

const point = (time, x, y = 0, more = {}) => ({ time, athlete: '4', x, y, ...more });
const times = (count, rate, from = 0) => Array.from({ length: count }, (_, i) => from + i / rate);

describe('trackErrors', () => {
  it('gives the measures of errors of 1 to 5 m', () => {
    const truth = times(5, 10).map((time) => point(time, 0));
    const poses = [3, 1, 5, 2, 4].map((error, i) => point(i / 10, 0.6 * error, 0.8 * error));
    expect(trackErrors({ poses, truth }).overall).toEqual({
      compared: 5,
      expected: 5,
      coverage: 1,
      rmse: expect.closeTo(Math.sqrt(11), 9),
      mean: expect.closeTo(3, 9),
      median: expect.closeTo(3, 9),
      p95: expect.closeTo(4.8, 9),
      max: expect.closeTo(5, 9),
      headingRmse: undefined,
    });
  });

  it('calls a pose misleading only when it is both far off and sure of itself', () => {
    const truth = times(4, 10).map((time) => point(time, 0));
    const poses = [
      [0.4, 0.01],
      [0.6, 0.1],
      [0.6, 0.3],
      [9, 4],
    ].map(([x, sd], i) => point(i / 10, x, 0, { sdX: 0.6 * sd, sdY: 0.8 * sd }));
    const { overall } = trackErrors({ poses, truth });
    expect(overall.misleading).toBe(0.25);
    expect(overall.rmseOverSd).toBeCloseTo(Math.sqrt(81.88 / 16.1001), 9);
  });

  it('compares forward speeds over a quarter of a second, and never across a gap in the truth', () => {
    const backward = (time) => point(time, time < 5 ? -time : 50 - time, 0, { heading: 0 });
    const truth = times(200, 20)
      .filter((time) => time < 4.9 || time > 5.1)
      .map(backward);
    const speedRmse = (speedAt, against = truth) =>
      trackErrors({
        poses: times(1000, 100).map((time) => ({ ...backward(time), speed: speedAt(time) })),
        truth: against,
      }).overall.speedRmse;
    expect(speedRmse((time) => -1 + Math.sin(8 * Math.PI * time))).toBeCloseTo(0, 3);
    expect(speedRmse(() => 1)).toBeCloseTo(2, 9);
    expect(
      speedRmse(
        () => 1.1,
        truth.map((each) => ({ ...each, heading: undefined })),
      ),
    ).toBeCloseTo(0.1, 9);
  });

  it('interpolates poses to the times of the truth, at any rates and from any start', () => {
    const rate = fc.integer({ min: 1, max: 120 });
    fc.assert(
      fc.property(rate, rate, fc.constantFrom(0, -50, 1.7e9), (poseRate, truthRate, start) => {
        const along = (y) => (time) => point(time, 2 * (time - start), y);
        const poses = times(3 * poseRate + 1, poseRate, start).map(along(0.25));
        const truth = times(2 * truthRate, truthRate, start + 0.013).map(along(0));
        const { overall } = trackErrors({ poses: poses.reverse(), truth: truth.reverse() });
        expect(overall).toMatchObject({ coverage: 1, max: expect.closeTo(0.25, 5) });
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('counts truth in a hole of one pose, and beyond the ends, as not covered', () => {
    const poses = [1, 1.1, 1.2, 1.4, 1.5].map((time) => point(time, 0));
    const truth = [0.95, 1.05, 1.2, 1.25, 1.3, 1.4, 1.55].map((time) => point(time, 0));
    expect(pointErrors({ poses, truth }).map(({ time }) => time)).toEqual([1.05, 1.2, 1.4]);
    expect(trackErrors({ poses, truth }).overall.coverage).toBe(3 / 7);
  });

  it('does not bridge two lone poses that are far apart', () => {
    expect(pointErrors({ poses: [point(0, 0), point(40, 0)], truth: [point(20, 0)] })).toEqual([]);
  });

  it('skips missing truth, which lowers neither accuracy nor coverage', () => {
    const poses = times(5, 10).map((time, i) => point(time, i === 0 || i === 4 ? 0 : 100));
    const truth = [point(0, 0), point(0.1, NaN), point(0.4, 0)];
    expect(trackErrors({ poses, truth }).overall).toMatchObject({ expected: 2, coverage: 1, max: 0 });
  });

  it('interpolates and compares headings through 180 degrees', () => {
    const facing = (time, degrees) => point(time, 0, 0, { heading: toRadians(degrees) });
    const poses = [facing(0, 170), facing(1, -170), point(2, 0)];
    const truth = [facing(0.5, -177), facing(1.5, 90)];
    expect(trackErrors({ poses, truth }).overall.headingRmse).toBeCloseTo(toRadians(3), 9);
    expect(pointErrors({ poses, truth })[0].heading).toBeCloseTo(toRadians(-3), 9);
  });

  it("leaves out each athlete's own start, and pools the rest", () => {
    const track = (athlete, from, x) =>
      times(10, 1, from).map((time, i) => point(time, x(i), 0, { athlete }));
    const truth = [
      ...track('4', 0, () => 0),
      ...track('__proto__', 100, () => 0),
      ...track('10', 0, () => 0),
    ];
    const poses = [
      ...track('4', 0, (i) => (i < 5 ? 9 : 1)),
      ...track('__proto__', 100, (i) => (i < 5 ? 9 : 7)),
    ];
    const { athletes, overall } = trackErrors({ poses, truth, skip: 5 });
    expect(athletes).toMatchObject([
      { athlete: '__proto__', rmse: 7, compared: 5 },
      { athlete: '4', rmse: 1, compared: 5 },
      { athlete: '10', rmse: NaN, coverage: 0 },
    ]);
    expect(overall).toMatchObject({ rmse: 5, coverage: 2 / 3 });
  });

  it('refuses a negative skip', () => {
    expect(() => trackErrors({ poses: [], truth: [], skip: -1 })).toThrow('skip must be zero or more');
  });
});
