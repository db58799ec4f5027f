/** The figures of a report, each named and rounded once for the page, JSON, CSV and the terminal. */
import type { AthleteMetrics } from '../../model/metrics.js';
import { hasWheels, type PoseStatus } from '../../model/pose.js';
import type { AthleteFigures, TeamFigures } from '../../model/report.js';
import type { PeriodKind } from '../../model/session.js';
import { toDegrees } from '../../model/units.js';
import { formatClock } from '../html/axis.js';
import { formatNumber } from '../html/table.js';

/** One number about an athlete or a team, in the unit that people read. */
export interface Figure<Subject> {
  readonly label: string;
  readonly unit: string | undefined;
  /** On the page. Files get `EXTRA_DECIMALS` more. */
  readonly decimals: number;
  readonly of: (subject: Subject) => number | undefined;
  /** Whether it is seconds that people read as minutes and seconds. */
  readonly clock?: boolean;
}

/** A figure's value for people, without its unit. */
export function valueOf<Subject>({ of, decimals, clock }: Figure<Subject>, subject: Subject): string {
  const value = of(subject);
  return clock && value !== undefined ? formatClock(value) : formatNumber(value, decimals);
}

/** The figures that are known for at least one of the subjects. */
export function known<Subject>(
  figures: readonly Figure<Subject>[],
  subjects: readonly NoInfer<Subject>[],
): Figure<Subject>[] {
  return figures.filter(({ of }) => subjects.some((subject) => of(subject) !== undefined));
}

function figure<Subject>(
  label: string,
  unit: string | undefined,
  decimals: number,
  of: Figure<Subject>['of'],
): Figure<Subject> {
  return { label, unit, decimals, of };
}

const scaled = (value: number | undefined, scale: (known: number) => number): number | undefined =>
  value === undefined ? undefined : scale(value);

type Pick = (metrics: AthleteMetrics) => number | undefined;
export type AthleteFigure = Figure<AthleteFigures>;

const measure = (label: string, unit: string | undefined, decimals: number, pick: Pick): AthleteFigure =>
  figure(label, unit, decimals, ({ metrics }) => metrics && pick(metrics));

const count = (label: string, pick: Pick): AthleteFigure => measure(label, undefined, 0, pick);

const angular = (label: string, unit: string, pick: Pick): AthleteFigure =>
  measure(label, unit, 0, (metrics) => scaled(pick(metrics), toDegrees));

const restingOn = (label: string, test: (status: PoseStatus) => boolean): AthleteFigure =>
  measure(label, '%', 0, ({ statuses }) => {
    const names = (Object.keys(statuses) as PoseStatus[]).filter(test);
    return 100 * sum(names.map((name) => statuses[name] ?? 0));
  });

const own = figure<AthleteFigures>;

const asClock = (seconds: AthleteFigure): AthleteFigure => ({ ...seconds, unit: undefined, clock: true });

/** A rate over the minutes on court that were tracked, so that a gap in the data does not lower it. */
function perMinute(
  label: string,
  unit: string,
  decimals: number,
  pick: (metrics: AthleteMetrics, impacts?: number) => number | undefined,
): AthleteFigure {
  return own(
    label,
    unit,
    decimals,
    ({ onCourt: { metrics, impacts } = {} }) =>
      metrics && scaled(pick(metrics, impacts), (total) => (60 * total) / metrics.trackedTime),
  );
}

const peak = (label: string, minutes: number): AthleteFigure =>
  measure(label, 'm/min', 0, ({ peaks }) =>
    scaled(peaks.find((each) => each.minutes === minutes)?.distance, (metres) => metres / minutes),
  );

