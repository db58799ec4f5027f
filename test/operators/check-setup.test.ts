import { readdirSync } from 'node:fs';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { checkSetup } from '../../src/operators/check-setup.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { marbles } from '../../src/testing.js';
import {
  KITS,
  checkOf,
  commonMistakes,
  expectRestored,
  kindsOf,
  load,
  play,
  spoil,
} from '../support/mistakes.js';
import { dataPath, describeWith } from '../support/needs.js';
import { itBehavesLikeAnOperator } from '../support/operator-basics.js';

const options = { seed: 3, gyroRate: 25 };
const sound = play(options);
const oneWheel = play({ ...options, ...KITS['frame and one wheel gyro'] });
const imus = play({ ...options, ...KITS['frame and one wheel IMU'] });

function expectMended(match, spoilers, kinds) {
  const spoilt = spoilers.reduce((each, change) => change(each), match);
  const check = checkOf(spoilt);
  expect(kindsOf(check)).toEqual(kinds);
  expectRestored(match, spoilt, check);
}

function expectOnlyNamed(spoilt, kinds) {
  const check = checkOf(spoilt);
  expect(kindsOf(check)).toEqual(kinds);
  expect(check.findings.some(({ fixable }) => fixable)).toBe(false);
  expect(check).toMatchObject({ setup: spoilt.setup, corrections: [] });
  return check.findings[0].message;
}

async function heard({ setup, samples }, live) {
  const [diagnostics, reports] = [new Diagnostics(), []];
  let time;
  diagnostics.listen((diagnostic) => reports.push({ ...diagnostic, time }));
  const stamped = (function* () {
    for (const sample of samples) yield ((time = sample.time), sample);
  })();
  await collect(from(stamped).pipe(checkSetup({ setup, live })), { diagnostics });
  return reports;
}

