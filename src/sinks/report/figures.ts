/** The figures of a report, each named and rounded once for the page, JSON, CSV and the terminal. */
import type { AthleteMetrics } from '../../model/metrics.js';
import type { PoseStatus } from '../../model/pose.js';
import type { AthleteFigures, TeamFigures } from '../../model/report.js';
import { toDegrees } from '../../model/units.js';

/** One number about an athlete or a team, in the unit that people read. */
export interface Figure<Subject> {
  readonly label: string;
  readonly unit: string | undefined;
  /** On the page. Files get `EXTRA_DECIMALS` more. */
  readonly decimals: number;
  readonly of: (subject: Subject) => number | undefined;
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
type AthleteFigure = Figure<AthleteFigures>;

const measure = (label: string, unit: string | undefined, decimals: number, pick: Pick): AthleteFigure =>
  figure(label, unit, decimals, ({ metrics }) => metrics && pick(metrics));

const count = (label: string, pick: Pick): AthleteFigure => measure(label, undefined, 0, pick);

const angular = (label: string, unit: string, pick: Pick): AthleteFigure =>
  measure(label, unit, 0, (metrics) => scaled(pick(metrics), toDegrees));

const restingOn = (label: string, test: (status: string) => boolean): AthleteFigure =>
  measure(label, '%', 0, ({ statuses }) => {
    const names = Object.keys(statuses).filter(test) as PoseStatus[];
    return 100 * sum(names.map((name) => statuses[name] ?? 0));
  });

/** By their names in JSON and CSV. */
export const ATHLETE_FIGURES = {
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
  tracked_s: measure('Tracked', 's', 0, (m) => m.trackedTime),
  coverage_percent: figure<AthleteFigures>('Coverage', '%', 1, ({ coverage }) => 100 * coverage),
  gaps: count('Gaps', (m) => m.gaps),
  longest_gap_s: measure('Longest gap', 's', 1, (m) => m.longestGap),
  without_wheels_percent: restingOn('Without wheel data', (status) => !status.endsWith('wheels')),
  without_uwb_percent: restingOn('Without UWB', (status) => status === 'wheels' || status === 'predicted'),
  two_anchors_percent: restingOn('Two anchors only', (status) => status.startsWith('two-anchors')),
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
