import { extname } from 'node:path';
import { InputError } from '../model/errors.js';
import type { Report } from '../model/report.js';
import type { Sink } from '../runtime/sink.js';
import { quote } from '../model/quote.js';
import { openOutput, type OutputOptions } from './atomic-file.js';
import { requirePagePath } from './html/page-path.js';
import { athletesCsv, eventsCsv, teamsCsv } from './report/csv.js';
import { reportJson } from './report/json.js';
import { reportPage } from './report/page/report-page.js';
import { reportSheets } from './report/page/sheets.js';
import { reportText } from './report/text.js';
import { reportTimeline } from './report/timeline.js';

/**
 * `csv` has a row per athlete, `team-csv` one per team and `events-csv` one per event. `timeline` is the events as
 * Sportscode XML, `sheets` is HTML with a printed page per athlete, and `text` is a short table for a terminal.
 */
export type ReportFormat =
  'html' | 'json' | 'csv' | 'team-csv' | 'events-csv' | 'timeline' | 'sheets' | 'text';

const FORMATS = new Map<ReportFormat, (report: Report) => string>([
  ['html', reportPage],
  ['json', reportJson],
  ['csv', athletesCsv],
  ['team-csv', teamsCsv],
  ['events-csv', eventsCsv],
  ['timeline', reportTimeline],
  ['sheets', reportSheets],
  ['text', reportText],
]);

const ENDINGS = new Map<string, ReportFormat>([
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.xml', 'timeline'],
  ['.txt', 'text'],
]);

/** The format that a file's name asks for, if it asks for one. */
export function reportFormatOf(path: string | undefined): ReportFormat | undefined {
  return ENDINGS.get(extname(path ?? '').toLowerCase());
}

/** Options of `reportSink`. */
export interface ReportSinkOptions extends OutputOptions {
  /** Default: by the path's ending (.json, .csv, .xml or .txt), and otherwise `html`. */
  readonly format?: ReportFormat | undefined;
}

/**
 * Writes the report that `matchReport` emits. If none comes, it warns and leaves the path alone.
 *
 * @example
 * { source: poses.pipe(matchReport({ setup })), sinks: [reportSink({ path: 'report.html' })] }
 */
export function reportSink(options: ReportSinkOptions = {}): Sink<Report> {
  const { path, format = reportFormatOf(path) ?? 'html' } = options;
  const render = FORMATS.get(format);
  if (!render)
    throw new InputError(`format must be one of ${[...FORMATS.keys()].join(', ')}, not ${quote(format)}.`);
  if (format === 'html' || format === 'sheets') requirePagePath(path);
  return {
    async open(context) {
      const output = await openOutput(path, context);
      let text: string | undefined;
      return {
        write: (report) => void (text = render(report)),
        async close() {
          if (text === undefined) {
            const message = 'Nobody was tracked, so no report was written.';
            context.diagnostics.warn({ code: 'no-report', message });
            return output.abort();
          }
          output.write(text);
          return output.close();
        },
        abort: output.abort,
      };
    },
  };
}
