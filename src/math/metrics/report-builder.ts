import type { RunSummary } from '../../model/diagnostic.js';
import type { Pose } from '../../model/pose.js';
import type { PeriodReport, Report } from '../../model/report.js';
import type { Sample } from '../../model/samples.js';
import type { Period, Setup } from '../../model/setup.js';
import { resolveThresholds, type Thresholds } from '../../model/thresholds.js';
import { AthleteLog } from './athlete-log.js';
import { personalSpeeds } from './personal-speeds.js';
import { TeamLog } from './team-log.js';
import { teamShapes } from './team-shapes.js';

/** Takes poses of one stage in time order, and then makes their report. */
export interface ReportBuilder {
  /** Returns false for a pose of an athlete who is not in the setup, which is left out. */
  readonly add: (pose: Pose) => boolean;
  /** Samples tell when the recording starts, and those of a frame's IMU show the impacts. */
  readonly addSample: (sample: Sample) => void;
  /** Undefined when there has been no pose. */
  readonly finish: (summary: RunSummary) => Report | undefined;
}

/** Its memory grows with the athletes, periods and events. Poses are kept only during a field test. */
export function reportBuilder(setup: Setup, given: Partial<Thresholds>): ReportBuilder {
  const thresholds = resolveThresholds(given);
  const periods = setup.periods ?? [];
  const athleteLogs = new Map(
    setup.athletes.map((each) => {
      const speeds = personalSpeeds(each, setup, thresholds, given.sprintSpeed);
      return [each.id, new AthleteLog(each, setup, thresholds, speeds)];
    }),
  );
  const teamNames = setup.athletes.flatMap(({ team }) => (team ? [team] : []));
  const teamLogs = new Map(teamNames.map((team) => [team, new TeamLog(team, periods, thresholds.maxGap)]));
  const shapes = teamShapes(setup, thresholds.benchDistance, (shape) => teamLogs.get(shape.team)!.add(shape));
  const span = { start: Infinity, end: -Infinity };
  let firstSample: number | undefined;

  function add(pose: Pose): boolean {
    const log = athleteLogs.get(pose.athlete);
    if (!log) return false;
    span.start = Math.min(span.start, pose.time);
    span.end = Math.max(span.end, pose.time);
    log.stints.add(pose);
    shapes.next(pose);
    return true;
  }

  function addSample(sample: Sample): void {
    if (sample.kind !== 'sync') firstSample ??= sample.time;
    if (sample.kind === 'imu' && sample.sensor === 'frame')
      athleteLogs.get(sample.athlete)?.impacts.add(sample);
  }

  function periodReport(period: Period): PeriodReport {
    const athletes = [...athleteLogs.values()].map((log) => log.during(period, span));
    return { ...period, athletes, teams: [...teamLogs.values()].map((log) => log.during(period, athletes)) };
  }

  function finish({ calibrations, diagnostics }: RunSummary): Report | undefined {
    if (span.start > span.end) return undefined;
    shapes.flush();
    const athletes = [...athleteLogs].map(([id, log]) => ({
      ...log.finish(span),
      anchors: calibrations.find(({ athlete }) => athlete === id)?.anchors ?? [],
    }));
    const teams = [...teamLogs.values()].map((log) => log.whole(athletes));
    return {
      setup,
      thresholds,
      ...span,
      origin: firstSample ?? span.start,
      athletes,
      teams,
      periods: periods.map(periodReport),
      diagnostics,
    };
  }

  return { add, addSample, finish };
}
