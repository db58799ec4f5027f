export type { AthleteMetrics, TeamShape } from '../model/metrics.js';
export type { Report } from '../model/report.js';
export type { Thresholds } from '../model/thresholds.js';
export { athleteMetrics, type AthleteMetricsOptions } from '../operators/athlete-metrics.js';
export { matchReport, type MatchReportOptions } from '../operators/match-report.js';
export { teamShape, type TeamShapeOptions } from '../operators/team-shape.js';
export { reportSink, type ReportFormat, type ReportSinkOptions } from '../sinks/report-sink.js';
