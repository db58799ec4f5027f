import type { RunSummary } from '../../model/diagnostic.js';
import type { Pose } from '../../model/pose.js';
import type { PeriodReport, Report } from '../../model/report.js';
import type { Period, Setup } from '../../model/setup.js';
import type { Thresholds } from '../../model/thresholds.js';
import { AthleteLog } from './athlete-log.js';
import { TeamLog } from './team-log.js';
import { teamShapes } from './team-shapes.js';

/** Takes poses of one stage in time order, and then makes their report. */
export interface ReportBuilder {
  /** Returns false for a pose of an athlete who is not in the setup, which is left out. */
  readonly add: (pose: Pose) => boolean;
  /** Undefined when there has been no pose. */
  readonly finish: (summary: RunSummary) => Report | undefined;
}

/** Its memory depends on the number of athletes and periods, and not on the number of poses. */
export function reportBuilder(setup: Setup, thresholds: Thresholds): ReportBuilder {
  const periods = setup.periods ?? [];
  const athleteLogs = new Map(
    setup.athletes.map((each) => [each.id, new AthleteLog(each, setup, thresholds)]),
  );
  const teamNames = setup.athletes.flatMap(({ team }) => (team ? [team] : []));
  const teamLogs = new Map(teamNames.map((team) => [team, new TeamLog(team, periods, thresholds.maxGap)]));
  const shapes = teamShapes(setup, thresholds.benchDistance, (shape) => teamLogs.get(shape.team)!.add(shape));
  const span = { start: Infinity, end: -Infinity };

  function add(pose: Pose): boolean {
    const log = athleteLogs.get(pose.athlete);
    if (!log) return false;
    span.start = Math.min(span.start, pose.time);
    span.end = Math.max(span.end, pose.time);
    log.meter.add(pose);
    shapes.next(pose);
    return true;
  }

  function periodReport(period: Period): PeriodReport {
    const athletes = [...athleteLogs.values()].map((log) => log.during(period));
    return { ...period, athletes, teams: [...teamLogs.values()].map((log) => log.during(period, athletes)) };
  }

  function finish({ calibrations, diagnostics }: RunSummary): Report | undefined {
    if (span.start > span.end) return undefined;
    shapes.flush();
    const athletes = [...athleteLogs].map(([id, log]) => {
      log.meter.flush();
      return {
        ...log.whole(span),
        anchors: calibrations.find(({ athlete }) => athlete === id)?.anchors ?? [],
      };
    });
    const teams = [...teamLogs.values()].map((log) => log.whole(athletes));
    return { setup, thresholds, ...span, athletes, teams, periods: periods.map(periodReport), diagnostics };
  }

  return { add, finish };
}