/** By their names in JSON and CSV. Programs rely on these being the first columns, in this order. */
export const FIRST_FIGURES = {
  distance_m: measure('Distance', 'm', 0, (m) => m.distance),
  max_speed_m_s: measure('Top speed', 'm/s', 2, (m) => m.topSpeed),
  mean_speed_m_s: measure('Mean speed', 'm/s', 2, (m) => m.meanSpeed),
  sprints: count('Sprints', (m) => m.sprints),
  sprint_distance_m: measure('Sprint distance', 'm', 0, (m) => m.sprintDistance),
  turns_left: count('Left turns', (m) => m.leftTurns),
  turns_right: count('Right turns', (m) => m.rightTurns),
  pushes: count('Pushes', (m) => m.pushes),
  push_frequency_hz: measure('Push frequency', '/s', 2, (m) => m.pushFrequency),
  mean_forward_speed_m_s: measure('Mean forward speed', 'm/s', 2, (m) => m.meanForwardSpeed),
  best_forward_speed_m_s: measure('Best forward speed', 'm/s', 2, (m) => m.bestForwardSpeed),
  start_acceleration_m_s2: measure('Start acceleration', 'm/s²', 2, (m) => m.startAcceleration),
  curve_rotation_deg_s: angular('Rotation in curves', '°/s', (m) => m.curveRotation),
  best_turn_rotation_deg_s: angular('Best rotation in turns', '°/s', (m) => m.bestTurnRotation),
  rotational_acceleration_deg_s2: angular('Rotational acceleration', '°/s²', (m) => m.rotationalAcceleration),
  max_rotation_deg_s: angular('Top rotation', '°/s', (m) => m.topRotation),
  tracked_s: asClock(measure('Tracked', 's', 0, (m) => m.trackedTime)),
  coverage_percent: own('Coverage', '%', 1, ({ coverage }) => 100 * coverage),
  gaps: count('Gaps', (m) => m.gaps),
  longest_gap_s: measure('Longest gap', 's', 1, (m) => m.longestGap),
  without_wheels_percent: restingOn('Without wheel data', (status) => !hasWheels(status)),
  without_uwb_percent: restingOn('Without UWB', (status) => !/^(ranges|two-anchors|positions)/.test(status)),
  two_anchors_percent: restingOn('Two anchors only', (status) => status.startsWith('two-anchors')),
};

export const ATHLETE_FIGURES = {
  ...FIRST_FIGURES,
  on_court_s: asClock(
    own(
      'On court',
      's',
      0,
      ({ onCourt }) => onCourt && sum(onCourt.stints.map(({ start, end }) => end - start)),
    ),
  ),
  stints: own('Stints', undefined, 0, ({ onCourt }) => onCourt?.stints.length),
  on_court_distance_m: own(
    'Distance on court',
    'm',
    0,
    ({ onCourt }) => onCourt && (onCourt.metrics?.distance ?? 0),
  ),
  on_court_m_per_min: perMinute('Pace on court', 'm/min', 0, (m) => m.distance),
  on_court_sprints_per_min: perMinute('Sprints', '/min', 1, (m) => m.sprints),
  on_court_sprint_m_per_min: perMinute('Sprint distance', 'm/min', 0, (m) => m.sprintDistance),
  on_court_accelerations_per_min: perMinute('Accelerations', '/min', 1, (m) => m.accelerations),
  on_court_decelerations_per_min: perMinute('Decelerations', '/min', 1, (m) => m.decelerations),
  on_court_hard_turns_per_min: perMinute('Hard turns', '/min', 1, (m) => m.hardTurns),
  on_court_pushes_per_min: perMinute('Pushes', '/min', 0, (m) => m.pushes),
  on_court_impacts_per_min: perMinute('Impacts', '/min', 1, (_, impacts) => impacts),
  m_per_min: measure('Pace', 'm/min', 0, (m) => 60 * m.meanSpeed),
  accelerations: count('Accelerations', (m) => m.accelerations),
  decelerations: count('Decelerations', (m) => m.decelerations),
  hard_turns: count('Hard turns', (m) => m.hardTurns),
  impacts: own('Impacts', undefined, 0, ({ impacts }) => impacts?.length),
  peak_1_min_m_per_min: peak('Hardest minute', 1),
  peak_3_min_m_per_min: peak('Hardest 3 minutes', 3),
  peak_5_min_m_per_min: peak('Hardest 5 minutes', 5),
  sprint_threshold_m_s: own('Sprint from', 'm/s', 2, ({ speeds }) => speeds.sprint),
  reference_speed_m_s: own('Own top speed', 'm/s', 2, ({ speeds }) => speeds.top?.speed),
};

