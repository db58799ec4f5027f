import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/math/random.js';
import { reportJson } from '../../../src/sinks/report/json.js';
import { deadReckoned, drive, reportOf, through } from '../../support/drives.js';

const venue = { court: 'basketball', anchors: [] };
const setupOf = (athlete, rest) => ({ ...venue, athletes: [{ id: '4', team: 'home', ...athlete }], ...rest });
const jsonOf = (...given) => JSON.parse(reportJson(reportOf(...given)));
const stintsOf = (poses, setup = setupOf()) =>
  reportOf(setup, poses).athletes[0].onCourt.stints.map(({ start, end }) => [
    Math.round(start),
    Math.round(end),
  ]);

/** At 1 m/s, but for a minute on the bench. It crosses the line at 30 s and at 96 s. */
const substituted = through([
  [0, 5, 10],
  [20, 25, 10],
  [33, 25, -3],
  [93, 25, -3],
  [106, 25, 10],
  [126, 5, 10],
]);

describe('time on court', () => {
  it('runs from line to line, and the pace leaves the bench out', () => {
    const [athlete] = jsonOf(setupOf(), substituted).athletes;
    expect(athlete).toMatchObject({
      stints: 2,
      on_court_s: expect.closeTo(60, 0),
      on_court_distance_m: expect.closeTo(60, 0),
      on_court_m_per_min: expect.closeTo(60, 1),
      distance_m: expect.closeTo(66, 0),
      mean_speed_m_s: expect.closeTo(66 / 126),
    });
    expect(Math.min(...athlete.on_court_heat_map.y_m)).toBeGreaterThan(0);
    expect(Math.min(...athlete.heat_map.y_m)).toBeLessThan(-2);
  });

  it.each([
    [
      'a throw-in',
      [
        [0, 5, 5],
        [5, 5, -0.6],
        [25, 5, -0.6],
        [30, 5, 5],
        [40, 9, 5],
      ],
      [[0, 40]],
    ],
    [
      'a roll past the end line',
      [
        [0, 20, 5],
        [11, 31, 5],
        [15, 31, 5],
        [30, 16, 5],
      ],
      [[0, 30]],
    ],
    [
      'a bench close to the line',
      [
        [0, 5, 5],
        [5, 5, 0],
        [6, 5, -0.5],
        [90, 5, -0.5],
      ],
      [[0, 5]],
    ],
    [
      'a start on the bench',
      [
        [0, 5, -3],
        [17, 5, -3],
        [25, 5, 5],
        [30, 9, 5],
      ],
      [[20, 30]],
    ],
    [
      'a corner cut on the way to the bench',
      [
        [0, -2, 4],
        [20, -2, 4],
        [24, 4, -2],
        [50, 4, -2],
      ],
      [],
    ],
    [
      'an end just after leaving',
      [
        [0, 5, 10],
        [13, 5, -3],
      ],
      [[0, 10]],
    ],
  ])('is right for %s', (_, points, expected) => {
    expect(stintsOf(through(points))).toEqual(expected);
  });

  it.each([0, -0.15, 0.15])('does not flicker for a noisy chair that waits %s m inside the line', (y) => {
    const random = new Random(3);
    const poses = through([
      [0, 5, 5],
      [5, 5, y],
      [600, 5, y],
    ]);
    expect(stintsOf(poses.map((pose) => ({ ...pose, y: pose.y + random.normal(0, 0.15) })))).toHaveLength(1);
  });

  it('survives a short loss of the position, which does not lower the pace, but not a long one', () => {
    const lost = (from, to) =>
      drive({ seconds: 200, speed: 1, yawRate: 0.5, x: 9, y: 5 }).filter(
        ({ time }) => time <= from || time >= to,
      );
    expect(jsonOf(setupOf(), lost(50, 70)).athletes[0]).toMatchObject({
      on_court_s: 200,
      on_court_m_per_min: expect.closeTo(60, 1),
    });
    expect(stintsOf(lost(50, 150))).toEqual([
      [0, 50],
      [150, 200],
    ]);
  });

  it('is split over the periods, and a break is none', () => {
    const periods = [
      { name: 'First', start: 0, end: 100 },
      { name: 'Time-out', start: 110, end: 120, kind: 'break' },
    ];
    const json = jsonOf(setupOf({}, { periods }), substituted);
    expect([json, ...json.periods].map(({ athletes }) => Math.round(athletes[0].on_court_s))).toEqual([
      50, 34, 0,
    ]);
    expect(json.athletes[0].on_court_distance_m).toBeCloseTo(50, 0);
  });

  it('is what the given stints say, in the team shape too', () => {
    const stints = [
      { start: 100, end: 500 },
      { start: 40, end: 60 },
      { start: 50, end: 70 },
    ];
    expect(stintsOf(substituted, setupOf({ stints }))).toEqual([
      [40, 70],
      [100, 126],
    ]);
    expect(jsonOf(setupOf({ stints: stints.slice(1) }), substituted).teams[0].mean_centroid_y_m).toBe(-3);
    expect(jsonOf(setupOf({ stints: [{ start: 900, end: 990 }] }), substituted).notices).toEqual([
      expect.stringContaining('lie outside'),
    ]);
    expect(jsonOf(setupOf({ stints: [] }), substituted).athletes[0]).toMatchObject({
      on_court_s: 0,
      on_court_m_per_min: null,
    });
  });

  it('takes in the run-off of a tennis court, and is not known without a court', () => {
    expect(stintsOf(substituted, setupOf({}, { court: 'tennis' }))).toEqual([[0, 126]]);
    const [athlete] = jsonOf(setupOf({}, { court: undefined }), substituted).athletes;
    expect(athlete).toMatchObject({ on_court_s: null, on_court_m_per_min: null });
  });
});

it('turns heat map and team shape round after a change of ends', () => {
  const poses = [
    ...drive({ seconds: 10, x: 3.1, y: 4.1 }),
    ...drive({ start: 20, seconds: 10, x: 24.9, y: 10.9 }),
  ];
  const json = jsonOf(
    setupOf({}, { periods: [{ name: 'Second half', start: 15, end: 40, ends: 'changed' }] }),
    poses,
  );
  expect(json.athletes[0].on_court_heat_map).toMatchObject({ x_m: [3.25], y_m: [4.25], time_s: [20] });
  expect(json.teams[0]).toMatchObject({ mean_centroid_x_m: 3.1, mean_centroid_y_m: 4.1 });
});

it('gives dead-reckoned poses every figure of motion, and none of place', () => {
  const poses = drive({
    seconds: 70,
    speed: (t) => 2 - 2 * Math.cos(t / 2),
    yawRate: (t) => 3 * Math.sin(t),
    x: 9,
    y: 7,
  });
  const [located, alone] = [poses, deadReckoned(poses)].map((each) => jsonOf(setupOf(), each));
  for (const name of [
    'distance_m',
    'max_speed_m_s',
    'best_forward_speed_m_s',
    'start_acceleration_m_s2',
    'curve_rotation_deg_s',
    'best_turn_rotation_deg_s',
    'sprints',
    'hard_turns',
  ])
    expect(alone.athletes[0][name] / located.athletes[0][name], name).toBeCloseTo(1, 1.7);
  expect(alone.athletes[0]).toMatchObject({
    on_court_s: null,
    heat_map: null,
    without_uwb_percent: 100,
    without_wheels_percent: 0,
  });
  expect(alone.teams[0].mean_centroid_x_m).toBeNull();
  expect(alone.notices).toEqual([expect.stringContaining('no UWB data for No. 4')]);
});
