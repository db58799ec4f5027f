import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { toDegrees, toRadians } from '../../src/model/units.js';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackLive, trackPoses } from '../../src/pipelines/track-poses.js';
import { simulate, track } from '../support/scenarios.js';
import { between, byTime, commonestStatus, errorsAgainst, trackWithSummary } from '../support/tracked.js';

const { setup, samples, truth } = simulate({ athletes: 2, seconds: 40, seed: 2 });
const errorsOf = (poses, against = truth) => errorsAgainst(poses, against);

const tracks = new Map();
const cleanTrack = (lag) => tracks.get(lag) ?? tracks.set(lag, track(samples, { setup, lag })).get(lag);

/** What a vendor's engine would give: the antenna, at 10 Hz, with noise. */
function vendorFixes() {
  const random = new Random(1);
  return truth
    .filter(({ time }) => Math.round(time * 20) % 2 === 0)
    .map(({ time, athlete, x, y, heading }) => {
      const behind = setup.athletes.find(({ id }) => id === athlete).tag.x;
      return {
        kind: 'position',
        time,
        athlete,
        x: random.normal(x + behind * Math.cos(heading), 0.15),
        y: random.normal(y + behind * Math.sin(heading), 0.15),
      };
    });
}

describe('trackPoses', () => {
  it.each([
    ['ranges', 0],
    ['ranges', 0.7],
    ['ranges', Infinity],
    ['baseline', 1],
    ['uwb', 0],
  ])(
    'puts all athletes on one grid in time order with %s at lag %f, also while one is silent',
    (method, lag) => {
      const patchy = samples.filter(({ athlete, time }) => athlete === '4' || time < 10 || time > 25);
      const poses = track(patchy, { setup, method, lag, rate: 30 });
      expect(poses.length).toBeGreaterThan(1700);
      expect(
        poses.every(
          ({ time }, i) => time === Math.round(time * 30) / 30 && time >= (poses[i - 1]?.time ?? 0),
        ),
      ).toBe(true);
      expect(new Set(poses.map(({ time, athlete }) => `${time} ${athlete}`)).size).toBe(poses.length);
      expect(between(poses, 11.1, 25).filter(({ athlete }) => athlete === '5')).toEqual([]);
    },
  );

  it.each([0, 1])('gives poses at lag %i that no data later than 1.25 lags can change', (lag) => {
    const cut = 20;
    const spoilt = samples.map((sample) => (sample.time > cut ? { ...sample, range: 3, rate: 1 } : sample));
    const settled = (poses) => poses.filter(({ time }) => time <= cut - 1.25 * lag);
    const [whole, changed] = [cleanTrack(lag), track(between(spoilt, -1, cut + 3), { setup, lag })];
    expect(settled(changed)).toEqual(settled(whole));
    expect(
      settled(
        track(
          samples.filter(({ time }) => time <= cut + 0.01),
          { setup, lag },
        ),
      ),
    ).toEqual(settled(whole));
    expect(between(changed, cut - lag, cut + 0.2)).not.toEqual(between(whole, cut - lag, cut + 0.2));
  });

  it("keeps one athlete's garbage from the other", () => {
    const random = new Random(1);
    const spoilt = samples.map((sample) =>
      sample.athlete === '5'
        ? { ...sample, range: random.uniform(-5, 900), rate: random.normal(0, 100) }
        : sample,
    );
    const [clean, dirty] = [cleanTrack(1), track(spoilt, { setup, lag: 1 })];
    expect(dirty.filter(({ athlete }) => athlete === '4')).toEqual(
      clean.filter(({ athlete }) => athlete === '4'),
    );
    expect(dirty.every(({ x, y, sdX }) => Number.isFinite(x + y + sdX))).toBe(true);
  });

  it('gives the same poses for samples shuffled within the window of mergeByTime', async () => {
    const random = new Random(1);
    const distinct = samples.filter(({ time }, i) => time !== samples[i - 1]?.time);
    const shuffled = distinct
      .map((sample) => ({ sample, arrival: sample.time + random.uniform(0, 0.19) }))
      .sort((a, b) => a.arrival - b.arrival)
      .map(({ sample }) => sample);
    expect(await collect(mergeByTime([from(shuffled)]).pipe(trackPoses({ setup, lag: 1 })))).toEqual(
      track(distinct, { setup, lag: 1 }),
    );
  });

  it.each([1.8e9, -1000])('does as well when time starts at %d', (start) => {
    const shift = (values) => values.map((value) => ({ ...value, time: value.time + start }));
    const shifted = errorsOf(track(shift(samples), { setup }), shift(truth));
    expect(shifted.coverage).toBeGreaterThan(0.99);
    expect(Math.abs(shifted.rmse - errorsOf(cleanTrack(Infinity)).rmse)).toBeLessThan(0.003);
  });

  it('learns the errors that were put into perfect sensors', async () => {
    const perfect = simulate({ seconds: 150, seed: 4, noise: 0 });
    const random = new Random(1);
    const spoilt = perfect.samples.map((sample) => {
      if (sample.kind === 'gyro') {
        return {
          ...sample,
          time: sample.time - 0.1,
          rate: sample.sensor === 'frame' ? sample.rate + toRadians(0.8) : sample.rate / 1.04,
        };
      }
      const blocked = sample.anchor === 'A2' && random.chance(0.35) ? 0.3 + random.exponential(0.5) : 0;
      return {
        ...sample,
        range: random.normal(sample.range, 0.08) + (sample.anchor === 'A3' ? 0.2 : 0) + blocked,
      };
    });
    const { calibrations } = await trackWithSummary(spoilt.sort(byTime), { setup: perfect.setup });
    const [{ anchors, gyroBias, wheelScale, wheelLead, rangeNoise, rangeScale }] = calibrations;
    const near = (value, wanted, tolerance) =>
      expect.soft(Math.abs(value - wanted), `${value} for ${wanted}`).toBeLessThan(tolerance);
    anchors.forEach(({ bias }, i) => near(bias, [0, 0, 0.2, 0][i], 0.05));
    anchors.forEach(({ blocked }, i) => near(blocked, [0, 0.35, 0, 0][i], 0.12));
    near(toDegrees(gyroBias), 0.8, 0.05);
    near(wheelScale, 1.04, 0.004);
    near(wheelLead, 0.1, 0.01);
    near(rangeNoise, 0.08, 0.015);
    near(rangeScale, 1, 0.004);
  });

  it.each([
    [1.06, 40],
    [1.025, 40],
  ])('learns a range scale of %f within %i s', (scale, seconds) => {
    const match = simulate({ athletes: 2, seconds, seed: 2 });
    const stretched = match.samples.map((sample) =>
      sample.kind === 'range' ? { ...sample, range: sample.range * scale } : sample,
    );
    expect(errorsOf(track(stretched, { setup }), match.truth).rmse).toBeLessThan(0.1);
  });

  it('learns a bias that one anchor has from the start', () => {
    const biased = samples.map((sample) =>
      sample.anchor === 'A2' ? { ...sample, range: sample.range + 0.6 } : sample,
    );
    expect(errorsOf(track(biased, { setup })).rmse).toBeLessThan(0.15);
  });

  it('is not fooled by a logger that writes every sample twice', () => {
    const doubled = samples.flatMap((sample) => [sample, sample]);
    expect(errorsOf(track(doubled, { setup })).rmse).toBeLessThan(1.1 * errorsOf(cleanTrack(Infinity)).rmse);
  });

  it('refuses a bad option by name', () => {
    expect(() => trackPoses({ setup, method: 'magic' })).toThrow(
      /method must be one of ranges, baseline, uwb/,
    );
    expect(() => trackPoses({ setup, lag: NaN })).toThrow(/lag must be/);
  });
});