describe('checkSetup', () => {
  itBehavesLikeAnOperator(checkSetup({ setup: sound.setup, live: true }));

  it('passes samples on unchanged and at once', () => {
    const [a, b] = sound.samples;
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('-a-b|', { a, b }).pipe(checkSetup({ setup: sound.setup }))).toBe('-a-b|', {
        a,
        b,
      });
    });
  });

  it('finds nothing in a sound match, also with ranges that are 7 % long', () => {
    for (const match of [sound, oneWheel, imus, spoil.scaleRanges(1.07)(sound)])
      expect(checkOf(match)).toMatchObject({
        findings: [],
        unchecked: [],
        setup: match.setup,
        corrections: [],
      });
  });

  it('says what there was too little motion to check', () => {
    const { unchecked } = checkOf({ ...sound, samples: sound.samples.filter(({ time }) => time < 3) });
    expect(unchecked.join()).toMatch(/The anchors.*mirrored.*athletes "4", "5"/);
  });

  it.each(Object.entries(commonMistakes(1)))('corrects %s, with gyros and with IMUs', (kind, mistake) => {
    for (const match of [sound, oneWheel, imus]) expectMended(match, [mistake], [kind]);
  });

  it.each([
    ['range-unit', spoil.scaleRanges(1 / 0.3048)],
    ['anchor-unit', spoil.scaleAnchors(1 / 0.3048)],
    ['anchor-height', spoil.moveAnchor(1, 'z', 22.5)],
    ['anchor-coordinate', spoil.moveAnchor(1, 'x', -27)],
    ['sides-swapped', spoil.swapSides('4')],
  ])('corrects %s', (kind, mistake) => expectMended(sound, [mistake], [kind]));

  it('corrects the side of a wheel IMU, which makes the chair seem to reverse', () => {
    expectMended(imus, [spoil.swapSides('4')], ['sides-swapped']);
  });

  it('corrects a layout that has y negated, or x and y exchanged', () => {
    for (const image of [({ x, y }) => ({ x, y: -y }), ({ x, y }) => ({ x: y, y: x })]) {
      const anchors = sound.setup.anchors.map((anchor) => ({ ...anchor, ...image(anchor) }));
      expectMended(
        sound,
        [(match) => ({ ...match, setup: { ...match.setup, anchors } })],
        ['layout-mirrored'],
      );
    }
  });

  it('corrects several mistakes together, also on one chair', () => {
    const mistakes = [
      spoil.swapAnchors(0, 1),
      spoil.scaleRates(-1, '4', 'left'),
      spoil.swapAthletes('4', '5'),
    ];
    expectMended(sound, mistakes, ['anchors-swapped', 'athletes-swapped', 'wheel-reversed']);
  });

  it.each([
    ['trackWidth', 0.7, 'track-width'],
    ['wheelRadius', 1.3, 'wheel-radius'],
  ])('fits a %s that is given %d times as large', (field, factor, kind) => {
    const check = checkOf(spoil.scaleChair('4', field, factor)(sound));
    expect(kindsOf(check)).toEqual([kind]);
    expect(
      Math.abs(check.setup.athletes[0].chair[field] / sound.setup.athletes[0].chair[field] - 1),
    ).toBeLessThan(0.06);
  });

  it("fits a tag's height", () => {
    const { setup, samples } = play({
      ...options,
      anchors: [
        [0, 0],
        [8, 0],
        [8, 6],
        [0, 6],
      ].map(([x, y], i) => ({ id: `A${i}`, x, y, z: 4 })),
    });
    const check = checkOf(spoil.setTag('4', () => ({ z: 4 }))({ setup, samples }));
    expect(kindsOf(check)).toEqual(['tag-height']);
    expect(check.setup.athletes[0].tag.z).toBeCloseTo(setup.athletes[0].tag.z, 0);
  });

  it('names both pairs of opposite corners, since the two cures differ only by a half turn of the hall', () => {
    const message = expectOnlyNamed(spoil.swapAnchors(0, 2)(sound), ['anchors-swapped / anchors-swapped']);
    expect(message).toMatch(/cannot tell/);
    for (const id of ['A1', 'A2', 'A3', 'A4']) expect(message).toContain(id);
  });

  it('moves none of only three anchors', () => {
    const three = { ...sound, setup: { ...sound.setup, anchors: sound.setup.anchors.slice(1) } };
    const { findings, setup } = checkOf(spoil.moveAnchor(0, 'x', -3)(three));
    expect(findings).toMatchObject([{ fixable: false, evidence: expect.stringContaining('all three') }]);
    expect(setup.anchors[0].x).toBe(three.setup.anchors[0].x - 3);
  });

  it('names a mirrored layout and an upside-down gyro where that gyro is the only one', () => {
    expectOnlyNamed(spoil.mirror()(play({ ...options, athletes: 1, gyros: ['frame'] })), [
      'frame-reversed / layout-mirrored',
    ]);
  });

  it('names an anchor that repeats the ranges of another, and does not move it', () => {
    const anchors = [...sound.setup.anchors, { id: 'A5', x: 14, y: -2, z: 2.5 }];
    const match = play({ ...options, court: 'basketball', anchors }, { radio: { copyingAnchor: 'A5' } });
    expect(expectOnlyNamed(match, ['anchor-copies'])).toMatch(/"A5" and "A4"/);
  });

  it('blames no anchor for a path that is blocked while the tag stands still', () => {
    const { setup, samples } = play(
      { ...options, athletes: 1, gyros: [] },
      { incidents: [{ kind: 'rest', athlete: '4', time: 0 }] },
    );
    const blocked = samples.map((each) =>
      each.anchor === 'A2' ? { ...each, range: each.range + 2 + (each.time % 30) } : each,
    );
    expect(checkOf({ setup, samples: blocked })).toMatchObject({
      findings: [],
      unchecked: { 0: expect.stringMatching(/anchors/) },
    });
  });

  it("checks gyros against a vendor's positions, whose mirror image it can only name", () => {
    const fixes = sound.truth.map(({ time, athlete, x, y, heading }) => ({
      kind: 'position',
      time,
      athlete,
      x: x - 0.22 * Math.cos(heading),
      y: y - 0.22 * Math.sin(heading),
    }));
    const withFixes = (positions) => ({
      ...sound,
      samples: [...positions, ...sound.samples.filter(({ sensor }) => sensor)].sort(
        (a, b) => a.time - b.time,
      ),
    });
    expectMended(withFixes(fixes), [spoil.swapAthletes('4', '5')], ['athletes-swapped']);
    expectOnlyNamed(withFixes(fixes.map((fix) => ({ ...fix, y: 15 - fix.y }))), ['layout-mirrored']);
  });

  it('checks three gyros against each other where there is no UWB', () => {
    const match = { ...sound, samples: sound.samples.filter(({ sensor }) => sensor) };
    expectMended(match, [], []);
    expectMended(match, [spoil.scaleRates(-1, '4', 'left')], ['wheel-reversed']);
    expectOnlyNamed(spoil.swapSides('4')(match), ['frame-reversed / sides-swapped / wheel-reversed']);
  });

  it('blames no other mistake for clocks that are apart, or for a dead gyro', () => {
    expect(expectOnlyNamed(spoil.delay(0.8, '4')(sound), ['clocks-apart'])).toMatch(/0.8 s late/);
    expectOnlyNamed(spoil.delay(500)(sound), ['clocks-apart']);
    expectOnlyNamed(spoil.delay(7)(sound), ['wheels-unexplained']);
    expectOnlyNamed(spoil.scaleRates(0, '4', 'right')(oneWheel), ['wheels-unexplained']);
  });

  it('warns once at completion, and points to the command', async () => {
    expect(await heard(spoil.scaleChair('5', 'wheelRadius', 2)(sound), false)).toMatchObject([
      {
        kind: 'warning',
        code: 'setup-mistake',
        athlete: '5',
        message: expect.stringMatching(/diameter.*`wheeltrack check`/),
      },
    ]);
  });

  it('raises a trouble within a minute of live play, and clears it after the mistake is gone', async () => {
    const match = play({ ...options, athletes: 1, seconds: 200 });
    const wrong = spoil.scaleRates(-1, '4', 'frame')(match).samples;
    const reports = await heard(
      { ...match, samples: match.samples.map((each, i) => (each.time < 40 ? wrong[i] : each)) },
      true,
    );
    expect(reports[0]).toMatchObject({
      kind: 'raised',
      athlete: '4',
      message: expect.stringMatching(/upside down.*Turn it over/),
    });
    expect(reports[0].time).toBeLessThan(60);
    expect(reports.filter(({ kind }) => kind === 'cleared')).toHaveLength(reports.length / 2);
  });
});

