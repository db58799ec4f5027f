import { from, map, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { fixedLagRts } from '../../src/operators/fixed-lag-rts.js';
import { livePoses } from '../../src/operators/live-poses.js';
import { ukf } from '../../src/operators/ukf.js';
import { wheelOdometry } from '../../src/operators/wheel-odometry.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { marbles } from '../../src/testing.js';
import { itBehavesLikeAnOperator } from '../support/operator-basics.js';
import { simulate } from '../support/scenarios.js';

/** Estimates at whole seconds whose state is their time, and in which the past equals the present. */
const estimate = (time, follows) => ({
  kind: 'estimate',
  time,
  trail: { mark: { time, id: time, follows, pose: ({ mean }) => `${time} as of ${mean[0]}` } },
  smooth(_, count, visit) {
    for (let index = count - 1; index >= 0; index--) visit(index, { mean: [time] });
  },
});
const values = {
  a: estimate(1),
  b: estimate(2, 1),
  c: estimate(3, 2),
  d: estimate(4, 3),
  n: estimate(3),
  t: { kind: 'tick', time: 9 },
};

describe('fixedLagRts', () => {
  itBehavesLikeAnOperator(fixedLagRts({ lag: 1 }));

  it('emits each pose a lag late, and flushes on completion', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-d-|', values);
      const expected = '   ----w-x-(yz|)';
      const poses = { w: '1 as of 3', x: '2 as of 4', y: '3 as of 4', z: '4 as of 4' };
      expectObservable(source.pipe(fixedLagRts({ lag: 2 }))).toBe(expected, poses);
    });
  });

  it('emits on ticks when the track has ended, and does not smooth across a new start', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-n-t------|', values);
      const expected = '   ------(xyz)--|';
      expectObservable(source.pipe(fixedLagRts({ lag: 4 }))).toBe(expected, {
        x: '1 as of 2',
        y: '2 as of 2',
        z: '3 as of 3',
      });
    });
  });

  it('drops what it holds on an error', () => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('a-b-#', values).pipe(fixedLagRts({ lag: 2 }))).toBe('----#');
    });
  });

  it('refuses a negative lag', () => {
    expect(() => fixedLagRts({ lag: -1 })).toThrow(/lag must be zero or more/);
  });

  describe('on a simulated chair', () => {
    const { setup, samples } = simulate({ seconds: 12 });
    const [athlete] = setup.athletes;
    const run = (toPoses, until = Infinity) =>
      collect(
        from(samples.filter(({ time }) => time <= until)).pipe(
          wheelOdometry({ athlete }),
          ukf({ venue: setup, athlete }),
          toPoses,
        ),
      );

    it('equals the filter at lag 0', async () => {
      const filtered = pipe(
        livePoses(),
        map((pose) => ({ ...pose, stage: 'smoothed' })),
      );
      expect(await run(fixedLagRts({ lag: 0 }))).toEqual(await run(filtered));
    });

    it('equals fixed-interval smoothing at a lag longer than the data', async () => {
      expect(await run(fixedLagRts({ lag: 60 }))).toEqual(await run(fixedLagRts({ lag: Infinity })));
    });

    it('gives a pose what fixed-interval smoothing gives it with the data up to a lag after its batch', async () => {
      const inBatch = ({ time }) => time > 7.76 && time <= 8;
      const lagged = (await run(fixedLagRts({ lag: 1 }))).filter(inBatch);
      expect(lagged).toHaveLength(5);
      const whole = (await run(fixedLagRts({ lag: Infinity }), 9.04)).filter(inBatch);
      // The two work out the covariance by different routes, which round differently.
      const spread = (pose) =>
        ['sdX', 'sdY', 'correlation', 'sdHeading'].map((key) => [key, expect.closeTo(pose[key], 9)]);
      expect(lagged).toEqual(whole.map((pose) => ({ ...pose, ...Object.fromEntries(spread(pose)) })));
    });
  });
});

describe('livePoses', () => {
  itBehavesLikeAnOperator(livePoses());

  it('emits at once for an estimate, and nothing for a tick', () => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('a-b-t-|', values).pipe(livePoses())).toBe('x-y---|', {
        x: '1 as of 1',
        y: '2 as of 2',
      });
    });
  });
});
