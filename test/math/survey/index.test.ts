import { describe, expect, it } from 'vitest';
import { surveyAnchors } from '../../../src/math/survey/index.js';
import { rms } from '../../../src/math/statistics.js';
import { Random } from '../../../src/math/random.js';

const HALL = [
  [-2, -2, 2.5],
  [30, -1, 3],
  [29, 17, 2],
  [-1, 16, 6],
  [12, 18, 2.5],
  [16, -3, 4],
].map(([x, y, z], k) => ({ id: 'ABCDEF'[k], x, y, z }));
const between = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const allPairs = (anchors) => anchors.flatMap((a, i) => anchors.slice(i + 1).map((b) => [a.id, b.id]));

/** Surveys true anchors, of which the first `known` have their place given. `error` is added to each distance. */
function survey(truth, { pairs = allPairs(truth), error = () => 0, known = 3, ...options } = {}) {
  const find = (id) => truth.find((anchor) => anchor.id === id);
  const distances = pairs.map(([from, to], k) => ({
    from,
    to,
    distance: between(find(from), find(to)) + error(k),
    line: k + 2,
  }));
  const anchors = truth.map(({ id, x, y, z }, k) => ({ id, z, place: k < known ? { x, y } : undefined }));
  const result = surveyAnchors({ anchors, distances, noise: 0.03, image: 'usual', ...options });
  const miss = Math.max(...result.anchors.map((anchor, k) => between(anchor, truth[k])));
  return { ...result, miss, codes: result.warnings.map(({ code }) => code) };
}

function ring(random, count) {
  return Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * (k + random.uniform(0, 0.5))) / count;
    return { id: `A${k}`, x: 18 * Math.cos(angle), y: 11 * Math.sin(angle), z: random.uniform(1, 6) };
  });
}

