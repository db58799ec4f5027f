import { describe, expect, it } from 'vitest';
import { notices } from '../../../src/sinks/report/notices.js';
import { deadReckoned, drive, reportOf } from '../../support/drives.js';

const testOf = (kind, poses, athlete) =>
  reportOf(
    {
      anchors: [],
      athletes: [{ id: '4', ...athlete }],
      periods: [{ name: 'Test', kind, start: 0, end: 99 }],
    },
    poses,
  );
const resultOf = (...given) => testOf(...given).periods[0].athletes[0];

describe.each([
  ['with UWB', (poses) => poses],
  ['without UWB', deadReckoned],
])('field tests %s', (_, seen) => {
  /** The speed and the metres some seconds after the start of a sprint towards 4.5 m/s. */
  const speedAt = (t) => (t > 0 ? 4.5 * (1 - Math.exp(-t / 2)) : 0);
  const metresAt = (t) => 4.5 * t - 2 * speedAt(t);

  it.each([2, 2.013, 2.037])('time a sprint that starts at %s s, and not the roll back', (start) => {
    const speed = (t) =>
      t < 10 ? speedAt(t - start) : t < 14 ? Math.max(0, speedAt(10 - start) - 2 * (t - 10)) : 1.5;
    const { sprintTest } = resultOf('sprint-test', seen(drive({ seconds: 35, speed })));
    expect(sprintTest.start).toBeCloseTo(start, 2);
    expect(sprintTest.splits.map(metresAt)).toEqual([5, 10, 20].map((metres) => expect.closeTo(metres, 1)));
    expect(sprintTest.topSpeed).toBeCloseTo(speedAt(10 - start), 1);
  });

  it('count the pushes up to 20 m', () => {
    // A stroke in each second adds 0.8 m/s, so 20 m take 6.7 s.
    const speed = (t) => Math.max(0, 0.8 * (Math.floor(t - 2) + Math.min(1, ((t - 2) % 1) / 0.4)) * (t > 2));
    expect(resultOf('sprint-test', seen(drive({ seconds: 12, speed }))).sprintTest.pushes).toBe(7);
  });

  it('give no split past a turn', () => {
    const poses = drive({ seconds: 12, speed: (t) => speedAt(t - 1), yawRate: (t) => (t > 5.5 ? 2 : 0) });
    expect(resultOf('sprint-test', seen(poses)).sprintTest.splits).toHaveLength(2);
  });

  it('find a coast-down between the push and the brakes', () => {
    const speed = (t) => (t < 2 ? t : Math.max(0, 2 - 0.08 * (t - 2) - 1.5 * Math.max(0, t - 12)));
    expect(resultOf('coast-down', seen(drive({ seconds: 16, speed })), { mass: 90 }).coastDown).toMatchObject(
      {
        start: expect.closeTo(3, 0),
        end: expect.closeTo(12, 0),
        deceleration: expect.closeTo(0.08, 3),
        force: expect.closeTo(7.2, 1),
        coefficient: expect.closeTo(0.08 / 9.81, 4),
      },
    );
  });

  it.each([
    ['sprint-test', 'a flying start', 3],
    ['coast-down', 'steady pushing', (t) => 2 + 0.3 * Math.sin(4 * t)],
    ['coast-down', 'rest', 0],
  ])('give no %s for %s, and say so', (kind, _name, speed) => {
    expect(notices(testOf(kind, seen(drive({ seconds: 20, speed })))).at(-1)).toMatch(
      /^No .* was found in "Test"/,
    );
  });
});
