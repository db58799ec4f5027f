/** What a worker does. Each task calls the function behind a command. */
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  POSES_FILE,
  REPORT_FILES,
  SEASON_FILES,
  type JobResults,
  type JobState,
} from '../../format/club-messages.js';
import { toAthleteRecord } from '../../model/recording-file.js';
import { replayedPoses } from '../../pipelines/replay.js';
import { reportRecording } from '../../pipelines/report.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import { trackRecording } from '../../pipelines/track.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { helloOf, toFrame, type Frame } from '../../sinks/live/audience.js';
import { replayWriter } from '../../sinks/replay-sink.js';
import { openRecording } from '../../sources/recording/index.js';
import { checkRecording } from '../check/index.js';
import { reportSeason } from '../season/index.js';
import { surveyRecording, type SurveyRecordingOptions } from '../survey/from-recording.js';
import { updateRecording } from '../update-recording.js';
import { importUpload, type ImportTask } from './import-upload.js';
import { filesIn } from './library.js';

interface FileTask {
  readonly kind: 'report' | 'poses' | 'season';
  readonly folder: string;
  /** The folder for the files that it makes. */
  readonly results: string;
}

interface CheckTask {
  readonly kind: 'check';
  readonly folder: string;
  readonly fix: boolean;
}

interface SurveyTask extends Pick<SurveyRecordingOptions, 'folder' | 'marks'> {
  readonly kind: 'survey';
  /** The ids of the anchors to place. */
  readonly unplaced: readonly string[];
}

export type Task =
  FileTask | CheckTask | SurveyTask | ImportTask | { readonly kind: 'replay'; readonly folder: string };

export type WorkerMessage = JobState | Frame;

/** A task's line to the server. */
export interface Link {
  readonly onProgress: (fraction: number) => void;
  readonly send: (message: WorkerMessage) => void;
}

/** A worker is stopped by ending its process. */
const running = ({ onProgress }: Link) => ({
  diagnostics: new Diagnostics(),
  signal: new AbortController().signal,
  onProgress,
});

/** Makes a recording's files again only if the recording or wheeltrack has changed, or a file is gone. */
async function refresh(
  { kind, folder, results }: FileTask,
  names: readonly string[],
  make: () => Promise<unknown>,
): Promise<null> {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const files = filesIn(folder).map((name) => [name, statSync(join(folder, name))] as const);
  const stamp = JSON.stringify([version, files.map(([name, { size, mtimeMs }]) => [name, size, mtimeMs])]);
  const path = join(results, `${kind}.stamp`);
  const isThere = [path, ...names.map((name) => join(results, name))].every(existsSync);
  if (isThere && readFileSync(path, 'utf8') === stamp) return null;
  rmSync(path, { force: true });
  await make();
  writeFileSync(path, stamp);
  return null;
}

async function makeFiles(task: FileTask, link: Link): Promise<JobResults[FileTask['kind']]> {
  const { kind, folder, results } = task;
  mkdirSync(results, { recursive: true });
  if (kind === 'poses')
    return refresh(task, [POSES_FILE], () =>
      trackRecording({ ...running(link), folder, out: join(results, POSES_FILE) }),
    );
  const files = kind === 'report' ? REPORT_FILES : SEASON_FILES;
  const outputs = files.map(({ name, format }) => ({ path: join(results, name), format }));
  const options = { ...running(link), folder, outputs, thresholds: {} };
  if (kind === 'report')
    return refresh(
      task,
      files.map(({ name }) => name),
      () => reportRecording(options),
    );
  await reportSeason(options);
  return null;
}

async function check({ folder, fix }: CheckTask, link: Link): Promise<JobResults['check']> {
  const { fixed, findings: left, unchecked } = await checkRecording({ ...running(link), folder, fix });
  const { setup, corrections = [] } = await openRecording({ folder });
  const findings = [...fixed, ...left.map((finding) => ({ ...finding, fixable: finding.fixable && !fix }))];
  return {
    findings,
    unchecked,
    fixed: fix,
    anchors: setup.anchors,
    athletes: setup.athletes.map(toAthleteRecord),
    corrections,
  };
}

async function survey({ folder, marks, unplaced }: SurveyTask, link: Link): Promise<JobResults['survey']> {
  const edits = unplaced.flatMap((id) =>
    ['x', 'y'].map((key) => ({ path: ['anchors', { id }, key], value: undefined })),
  );
  await updateRecording(folder, edits);
  const { anchors, notes, warnings } = await surveyRecording({ ...running(link), folder, marks });
  return { anchors, notes: [...warnings, ...notes] };
}

/** Never ends by itself: one can seek back from the end. */
function replay(folder: string, { send }: Link): Promise<unknown> {
  return runPipeline(async () => {
    const { setup, source } = await replayedPoses(folder);
    return {
      source,
      sinks: [
        {
          open: (context) =>
            replayWriter(
              { setup },
              ({ onJoin, onMessage }) => {
                process.on('message', onMessage);
                send(toFrame(helloOf(setup)));
                setImmediate(onJoin);
                return { broadcast: send, close: () => undefined };
              },
              context,
            ),
        },
      ],
    };
  });
}

export function perform(task: Task, link: Link): Promise<unknown> {
  if (task.kind === 'replay') return replay(task.folder, link);
  if (task.kind === 'check') return check(task, link);
  if (task.kind === 'survey') return survey(task, link);
  if (task.kind === 'import') return importUpload(task, running(link));
  return makeFiles(task, link);
}
