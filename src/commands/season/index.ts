import { basename, join, resolve } from 'node:path';
import { InputError, messageOf } from '../../model/errors.js';
import type { Report } from '../../model/report.js';
import { isUnixTime } from '../../model/session.js';
import { resolveThresholds } from '../../model/thresholds.js';
import { reportOf, type ReportRecordingOptions } from '../../pipelines/report.js';
import { collect } from '../../pipelines/run-pipeline.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { requirePagePath } from '../../sinks/html/page-path.js';
import { reportFormatOf, type ReportFormat, type ReportSinkOptions } from '../../sinks/report-sink.js';
import { seasonPage, seasonText } from '../../sinks/season/page.js';
import { seasonCsv, seasonJson } from '../../sinks/season/records.js';
import { seasonNotices, seasonOf, type Season, type Skipped } from '../../sinks/season/season.js';
import { athleteSummaries, type RecordingSummary } from '../../sinks/season/summary.js';
import { localTime } from '../../sources/recording/local-time.js';
import { openForTracking } from '../../sources/recording/open-for-tracking.js';
import type { Recording } from '../../sources/recording/index.js';
import { titleOf } from '../../sources/recording/title.js';
import { SummaryCache, digestProgram } from './cache.js';
import { dateInName, findRecordings, refuseRecordingFiles, sourceFilesOf } from './find-recordings.js';

export { findRecordings };

const FORMATS = new Map<ReportFormat, (season: Season) => string>([
  ['html', seasonPage],
  ['csv', seasonCsv],
  ['json', seasonJson],
  ['text', seasonText],
]);

function rendererFor(
  { path, format = reportFormatOf(path) ?? 'html' }: ReportSinkOptions,
  folder: string,
): (season: Season) => string {
  const render = FORMATS.get(format);
  if (format === 'html') requirePagePath(path);
  if (render) return render;
  throw new InputError(
    `A season comes as a page, CSV or JSON. For ${format}, name one recording in this folder.`,
    { file: folder },
  );
}

/** From `recording.json`, or else from Unix time stamps, or else from the folder's name. */
function dateOf({ setup, timeZone = 'UTC' }: Recording, { origin }: Report, folder: string): string | null {
  if (setup.date !== undefined) return setup.date.slice(0, 10);
  if (isUnixTime(origin)) return localTime(origin, timeZone).date;
  return dateInName(folder) ?? null;
}

async function summarize(folder: string, options: ReportRecordingOptions): Promise<RecordingSummary> {
  // The warnings of one recording belong in its own report.
  const diagnostics = new Diagnostics();
  const recording = await openForTracking(join(options.folder, folder), [], diagnostics);
  const [report] = (await collect(reportOf(recording, options), { diagnostics })) as [Report];
  return {
    folder,
    name: titleOf(recording),
    date: dateOf(recording, report, folder),
    setupFindings: report.setupFindings ?? [],
    athletes: athleteSummaries(report),
  };
}

/** Writes the season of a folder of recordings. One that is broken is named and skipped, unless all are. */
export async function reportSeason(options: ReportRecordingOptions): Promise<void> {
  const { folder: root, thresholds, diagnostics, signal } = options;
  const outputs = options.outputs.map((output) => ({ path: output.path, render: rendererFor(output, root) }));
  const settings = [resolveThresholds(thresholds), thresholds.sprintSpeed ?? 'personal'];
  const folders = await findRecordings(root);
  await refuseRecordingFiles(
    root,
    folders,
    outputs.map(({ path }) => path),
  );
  const cache = new SummaryCache(root, JSON.stringify([await digestProgram(), settings]), diagnostics);
  const summaries: RecordingSummary[] = [];
  const skipped: Skipped[] = [];
  for (const [i, folder] of folders.entries()) {
    const onProgress = (fraction: number): void => options.onProgress((i + fraction) / folders.length);
    const track = (): Promise<RecordingSummary> => {
      diagnostics.note({ code: 'season-tracking', message: `Tracking ${folder}` });
      return summarize(folder, { ...options, onProgress });
    };
    try {
      summaries.push(await cache.get(folder, await sourceFilesOf(join(root, folder)), track));
    } catch (error) {
      skipped.push({ folder, reason: messageOf(error).replaceAll(join(root, folder), folder) });
    }
    if (signal.aborted) throw new Error('Interrupted: no report was written.');
    onProgress(1);
  }
  await cache.prune();
  const season = seasonOf(basename(resolve(root)), summaries, skipped);
  for (const message of seasonNotices(season)) diagnostics.note({ code: 'report-notice', message });
  if (summaries.length === 0)
    throw new InputError('There is no recording here that can be used.', { file: root });
  for (const { path, render } of outputs) await writeOutput({ path, text: render(season) });
}
