import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitRigid, transformPoint } from '../../src/math/rigid-fit.js';
import { rms } from '../../src/math/statistics.js';
import { Random } from '../../src/math/random.js';

const random = new Random(1);
const points = Array.from({ length: 30 }, () => ({ x: random.uniform(0, 28), y: random.uniform(0, 15) }));
const metres = fc.double({ min: -100, max: 100, noNaN: true });
const transforms = fc.record({
  rotation: fc.double({ min: -3.14, max: 3.14, noNaN: true }),
  x: metres,
  y: metres,
});

describe('fitRigid', () => {
  it('turns a quarter to the left, heading and all, before it shifts', () => {
    const moved = transformPoint(
      { time: 1, athlete: '4', x: 2, y: 1, heading: 3 },
      { rotation: Math.PI / 2, x: 10, y: 0 },
    );
    expect([moved.x, moved.y, moved.heading]).toEqual(
      [9, 2, 3 - 1.5 * Math.PI].map((n) => expect.closeTo(n, 9)),
    );
  });

  it('finds any transform, from points in a line too', () => {
    fc.assert(
      fc.property(transforms, fc.constantFrom(0, 1), (transform, width) => {
        const pairs = points
          .map(({ x, y }) => ({ x, y: y * width }))
          .map((from) => ({ from, to: transformPoint(from, transform) }));
        const fit = fitRigid(pairs);
        for (const field of ['rotation', 'x', 'y']) expect(fit[field]).toBeCloseTo(transform[field], 8);
        expect(fit.residual).toBeLessThan(1e-5);
      }),
      { seed: 1 },
    );
  });

  it('leaves the residual that it states, which no nearby transform beats', () => {
    const pairs = points.map((from) => ({
      from,
      to: { x: random.normal(-from.y, 0.3), y: random.normal(from.x, 0.3) },
    }));
    const left = (transform) =>
      rms(
        pairs.map(({ from, to }) =>
          Math.hypot(transformPoint(from, transform).x - to.x, transformPoint(from, transform).y - to.y),
        ),
      );
    const fit = fitRigid(pairs);
    expect(left(fit)).toBeCloseTo(fit.residual, 9);
    for (const field of ['rotation', 'x', 'y']) {
      for (const nudge of [-1e-3, 1e-3])
        expect(left({ ...fit, [field]: fit[field] + nudge })).toBeGreaterThan(left(fit));
    }
  });

  it('never mirrors, but tells when that would fit', () => {
    const fit = fitRigid(points.map((from) => ({ from, to: { x: from.y + 3, y: from.x } })));
    expect(fit.residual).toBeGreaterThan(5);
    expect(fit.mirroredResidual).toBeLessThan(1e-5);
  });
});