describe('with fewer sensors, trackPoses', () => {
  it.each([[['A1', 'A2']], [['A3', 'A4']], [['A1', 'A4']]])(
    'starts and stays on the court with anchors %j alone',
    (pair) => {
      const poses = track(
        samples.filter(({ anchor }) => anchor === undefined || pair.includes(anchor)),
        { setup },
      );
      expect(commonestStatus(poses)).toBe('two-anchors+wheels');
      expect(errorsOf(poses).rmse).toBeLessThan(0.3);
      expect(errorsOf(poses).coverage).toBeGreaterThan(0.97);
    },
  );

  it('goes on by the wheels alone, with growing uncertainty', () => {
    const poses = track(
      samples.filter(({ kind, time }) => kind === 'gyro' || time < 25),
      { setup, lag: 0 },
    );
    const blind = between(poses, 26, 40).filter(({ athlete }) => athlete === '4');
    expect(new Set(blind.map(({ status }) => status))).toEqual(new Set(['wheels']));
    expect(Math.hypot(blind.at(-1).sdX, blind.at(-1).sdY)).toBeGreaterThan(
      1.5 * Math.hypot(blind[0].sdX, blind[0].sdY),
    );
    expect(errorsOf(blind).max).toBeLessThan(1);
  });

  it.each([[[]], [['left']]])('claims no heading with the gyros %j', (gyros) => {
    const poses = track(
      samples.filter(({ kind, sensor }) => kind === 'range' || gyros.includes(sensor)),
      { setup },
    );
    expect(commonestStatus(poses)).toBe('ranges');
    expect(poses.every(({ heading, sdHeading }) => heading === undefined && sdHeading === undefined)).toBe(
      true,
    );
    expect(errorsOf(poses).rmse).toBeLessThan(0.3);
  });

  it('finds the heading from two wheels without the frame', () => {
    const errors = errorsOf(
      track(
        samples.filter(({ sensor }) => sensor !== 'frame'),
        { setup },
      ),
    );
    expect(errors.rmse).toBeLessThan(0.15);
    expect(toDegrees(errors.headingRmse)).toBeLessThan(8);
  });

  it.each(['ranges', 'baseline'])(
    "takes a vendor's positions in place of ranges with the %s method",
    (method) => {
      const fixes = vendorFixes();
      const poses = track([...samples.filter(({ kind }) => kind === 'gyro'), ...fixes].sort(byTime), {
        setup,
        method,
      });
      expect(commonestStatus(poses)).toBe('positions+wheels');
      expect(errorsOf(poses).rmse).toBeLessThan(0.09);
      expect(commonestStatus(track(fixes, { setup, method }))).toBe('positions');
    },
  );

  it.each(['left', 'frame'])('goes on without a %s gyro that dies and reads zero', (dead) => {
    const spoilt = samples.map((sample) =>
      sample.sensor === dead && sample.time > 20 ? { ...sample, rate: 0 } : sample,
    );
    expect(errorsOf(track(spoilt, { setup })).rmse).toBeLessThan(0.15);
  });

  it('ignores wheels that keep contradicting the ranges, until they agree again', () => {
    const match = simulate({ seconds: 90, seed: 2 });
    const spoilt = match.samples.map((sample) =>
      sample.kind === 'gyro' && sample.time > 20 && sample.time < 60 ? { ...sample, rate: 0 } : sample,
    );
    const poses = track(spoilt, { setup: match.setup, lag: 1 });
    expect(commonestStatus(between(poses, 40, 60))).toBe('ranges');
    expect(errorsOf(between(poses, 40, 60), match.truth).rmse).toBeLessThan(0.4);
    expect(commonestStatus(between(poses, 75, 90))).toBe('ranges+wheels');
    expect(errorsOf(between(poses, 75, 90), match.truth).rmse).toBeLessThan(0.2);
  });

  it('gives no pose from wheels that were never placed, or from one anchor', () => {
    expect(
      track(
        samples.filter(({ anchor }) => anchor === undefined || anchor === 'A1'),
        { setup },
      ),
    ).toEqual([]);
  });
});

describe('trackLive', () => {
  it('emits the poses of lag 0 as live and those of its lag as smoothed', async () => {
    const poses = await collect(from(samples).pipe(trackLive({ setup })));
    const ofStage = (stage) =>
      poses.filter((pose) => pose.stage === stage).map((pose) => ({ ...pose, stage: 'smoothed' }));
    expect(ofStage('live')).toEqual(cleanTrack(0));
    expect(ofStage('smoothed')).toEqual(cleanTrack(1));
  });
});
