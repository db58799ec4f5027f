import { map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { athleteMetrics } from '../../src/operators/athlete-metrics.js';
import { matchReport } from '../../src/operators/match-report.js';
import { teamShape } from '../../src/operators/team-shape.js';
import { marbles } from '../../src/testing.js';

const athletes = [
  ...['4', '5', '6'].map((id) => ({ id, team: 'home' })),
  { id: '7', team: 'away' },
  { id: '8' },
];
const setup = { court: 'basketball', anchors: [], athletes };

function pose(athlete, time, x = 2 * time, y = 0) {
  return { athlete, time, x, y, speed: 2, stage: 'smoothed', status: 'ranges+wheels' };
}
const live = (smoothed) => ({ ...smoothed, stage: 'live' });
const run = { a: pose('4', 0), b: pose('4', 1), c: pose('4', 2), d: pose('4', 3) };

describe.each([
  ['athleteMetrics', athleteMetrics],
  ['teamShape', teamShape],
  ['matchReport', matchReport],
])('%s', (_, operator) => {
  it.each([
    ['completes without a value when its source is empty', '--|'],
    ['stays silent while its source does', '---'],
  ])('%s', (_title, diagram) => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold(diagram).pipe(operator({ setup }))).toBe(diagram);
    });
  });

  it('passes an error on, without what it holds', () => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('a-#', run).pipe(operator({ setup }))).toBe('--#');
    });
  });

  it('lets go of its source when unsubscribed', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const source = cold('a---b|', run);
      expectObservable(source.pipe(operator({ setup })), '--!').toBe('');
      expectSubscriptions(source.subscriptions).toBe('^-!');
    });
  });

  it.each([
    [{ sprintSpeed: -1 }, 'sprintSpeed must be a number above zero, not -1.'],
    [{ bestOf: 2.5 }, 'bestOf must be a whole number, not 2.5.'],
    [{ speedZones: [2, 1] }, 'speedZones must be 1 to 7 rising numbers above zero, not [2, 1].'],
  ])('refuses %j before it is subscribed', (thresholds, message) => {
    expect(() => operator({ setup, thresholds })).toThrow(message);
  });
});

describe('athleteMetrics', () => {
  const brief = map(({ athlete, distance }) => `${athlete}: ${distance} m`);

  it("emits each athlete's figures on completion, afresh for each subscription", () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('axbyc|', { ...run, x: pose('5', 0), y: pose('5', 1) }).pipe(
        athleteMetrics(),
        brief,
      );
      expectObservable(source).toBe('-----(pq|)', { p: '4: 4 m', q: '5: 2 m' });
      expectObservable(source).toBe('-----(pq|)', { p: '4: 4 m', q: '5: 2 m' });
    });
  });

  it('emits running totals by data time', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-d-|', run).pipe(athleteMetrics({ every: 2 }), brief);
      expectObservable(source).toBe('----p---(q|)', { p: '4: 4 m', q: '4: 6 m' });
    });
  });

  it('counts one stage of a live stream', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('xyazb|', { ...run, x: live(run.a), y: live(run.b), z: live(run.c) });
      expectObservable(source.pipe(athleteMetrics(), brief)).toBe('-----(p|)', { p: '4: 2 m' });
      expectObservable(source.pipe(athleteMetrics({ stage: 'live' }), brief)).toBe('-----(p|)', {
        p: '4: 4 m',
      });
    });
  });
});

describe('teamShape', () => {
  const poses = { a: pose('4', 0, 0, 0), b: pose('5', 0, 6, 0), c: pose('6', 0, 3, 9), n: pose('8', 0) };

  it("emits a moment's shapes when the next begins, with only what the athletes are enough for", () => {
    const home = {
      team: 'home',
      time: 0,
      athletes: 3,
      x: 3,
      y: 3,
      spread: (2 * Math.hypot(3, 3) + 6) / 3,
      area: 27,
    };
    const away = { team: 'away', time: 1, athletes: 1, x: 5, y: 6 };
    marbles(({ cold, expectObservable }) => {
      const source = cold('ablcn-d-|', { ...poses, l: live(pose('4', 1)), d: pose('7', 1, 5, 6) });
      expectObservable(source.pipe(teamShape({ setup }))).toBe('------h-(w|)', { h: home, w: away });
    });
  });

  it('leaves out an athlete on the bench, except in tennis', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('abc|', { ...poses, c: pose('6', 0, 14, -2) });
      const counted = (options) =>
        source.pipe(
          teamShape({ setup, ...options }),
          map((shape) => shape.athletes),
        );
      expectObservable(counted()).toBe('---(n|)', { n: 2 });
      expectObservable(counted({ thresholds: { benchDistance: 3 } })).toBe('---(n|)', { n: 3 });
      expectObservable(counted({ setup: { ...setup, court: 'tennis' } })).toBe('---(n|)', { n: 3 });
    });
  });
});

describe('matchReport', () => {
  it('emits one report of one stage on completion, and counts the poses of strangers', () => {
    const summary = marbles(({ cold, expectObservable }) => {
      const source = cold('asblc|', { ...run, s: pose('99', 0), l: live(pose('4', 9)) }).pipe(
        matchReport({ setup }),
        map(({ start, end, athletes: [first] }) => [start, end, first.metrics.distance]),
      );
      expectObservable(source).toBe('-----(r|)', { r: [0, 2, 4] });
    });
    expect(summary.diagnostics).toMatchObject([{ code: 'unreported-athlete', athlete: '99', count: 1 }]);
  });
});
