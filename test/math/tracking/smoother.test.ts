import { describe, expect, it } from 'vitest';
import { mergePasts } from '../../../src/math/tracking/rivals.js';
import { Smoother } from '../../../src/math/tracking/smoother.js';

let ids = 0;

/** Goes on from a trail with a mark for each x, a second apart. A pose's y is how many marks it was smoothed with. */
function extend(trail, ...xs) {
  for (const x of xs) {
    const time = (trail?.mark.time ?? 0) + 1;
    const pose = ({ mean }) => ({ time, x, y: mean[0], sdX: 0.1, sdY: 0.1 });
    const live = () => pose({ mean: [0] });
    trail = { mark: { time, id: ++ids, follows: trail?.mark.id, pose, live }, earlier: trail };
  }
  return trail;
}

function posesOf(trails, { rivals, counting = false } = {}) {
  const smoother = new Smoother();
  const smooth = (marks, count, visit) => {
    for (let index = count - 1; index >= 0; index--) visit(index, { mean: [counting ? marks.length : 0] });
  };
  for (const trail of trails) smoother.push({ time: trail.mark.time, trail, smooth, rivals });
  return smoother.release(Infinity);
}

const stepsOf = (trail) => (trail ? [...stepsOf(trail.earlier), trail] : []);

describe('Smoother', () => {
  const shared = extend(undefined, 0, 0);

  it('takes the past of a hypothesis that becomes the likeliest', () => {
    const poses = posesOf([...stepsOf(extend(shared, 1, 1)), extend(shared, 2, 2, 2)], { counting: true });
    expect(poses.map(({ x }) => x)).toEqual([0, 0, 2, 2, 2]);
    expect(poses.map(({ y }) => y)).toEqual([5, 5, 5, 5, 5]);
  });

  it('smooths each part by itself where that past is no longer kept', () => {
    const { mark, earlier } = extend(shared, 2, 2, 2);
    const shortened = { mark, earlier: { mark: earlier.mark } };
    const poses = posesOf([...stepsOf(extend(shared, 1, 1)), shortened], { counting: true });
    expect(poses.map(({ x }) => x)).toEqual([0, 0, 1, 2, 2]);
    expect(poses.map(({ y }) => y)).toEqual([4, 4, 4, 2, 2]);
  });

  const covering = (weight, metres) => expect.closeTo(Math.sqrt(0.01 + weight * metres ** 2), 12);

  it('covers a rival as far back as it differs', () => {
    const poses = posesOf(stepsOf(extend(shared, 1, 1)), {
      rivals: [{ weight: 0.25, trail: extend(shared, 3, 5) }],
    });
    expect(poses.map(({ x }) => x)).toEqual([0, 0, 1, 1]);
    expect(poses.map(({ sdX }) => sdX)).toEqual([0.1, 0.1, covering(0.25, 2), covering(0.25, 4)]);
  });

  it('still covers the way of a hypothesis that was merged away', () => {
    const kept = extend(shared, 1, 2, 0);
    mergePasts(kept, extend(shared, -1, -2, 0), 0.5);
    expect(posesOf(stepsOf(kept)).map(({ sdX }) => sdX)).toEqual([
      0.1,
      0.1,
      covering(0.5, 2),
      covering(0.5, 4),
      0.1,
    ]);
  });
});
