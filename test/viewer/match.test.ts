import { describe, expect, it } from 'vitest';
import { toPoseRecord } from '../../src/format/pose-record.js';
import { ellipseOf } from '../../src/viewer/chair.js';
import { formatDuration } from '../../src/viewer/format.js';
import { History, unbroken } from '../../src/viewer/history.js';
import { Match } from '../../src/viewer/match.js';
import { SETUP, poseAt } from '../support/live.js';

const record = (time, fields) => toPoseRecord(poseAt(time, fields));
const poses = (time, fields) => ({
  type: 'poses',
  stage: 'live',
  time_s: time,
  poses: [record(time, fields)],
  ...fields,
});

function historyOf(...records) {
  const history = new History();
  for (const each of records) history.add(each);
  return history;
}

describe('History', () => {
  it('interpolates, the heading the short way round', () => {
    const history = historyOf(record(1, { heading: 3 }), record(2, { heading: -3 }));
    expect(history.at(1.5)).toMatchObject({ x_m: 3, heading_deg: expect.closeTo(180) });
  });

  it('draws nothing across a gap', () => {
    const history = historyOf(record(1), record(1.05), record(9));
    expect(history.at(5)).toBeUndefined();
    expect(unbroken(history.between(0, 9)).map((run) => run.length)).toEqual([2, 1]);
  });

  it('starts anew when time jumps back', () => {
    expect(historyOf(record(5), record(6), record(2)).between(0, 9)).toEqual([record(2)]);
  });

  it('stays small at any rate and length', () => {
    const history = new History();
    for (let step = 0; step <= 100_000; step++) history.add(record(step / 1000));
    expect(history.between(-1, 100).length).toBeLessThan(1600);
    expect(history.at(71).x_m).toBeCloseTo(142);
  });
});

describe('Match', () => {
  it('makes a trail of smoothed poses as far as they go, and of live ones from there', () => {
    const match = new Match(SETUP);
    for (const time of [1, 2, 3]) match.take(poses(time));
    for (const time of [1, 2]) match.take(poses(time, { stage: 'smoothed', y: 6 }));
    expect(
      match.athletes
        .get('4')
        .between(0, 3)
        .map(({ y_m }) => y_m),
    ).toEqual([6, 6, 5]);
  });

  it('shows a new top speed before the totals have it', () => {
    const match = new Match(SETUP);
    match.take({ type: 'totals', athletes: [{ id: '4', distance_m: 9, max_speed_m_s: 3 }] });
    match.take(poses(1, { speed: 4 }));
    match.take(poses(2, { speed: 9, status: 'ranges' }));
    expect([0, 2].map((time) => match.athletes.get('4').topSpeed(time))).toEqual([3, 4]);
  });

  it('moves evenly at 60 frames a second between 20 poses a second, a little behind the newest', () => {
    const [match, times] = [new Match(SETUP), []];
    for (let frame = 0; frame < 240; frame++) {
      if (frame % 3 === 0) match.take(poses(frame / 60));
      match.advance(1 / 60);
      times.push(match.time);
    }
    const speeds = times.slice(120).map((time, i) => (time - times[119 + i]) * 60);
    expect(Math.max(...speeds.map((speed) => Math.abs(speed - 1)))).toBeLessThan(0.1);
    expect(4 - match.time).toBeLessThan(0.15);
  });
});

it('tilts the 95 % ellipse by the correlation', () => {
  // Variances of 1.6 and 0.4 along the diagonals; the 95 % point of chi-squared with two degrees is 5.991.
  expect(ellipseOf(record(0, { sdX: 1, sdY: 1, correlation: -0.6 }))).toEqual({
    long: expect.closeTo(Math.sqrt(5.991 * 1.6)),
    short: expect.closeTo(Math.sqrt(5.991 * 0.4)),
    degrees: -45,
  });
});

it('writes durations as a clock does', () => {
  expect([0, 65.9, 3725].map(formatDuration)).toEqual(['0:00', '1:05', '1:02:05']);
});
