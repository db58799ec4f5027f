import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { drive, lengthOf, reportOf } from '../../support/drives.js';

const venue = { court: 'basketball', anchors: [] };
const alone = { ...venue, athletes: [{ id: '4' }] };
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('periods', () => {
  const poses = drive({
    seconds: 60,
    speed: (t) => 2 + 2 * Math.sin(t) + 0.3 * Math.sin(9 * t),
    yawRate: (t) => 2 * Math.sin(0.7 * t),
  }).filter(({ time }) => time <= 30 || time >= 34);

  it('add up to the whole, wherever they are cut', () => {
    const property = fc.property(fc.double({ min: 1, max: 59, noNaN: true }), (cut) => {
      const periods = [
        { name: 'First', start: 0, end: cut },
        { name: 'Second', start: cut, end: 61 },
      ];
      const report = reportOf({ ...alone, periods }, poses);
      for (const name of ['distance', 'trackedTime', 'sprints', 'sprintDistance', 'pushes', 'leftTurns']) {
        const whole = report.athletes[0].metrics[name];
        expect(whole).toBeGreaterThan(0);
        expect(sum(report.periods.map(({ athletes }) => athletes[0].metrics[name]))).toBeCloseTo(whole, 4);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('have their own coverage and gaps, and no figures where there are no data', () => {
    const periods = [
      { name: 'Drill', start: 22, end: 32 },
      { name: 'Later', start: 100, end: 200 },
    ];
    const [drill, later] = reportOf({ ...alone, periods }, poses).periods.map(({ athletes }) => athletes[0]);
    expect(drill).toMatchObject({ coverage: expect.closeTo(0.8, 6), metrics: { gaps: 1, longestGap: 2 } });
    expect(later).toMatchObject({ coverage: 0, metrics: undefined });
  });
});

describe('a report', () => {
  it("measures coverage against everyone's time, and keeps an athlete who was never seen", () => {
    const setup = { ...venue, athletes: [{ id: '4' }, { id: '__proto__' }, { id: '6' }] };
    const poses = [...drive({ seconds: 40 }), ...drive({ athlete: '__proto__', start: 30, seconds: 10 })];
    const { athletes } = reportOf(setup, poses);
    expect(athletes.map(({ coverage }) => coverage)).toEqual([expect.closeTo(1), expect.closeTo(0.25), 0]);
    expect(athletes[2].metrics).toBeUndefined();
  });

  it('credits each part of the floor with the time spent there, and breaks track and speed at a gap', () => {
    const poses = [
      ...drive({ seconds: 30, x: 3.1, y: 4.1 }),
      ...drive({ start: 40, seconds: 10, x: 20.6, y: 9.9 }),
    ];
    const [{ heatMap, track, speed }] = reportOf(alone, poses).athletes;
    expect(heatMap.cells).toEqual([
      { x: 3.25, y: 4.25, seconds: expect.closeTo(30) },
      { x: 20.75, y: 9.75, seconds: expect.closeTo(10) },
    ]);
    expect(track).toEqual([[{ x: 3.1, y: 4.1 }], [{ x: 20.6, y: 9.9 }]]);
    expect(speed.map((piece) => Math.round(piece[0].time))).toEqual([0, 40]);
  });

  it("follows a team's shape over time, and averages it for each period", () => {
    const athletes = ['a', 'b', 'c'].map((id) => ({ id, team: 'home' }));
    const setup = { ...venue, athletes, periods: [{ name: 'Early', start: 0, end: 4 }] };
    const poses = [
      ...drive({ athlete: 'a', seconds: 10, x: 2, y: 2 }),
      ...drive({ athlete: 'b', seconds: 10, x: 2, y: 8 }),
      ...drive({ athlete: 'c', seconds: 10, x: 2, y: 5, speed: 1 }),
    ];
    const { teams, periods } = reportOf(setup, poses);
    expect(teams[0].shape.area[0].length).toBeGreaterThan(50);
    for (const { time, mean } of teams[0].shape.area[0]) expect(mean).toBeCloseTo(3 * time, 6);
    expect(teams[0].meanShape).toMatchObject({
      x: expect.closeTo(2 + 5 / 3),
      y: 5,
      area: expect.closeTo(15),
    });
    expect(periods[0].teams[0].meanShape.area).toBeCloseTo(6, 0);
  });

  it('keeps a bounded picture of a long, roaming recording without losing time, peaks or extent', () => {
    const speed = (t) => (t >= 5000 && t < 5002 ? 6 : 2);
    const poses = drive({ seconds: 4 * 3600, rate: 2, speed, yawRate: (t) => 1 / Math.sqrt(100 + t) });
    const [{ heatMap, track, speed: trace }] = reportOf(alone, poses).athletes;
    expect(heatMap.cells.length).toBeLessThanOrEqual(3000);
    expect(sum(heatMap.cells.map(({ seconds }) => seconds))).toBeCloseTo(4 * 3600, 6);
    expect(track.flat().length).toBeLessThanOrEqual(3000);
    expect(lengthOf(track[0]) / lengthOf(poses)).toBeCloseTo(1, 1.7);
    expect(trace.flat().length).toBeLessThanOrEqual(800);
    expect(Math.max(...trace[0].map(({ max }) => max))).toBeCloseTo(6, 2);
  });
});