export const SPRINT_TEST_FIGURES = {
  time_to_5m_s: own('5 m', 's', 2, ({ sprintTest }) => sprintTest?.splits[0]),
  time_to_10m_s: own('10 m', 's', 2, ({ sprintTest }) => sprintTest?.splits[1]),
  time_to_20m_s: own('20 m', 's', 2, ({ sprintTest }) => sprintTest?.splits[2]),
  test_max_speed_m_s: own('Top speed', 'm/s', 2, ({ sprintTest }) => sprintTest?.topSpeed),
  test_pushes: own('Pushes', undefined, 0, ({ sprintTest }) => sprintTest?.pushes),
};

const COAST_DOWN_FIGURES = {
  coast_deceleration_m_s2: own('Deceleration', 'm/s²', 3, ({ coastDown }) => coastDown?.deceleration),
  rolling_resistance_n: own('Rolling resistance', 'N', 1, ({ coastDown }) => coastDown?.force),
  rolling_coefficient: own('Coefficient', undefined, 4, ({ coastDown }) => coastDown?.coefficient),
  coast_from_m_s: own('From', 'm/s', 2, ({ coastDown }) => coastDown?.startSpeed),
  coast_to_m_s: own('To', 'm/s', 2, ({ coastDown }) => coastDown?.endSpeed),
  coast_s: own('Rolled for', 's', 1, ({ coastDown }) => coastDown && coastDown.end - coastDown.start),
};

/** The further figures of each kind of period that is a field test. */
export const FIELD_TESTS: Partial<Record<PeriodKind, Record<string, AthleteFigure>>> = {
  'sprint-test': SPRINT_TEST_FIGURES,
  'coast-down': COAST_DOWN_FIGURES,
};

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

const tracked = ({ members }: TeamFigures): AthleteMetrics[] =>
  members.flatMap(({ metrics }) => metrics ?? []);
const totalDistance = (all: readonly AthleteMetrics[]): number => sum(all.map((m) => m.distance));

/** A figure over those of a team's athletes who were tracked, if any were. */
function together(
  like: Omit<AthleteFigure, 'of'>,
  of: (all: AthleteMetrics[]) => number,
): Figure<TeamFigures> {
  return { ...like, of: (team) => (tracked(team).length > 0 ? of(tracked(team)) : undefined) };
}

const { distance_m, max_speed_m_s, mean_speed_m_s, sprints } = ATHLETE_FIGURES;

/** By their names in JSON and CSV. */
export const TEAM_FIGURES = {
  athletes_tracked: figure<TeamFigures>('Athletes', undefined, 0, (team) => tracked(team).length),
  distance_m: together(distance_m, totalDistance),
  distance_per_athlete_m: together(
    { ...distance_m, label: 'Per athlete' },
    (all) => totalDistance(all) / all.length,
  ),
  max_speed_m_s: together(max_speed_m_s, (all) => Math.max(...all.map((m) => m.topSpeed))),
  mean_speed_m_s: together(mean_speed_m_s, (all) => totalDistance(all) / sum(all.map((m) => m.trackedTime))),
  sprints: together(sprints, (all) => sum(all.map((m) => m.sprints))),
  mean_centroid_x_m: figure<TeamFigures>('Centroid along', 'm', 1, ({ meanShape }) => meanShape.x),
  mean_centroid_y_m: figure<TeamFigures>('Centroid across', 'm', 1, ({ meanShape }) => meanShape.y),
  mean_spread_m: figure<TeamFigures>('Mean spread', 'm', 1, ({ meanShape }) => meanShape.spread),
  mean_area_m2: figure<TeamFigures>('Mean area', 'm²', 0, ({ meanShape }) => meanShape.area),
};
