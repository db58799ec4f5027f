import { describe, expect, it } from 'vitest';
import { toDegrees, toRadians } from '../../../src/model/units.js';
import { drive, metricsOf, positionsOnly, steps } from '../../support/drives.js';

const near = (value, digits = 2) => expect.closeTo(value, digits);

describe('speeds', () => {
  const poses = drive({ seconds: 100, speed: steps([10, -1], [20, 0], [30, 1], [25, 2], [16, 4]) });

  it('gives distance, mean, top and mean forward speed', () => {
    expect(metricsOf(poses)).toMatchObject({
      trackedTime: near(100, 6),
      distance: near(150, 0),
      meanSpeed: near(1.5),
      topSpeed: 4,
      meanForwardSpeed: near(140 / 70),
    });
  });

  it('shares the time out over reversing and the zones', () => {
    expect(metricsOf(poses)).toMatchObject({
      reversing: near(0.1),
      speedZones: [0.2, 0.3, 0.25, 0.15].map((share) => near(share)),
    });
  });

  it('puts a speed on an edge in the zone above', () => {
    expect(metricsOf(poses, { speedZones: [2] }).speedZones).toEqual([near(0.5), near(0.4)]);
  });

  it('averages the best runs, and leaves out one that is too short', () => {
    const runs = [1, 2, 3, 4, 2.5, 1.5].flatMap((speed) => [
      [1, 0],
      [5, speed],
    ]);
    const withDash = drive({ seconds: 40, speed: steps(...runs, [1, 0], [0.3, 5]) });
    expect(metricsOf(withDash).bestForwardSpeed).toBeCloseTo((4 + 3 + 2.5 + 2 + 1.5) / 5, 6);
    expect(metricsOf(withDash, { bestOf: 2 }).bestForwardSpeed).toBeCloseTo(3.5, 6);
  });
});

describe('starts', () => {
  const ramp = (acceleration, from, to) => (t) => (t > from && t < to ? acceleration * (t - from) : 0);

  it('averages the acceleration over the first metres from standstill', () => {
    const speed = (t) => ramp(1, 1, 5)(t) + ramp(2, 6, 9)(t);
    expect(metricsOf(drive({ seconds: 10, speed })).startAcceleration).toBeCloseTo(1.5, 6);
  });

  it('stops the clock at startDistance', () => {
    const poses = drive({ seconds: 10, speed: (t) => Math.min(2 * t, 2) });
    expect(metricsOf(poses, { startDistance: 3 }).startAcceleration).toBeCloseTo(2 / 2, 1);
  });

  it('knows none from a start that is broken off, or from a rolling one', () => {
    expect(metricsOf(drive({ seconds: 5, speed: ramp(1, 1, 2.5) })).startAcceleration).toBeUndefined();
    expect(metricsOf(drive({ seconds: 5, speed: (t) => 1 + t })).startAcceleration).toBeUndefined();
  });
});

describe('sprints', () => {
  const poses = drive({ seconds: 30, speed: steps([1, 0], [2, 4], [2, 1], [0.5, 4], [2, 1], [3, 3.5]) });

  it('counts those that are fast enough for long enough', () => {
    expect(metricsOf(poses)).toMatchObject({ sprints: 2, sprintDistance: near(8 + 10.5, 6) });
    expect(metricsOf(poses, { sprintTime: 0.5 }).sprints).toBe(3);
    expect(metricsOf(poses, { sprintSpeed: 3.8 }).sprints).toBe(1);
  });

  it('counts one for a speed that ripples round the threshold, though it is still under way at the end', () => {
    expect(metricsOf(drive({ seconds: 10, speed: (t) => 3 + 0.2 * Math.sin(2 * t) })).sprints).toBe(1);
  });

  it('finds them from positions alone', () => {
    expect(metricsOf(positionsOnly(poses)).sprints).toBe(2);
  });
});