describe('surveyAnchors', () => {
  it.each([3, 4, 5, 8, 12])('recovers %i anchors at unequal heights from exact distances', (count) => {
    const { miss, frame } = survey(ring(new Random(count), count));
    expect(miss).toBeLessThan(1e-6);
    expect(frame).toBe('places');
  });

  it('recovers layouts with a third of the pairs missing', () => {
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed);
      const truth = ring(random, 10);
      const { miss, codes } = survey(truth, { pairs: allPairs(truth).filter(() => random.chance(0.67)) });
      expect(miss).toBeLessThan(1e-5);
      expect(codes).toEqual([]);
    }
  });

  it('states the scatter that noise really gives, and seldom blames a distance for it', () => {
    const random = new Random(5);
    const truth = HALL.slice(0, 5);
    const runs = Array.from({ length: 40 }, () =>
      survey(truth, { known: 5, error: () => random.normal(0, 0.03) }),
    );
    const misses = runs.flatMap(({ anchors }) =>
      anchors.map((anchor, k) => between(anchor, truth[k]) / anchor.sd),
    );
    expect(rms(misses)).toBeGreaterThan(0.8);
    expect(rms(misses)).toBeLessThan(1.15);
    expect(runs.flatMap(({ codes }) => codes).length).toBeLessThan(2);
  });

  it('puts the first anchor at the origin, the second on x and the rest to the left, or mirrors that', () => {
    const truth = [
      [0, 0],
      [20, 0],
      [20, 10],
      [0, 10],
    ].map(([x, y], k) => ({ id: 'ABCD'[k], x, y, z: 2 }));
    expect(survey(truth, { known: 0 })).toMatchObject({ miss: expect.closeTo(0, 6), frame: 'own' });
    expect(survey(truth, { known: 0, image: 'mirrored' }).anchors[2].y).toBeCloseTo(-10, 6);
  });

  it('with two known places takes the side on which the court is', () => {
    const clockwise = [HALL[1], HALL[0], HALL[3], HALL[2]];
    const { miss, frame } = survey(clockwise, { known: 2, centre: { x: 14, y: 7.5 } });
    expect([miss, frame]).toEqual([expect.closeTo(0, 6), 'two-anchors']);
  });

  it.each([0.6, -9, 200])('leaves out whichever distance of six anchors is %f m wrong', (wrong) => {
    for (const [index, [from, to]] of allPairs(HALL).entries()) {
      const { miss, distances, codes } = survey(HALL, { error: (k) => (k === index ? wrong : 0) });
      expect(distances.filter(({ used }) => !used)).toMatchObject([{ from, to, lines: [index + 2] }]);
      expect(codes).toEqual(['wrong-distance']);
      expect(miss).toBeLessThan(1e-5);
    }
  });

  it('leaves out two wrong distances of eight anchors', () => {
    const { miss, codes } = survey(ring(new Random(1), 8), { error: (k) => ({ 3: 2, 17: -1 })[k] ?? 0 });
    expect([miss, codes]).toEqual([expect.closeTo(0, 5), ['wrong-distance', 'wrong-distance']]);
  });

  it('blames no single distance of four anchors, and refuses when they are far apart', () => {
    const four = HALL.slice(0, 4);
    const { warnings } = survey(four, { error: (k) => (k === 1 ? 0.25 : 0) });
    expect(warnings).toMatchObject([
      { code: 'disagreement', message: expect.stringMatching(/cannot tell which/) },
    ]);
    expect(() => survey(four, { error: (k) => (k === 1 ? 3 : 0) })).toThrow(
      /cannot tell which.*A to C \(line 3\)/,
    );
  });

  it.each([
    ['the majority', ['BA', 'AB']],
    ['the other pairs', ['BA']],
  ])('lets %s judge repeats that disagree', (_, repeats) => {
    const four = HALL.slice(0, 4);
    const { miss, distances } = survey(four, {
      pairs: [...allPairs(four), ...repeats],
      error: (k) => (k ? 0 : 1),
    });
    expect(distances.filter(({ used }) => !used)).toMatchObject([{ lines: [2] }]);
    expect(miss).toBeLessThan(1e-6);
  });

  it.each([
    ['four sides', 4, ['AB', 'BC', 'CD', 'DA', 'AB'], /not rigid.*Also measure A to C\.$/],
    [
      'two separate triangles',
      6,
      ['AB', 'BC', 'CA', 'DE', 'EF', 'FD'],
      /Also measure A to D, A to E, B to D\.$/,
    ],
  ])('refuses %s and says what to measure', (_, count, pairs, message) => {
    expect(() => survey(HALL.slice(0, count), { pairs })).toThrow(message);
  });

  it('names the fold that four sides and one diagonal allow, and gives the open layout', () => {
    const { miss, warnings, codes } = survey(HALL.slice(0, 4), { pairs: ['AB', 'BC', 'CD', 'DA', 'AC'] });
    expect(codes).toEqual(['fold', 'unchecked']);
    expect(warnings[0].message).toMatch(/B to D is 35.36 m/);
    expect(miss).toBeLessThan(1e-6);
  });

  it('lets a known place settle a fold', () => {
    const { codes } = survey(HALL.slice(0, 4), { known: 4, pairs: ['AB', 'BC', 'CD', 'DA', 'AC'] });
    expect(codes).toEqual(['unchecked']);
  });

  it('warns of anchors in a line, and of known places that the distances contradict', () => {
    const line = [0, 9, 20, 28].map((x, k) => ({ id: 'ABCD'[k], x, y: 0, z: 2 }));
    expect(survey(line, { known: 0 }).codes).toContain('weak-anchor');
    expect(survey(HALL.slice(0, 3), { error: () => 2 }).codes).toContain('misplaced');
  });

  it('refuses a distance shorter than the difference in height', () => {
    expect(() => survey(HALL, { error: (k) => (k === 2 ? -17 : 0) })).toThrow(
      /A and D differ by 3.50 m.*line 4/,
    );
  });
});