describeWith(['data'], 'checkSetup on the public recordings', () => {
  it('finds nothing in any of them', async () => {
    for (const name of readdirSync(dataPath('recordings')))
      expect(checkOf(await load(dataPath('recordings', name))).findings, name).toEqual([]);
  });

  it('corrects each common mistake in a match from another simulator', async () => {
    const match = await load(dataPath('recordings', 'match'));
    for (const [kind, mistake] of Object.entries(commonMistakes(2))) expectMended(match, [mistake], [kind]);
    const { setup } = checkOf(spoil.raiseAnchors(3.5)(match));
    expect(setup.anchors.map(({ z }) => z)).toEqual(Array(4).fill(expect.closeTo(2.5, 0)));
  });

  it("tells a tag's side of the axle from a wheel's side, for a real player who often reverses", async () => {
    const drills = await load(dataPath('recordings', 'drills'));
    expectMended(drills, [spoil.setTag('2', ({ x }) => ({ x: -x }))], ['tag-offset']);
    expectMended(drills, [spoil.swapSides('2')], ['sides-swapped']);
  });

  it('finds a wrong unit in the odometry of a slow robot', async () => {
    const { setup, samples } = await load(dataPath('recordings', 'labyrinth'));
    const inRadians = samples.map((each) =>
      each.kind === 'odometry' ? { ...each, yawRate: each.yawRate / 57.3 } : each,
    );
    expect(kindsOf(checkOf({ setup, samples: inRadians }))).toEqual(['rate-unit']);
  });
});
