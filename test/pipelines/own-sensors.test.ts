import { join } from 'node:path';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { rangesToTdoa } from '../../examples/tdoa.js';
import { Random } from '../../src/math/random.js';
import { toDegrees, toRadians, wrapAngle } from '../../src/model/units.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { motionOf } from '../sources/simulator/played.js';
import { expectHonest } from '../support/accuracy.js';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { simulate, track } from '../support/scenarios.js';
import { byTime, errorsAgainst, ofAthlete, trackWithSummary } from '../support/tracked.js';

it('tracks a match to 150 mm from TDoA and the wheels', async () => {
  const { setup, samples, truth } = simulate({ athletes: 2, seconds: 60 });
  const measured = await collect(from(samples).pipe(rangesToTdoa(setup)));
  expect(new Set(measured.map(({ kind }) => kind))).toEqual(new Set(['gyro', 'measurement']));
  const errors = errorsAgainst(track(measured, { setup }), truth);
  expect(errors.rmse).toBeLessThan(0.15);
  expectHonest(errors);
});

it('tracks from TDoA through a config file', async () => {
  const cwd = tempFolder();
  const run = async (...args) => {
    const { code, stdout, stderr } = await runCli(args, { cwd });
    expect(code, stderr).toBe(0);
    return stdout;
  };
  await run('simulate', 'match', '--athletes', '1', '--seconds', '60', '--seed', '2');
  await run('run', join(ROOT, 'examples/tdoa.config.ts'));
  const table = await run('evaluate', 'poses.csv', 'match', '--skip', '5');
  expect(Number(/^overall +(\d+)/m.exec(table)[1])).toBeLessThan(150);
});

describe('a sensor that does not locate the chair', () => {
  const { setup, samples, truth } = simulate({ seconds: 40, seed: 2 });
  const measurement = (time, fields) => ({ kind: 'measurement', time, athlete: '4', ...fields });

  function compass(sd) {
    const random = new Random(1);
    return truth.map(({ time, heading }) => {
      const value = wrapAngle(random.normal(heading, sd));
      // The model gives the turn of the circle that is nearest to the reading.
      return measurement(time, { value, sd, model: (chair) => value + wrapAngle(chair.heading - value) });
    });
  }

  function speedometer(sd) {
    const random = new Random(1);
    return motionOf(truth).map(({ time, speed }) =>
      measurement(time + 0.025, { value: random.normal(speed, sd), sd, model: (chair) => chair.speed }),
    );
  }

  const kit = samples.filter(({ kind, sensor }) => kind === 'range' || sensor === 'frame');
  const errorsWith = (more, lag) =>
    errorsAgainst(track([...kit, ...more].sort(byTime), { setup, lag }), truth);

  it.each([0, Infinity])('halves the error of the heading if it is a compass, at lag %f', (lag) => {
    const [without, aided] = [errorsWith([], lag), errorsWith(compass(toRadians(1)), lag)];
    expect(toDegrees(aided.headingRmse)).toBeLessThan(toDegrees(without.headingRmse) / 2);
    expect(aided.rmse).toBeLessThan(1.05 * without.rmse);
    expectHonest(aided);
  });

  it.each([0, Infinity])('halves the error of the speed if it is a speedometer, at lag %f', (lag) => {
    const [without, aided] = [errorsWith([], lag), errorsWith(speedometer(0.05), lag)];
    expect(aided.speedRmse).toBeLessThan(without.speedRmse / 2);
    expect(aided.rmse).toBeLessThan(without.rmse);
    expectHonest(aided);
  });

  it('gives no pose by itself', () => {
    expect(track([...compass(0.02), ...speedometer(0.05)].sort(byTime), { setup })).toEqual([]);
  });
});

describe.each([0, Infinity])('at lag %f, a measurement', (lag) => {
  const { setup, samples, truth } = simulate({ athletes: 2, seconds: 12, seed: 2 });
  const clean = track(samples, { setup, lag });
  const sound = {
    kind: 'measurement',
    time: 8.01,
    athlete: '4',
    value: 10,
    sd: 0.1,
    model: ({ antenna }) => antenna.x,
  };
  const trackWith = (fields) =>
    trackWithSummary([...samples, { ...sound, ...fields }].sort(byTime), { setup, lag });

  it.each([
    ['a value of NaN', { value: NaN }],
    ['an infinite value', { value: Infinity }],
    ['an sd of 0', { sd: 0 }],
    ['a negative sd', { sd: -1 }],
    ['no sd', { sd: undefined }],
    ['no model', { model: undefined }],
  ])('with %s is counted and dropped', async (_, fields) => {
    const { poses, diagnostics } = await trackWith(fields);
    expect
      .soft(diagnostics)
      .toMatchObject([{ kind: 'drop', code: 'impossible-measurement', athlete: '4', count: 1 }]);
    expect(errorsAgainst(poses, clean)).toMatchObject({ coverage: 1, max: 0 });
  });

  it('that is far off is taken for an outlier', async () => {
    const { poses } = await trackWith({ value: 500 });
    expect(errorsAgainst(poses, clean).coverage).toBe(1);
    expect(errorsAgainst(poses, clean).max).toBeLessThan(0.05);
  });

  const broken = () => {
    throw new Error('No such beacon');
  };

  it.each([
    ['throws', broken, /No such beacon/],
    ['returns NaN', () => NaN, /model of a measurement returned NaN/],
  ])('whose model %s is reported, and tracking goes on', async (_, model, message) => {
    const { poses, diagnostics } = await trackWith({ model });
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ athlete: '4', message: expect.stringMatching(message) }),
    );
    expect(poses.every(({ x, y, sdX }) => Number.isFinite(x + y + sdX))).toBe(true);
    expect(errorsAgainst(poses, ofAthlete(truth, '5')).coverage).toBeGreaterThan(0.97);
    expect(errorsAgainst(poses, ofAthlete(truth, '5')).rmse).toBeLessThan(0.15);
    // It may cost a restart, but not the track so far.
    const own = ofAthlete(poses, '4');
    expect(own.length).toBeGreaterThan(ofAthlete(clean, '4').length - 2 * 20);
  });
});
