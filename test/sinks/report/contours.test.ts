import { expect, it } from 'vitest';
import { heatContours } from '../../../src/sinks/report/page/contours.js';

/** A heat map of 20 by 20 m whose time follows a function of the distance from (3, -2). */
function roundMap(secondsAt) {
  const centres = Array.from({ length: 80 }, (_, i) => (i - 39.5) / 4);
  const cells = centres.flatMap((x) =>
    centres.map((y) => ({ x: x + 3, y: y - 2, seconds: secondsAt(Math.hypot(x, y)) })),
  );
  return { cellSize: 0.25, cells };
}

const radii = (loop) => loop.map(({ x, y }) => Math.hypot(x - 3, y + 2));

it('outlines a bell at the radius that holds each share', () => {
  const shares = [0.9, 0.5];
  const levels = heatContours([roundMap((r) => Math.exp(-(r ** 2) / 8))], shares);
  for (const [i, loops] of levels.entries()) {
    expect(loops).toHaveLength(1);
    expect(loops[0].at(-1)).toEqual(loops[0][0]);
    for (const radius of radii(loops[0]))
      expect(radius).toBeCloseTo(2 * Math.sqrt(-2 * Math.log(1 - shares[i])), 0.7);
  }
});

it('leaves a hole inside a ring', () => {
  const [loops] = heatContours([roundMap((r) => Math.exp(-((r - 5) ** 2)))], [0.85]);
  expect(loops.map((loop) => Math.round(radii(loop)[0])).sort()).toEqual([4, 6]);
});