describe('rotation', () => {
  const degrees = (...legs) => steps(...legs.map(([seconds, rate]) => [seconds, toRadians(rate)]));

  it('counts turns to each side, but no wiggle and no slow drift', () => {
    const yawRate = degrees(
      [1, 0],
      [1, 90],
      [1, -180],
      [1, 0],
      [4, 90],
      [1, 0],
      [0.3, 90],
      [1, 0],
      [10, -12],
    );
    const poses = drive({ seconds: 25, speed: 1, yawRate });
    expect(metricsOf(poses)).toMatchObject({ leftTurns: 2, rightTurns: 1, topRotation: near(Math.PI) });
    expect(metricsOf(poses, { turnAngleDeg: 120 })).toMatchObject({ leftTurns: 1, rightTurns: 1 });
    expect(metricsOf(poses, { turnRateDeg: 10 }).rightTurns).toBe(2);
  });

  it('tells curves at speed from turns on the spot', () => {
    const yawRate = degrees(
      [1, 0],
      [1, 200],
      [1, 0],
      [1, -300],
      [1, 0],
      [3, 60],
      [1, -100],
      [5, 0],
      [1, 400],
    );
    const metrics = metricsOf(drive({ seconds: 20, yawRate, speed: steps([5, 0], [9, 2], [6, 1]) }));
    expect(toDegrees(metrics.bestTurnRotation)).toBeCloseTo(250, 6);
    expect(toDegrees(metrics.curveRotation)).toBeCloseTo(70, 6);
  });

  it('averages the rotational acceleration of a slalom as its closed form says', () => {
    const [peak, angular] = [3, 2];
    const poses = drive({ seconds: 20 * Math.PI, speed: 2, yawRate: (t) => peak * Math.sin(angular * t) });
    const from = Math.asin(toRadians(20) / peak);
    const expected = (peak * angular * (1 - Math.sin(from))) / (Math.PI / 2 - from);
    expect(metricsOf(poses).rotationalAcceleration / expected).toBeCloseTo(1, 1.7);
  });

  it('shares the time out over the zones, whichever the side', () => {
    const poses = drive({ seconds: 100, yawRate: degrees([40, 10], [30, -30], [20, 70], [11, -150]) });
    expect(metricsOf(poses).rotationZones).toEqual([0.4, 0.3, 0.2, 0.1].map((share) => near(share)));
  });
});

describe('data quality', () => {
  it('counts gaps, and lets no effort span one', () => {
    const poses = drive({ seconds: 30, speed: 4 }).filter(
      ({ time: t }) => !(t > 5 && t < 8) && !(t > 20 && t < 22),
    );
    expect(metricsOf(poses)).toMatchObject({ gaps: 2, longestGap: 3, trackedTime: near(25, 6), sprints: 3 });
  });

  it('shares the time out over what the poses rest on', () => {
    const poses = drive({ seconds: 10 }).map((pose) =>
      pose.time > 8 ? { ...pose, status: 'wheels' } : pose,
    );
    expect(metricsOf(poses).statuses).toEqual({ 'ranges+wheels': near(0.8), wheels: near(0.2) });
  });

  it('leaves undefined what positions alone cannot tell', () => {
    const metrics = metricsOf(positionsOnly(drive({ seconds: 20, speed: 2, yawRate: 0.5 })));
    expect(Object.keys(metrics).filter((name) => metrics[name] === undefined)).toEqual([
      ...['meanForwardSpeed', 'bestForwardSpeed', 'startAcceleration', 'curveRotation', 'bestTurnRotation'],
      ...['rotationalAcceleration', 'topRotation', 'reversing', 'relativeSpeedZones', 'rotationZones'],
      ...['leftTurns', 'rightTurns', 'hardTurns', 'pushes', 'pushFrequency'],
    ]);
  });

  it('gives zero for what a resting chair with wheel data did not do', () => {
    const nothing = {
      distance: 0,
      sprints: 0,
      pushes: 0,
      leftTurns: 0,
      reversing: 0,
      pushFrequency: undefined,
    };
    expect(metricsOf(drive({ seconds: 20 }))).toMatchObject(nothing);
  });
});
