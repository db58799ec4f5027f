import { setImmediate } from 'node:timers/promises';
import { filter, takeWhile, tap } from 'rxjs';
import {
  DriveBuilder,
  surveyDrives,
  type Drive,
  type Parking,
  type SurveyDrivesOptions,
} from '../../math/survey/slam/index.js';
import { COURT_MARK_NAMES, type CourtMark } from '../../model/court-marks.js';
import { InputError, requireOneOf } from '../../model/errors.js';
import { quote, quoteList } from '../../model/quote.js';
import { tagOf, type Setup } from '../../model/setup.js';
import type { MotionSurvey, SurveyAnchor } from '../../model/survey.js';
import { roundTo } from '../../model/units.js';
import { perAthlete } from '../../operators/per-athlete.js';
import { wheelOdometry } from '../../operators/wheel-odometry.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { openUnsurveyed, recordingSource, type Recording } from '../../sources/recording/index.js';
import { updateRecording } from '../update-recording.js';

/** Options of `surveyRecording`. */
export interface SurveyRecordingOptions {
  /** A recording with ranges and wheel data, in which some anchors have only `id` and `z`. */
  readonly folder: string;
  /** Lays the layout on the court: the marks on which a chair was parked when the recording began and ended. */
  readonly marks?:
    { readonly start: CourtMark; readonly end: CourtMark; readonly athlete?: string | undefined } | undefined;
  /** Whether to place the anchors that have x and y too. Default false: they stay, and set the frame. */
  readonly all?: boolean | undefined;
  /** Whether to write the places into `recording.json`. Default false. */
  readonly save?: boolean | undefined;
  /** Called with the share that is done, from 0 to 1. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Aborting it rejects, and nothing is saved. */
  readonly signal?: AbortSignal | undefined;
  /** Gets the warnings about the recording's files and sensors. */
  readonly diagnostics?: Diagnostics | undefined;
}

/** The result of `surveyRecording`. */
export interface RecordingSurvey extends MotionSurvey {
  /** What the frame is, and what was used, as sentences. */
  readonly notes: readonly string[];
}

type Watching = Pick<SurveyRecordingOptions, 'onProgress' | 'signal' | 'diagnostics'>;

/** Nodes after which no more is read: about an hour of driving, of all chairs together. */
const MOST_NODES = 15_000;

/** The share of the time that goes on reading. */
const READING = 0.4;

function anchorsOf({ setup, unplacedAnchors = [] }: Recording, all: boolean): SurveyAnchor[] {
  const placed = setup.anchors.map(({ id, x, y, z }) => ({ id, z, place: all ? undefined : { x, y } }));
  const anchors = [...placed, ...unplacedAnchors];
  if (anchors.length < 3)
    throw new InputError(
      `A survey takes at least 3 anchors, not ${anchors.length}. List each with its "id" and "z".`,
    );
  if (all || unplacedAnchors.length > 0) return anchors;
  throw new InputError(
    'Every anchor has x and y already. Remove them from those to be placed, or add --all to place all anew.',
  );
}

/** Each chair's dead reckoning with its ranges. `isWhole` is false if the recording was too long to use all of it. */
async function readDrives(
  recording: Recording,
  anchors: readonly SurveyAnchor[],
  { onProgress, signal, diagnostics }: Watching,
): Promise<{ drives: Drive[]; isWhole: boolean }> {
  const { athletes } = recording.setup;
  const builders = new Map(
    athletes.map((athlete) => [athlete.id, new DriveBuilder(anchors, tagOf(athlete))]),
  );
  const hasRoom = (): boolean =>
    [...builders.values()].reduce((count, { nodeCount }) => count + nodeCount, 0) < MOST_NODES;
  const source = recordingSource({
    recording,
    onProgress: (fraction) => onProgress?.(READING * fraction),
  }).pipe(
    perAthlete(athletes, (athlete) => wheelOdometry({ athlete })),
    tap((reading) => {
      if (reading.kind === 'range') builders.get(reading.athlete)?.addRange(reading);
      if (reading.kind === 'odometry') builders.get(reading.athlete)?.addOdometry(reading);
    }),
    filter(({ kind }) => kind === 'tick'),
    takeWhile(hasRoom),
  );
  await runPipeline(() => ({ source, sinks: [] }), { diagnostics, signal });
  const drives = [...builders.values()]
    .flatMap((builder) => builder.drives)
    .filter(({ ranges }) => ranges.length > 0);
  if (drives.length > 0) return { drives, isWhole: hasRoom() };
  throw new InputError(
    'A survey needs ranges and wheel data from the same chair at the same time: two gyros, an IMU on a wheel, or odometry.csv.',
  );
}

async function solve(problem: SurveyDrivesOptions, { onProgress, signal }: Watching): Promise<MotionSurvey> {
  const steps = surveyDrives(problem);
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    onProgress?.(READING + (1 - READING) * step.value);
    await setImmediate(undefined, { signal });
  }
  return step.value;
}

/** Places all anchors of an open recording anew, in a frame of their own. */
export async function surveyAnew(recording: Recording, watching: Watching): Promise<MotionSurvey> {
  const anchors = anchorsOf(recording, true);
  const { drives } = await readDrives(recording, anchors, watching);
  return solve({ anchors, drives }, watching);
}

function parkingOf(
  { start, end, athlete }: NonNullable<SurveyRecordingOptions['marks']>,
  { court, athletes }: Setup,
  anchors: readonly SurveyAnchor[],
): Parking {
  for (const mark of [start, end]) requireOneOf('a mark', mark, COURT_MARK_NAMES);
  if (start === end) throw new InputError('Start and end on two different marks, far apart.');
  if (court === undefined) throw new InputError('Marks need a court. Add "court" to recording.json.');
  if (anchors.some(({ place }) => place)) {
    throw new InputError('The anchors that have x and y set the frame. Leave out the marks, or add --all.');
  }
  const ids = athletes.map(({ id }) => id);
  const parked = athlete ?? (ids.length === 1 ? ids[0] : undefined);
  if (parked !== undefined && ids.includes(parked)) return { athlete: parked, court, start, end };
  throw new InputError(`Say with --athlete whose chair was parked on the marks: one of ${quoteList(ids)}.`);
}

function frameNote({ frame, anchors }: MotionSurvey): string {
  if (frame === 'anchors') return 'The anchors that had x and y set the frame.';
  if (frame === 'marks')
    return 'The two marks lay the anchors on the court. The origin is the near-left corner.';
  const [first, second] = anchors.map(({ id }) => quote(id));
  const origin = anchors[0]?.fixed ? 'keeps its place' : 'is the origin';
  return `The frame is the layout's own: ${first ?? ''} ${origin}, x points to ${second ?? ''}, and y is to the left of x.`;
}

/**
 * Places the anchors of a recording that have only a height, from the ranges and the wheel data of its chairs.
 * Rejects with an `InputError` that says what to drive when the motion cannot fix the layout.
 *
 * @example
 * const { anchors } = await surveyRecording({ folder: 'drive', marks: { start: 'near-left', end: 'far-right' }, save: true });
 */
export async function surveyRecording(options: SurveyRecordingOptions): Promise<RecordingSurvey> {
  const { folder, marks, all = false, save = false, onProgress, diagnostics } = options;
  const recording = await openUnsurveyed({ folder, diagnostics });
  const anchors = anchorsOf(recording, all);
  const parking = marks && parkingOf(marks, recording.setup, anchors);
  const { drives, isWhole } = await readDrives(recording, anchors, options);
  if (parking && !isWhole)
    throw new InputError('This recording is too long for marks. Record a drive of a few minutes.');

  const survey = await solve({ anchors, drives, parking, court: recording.setup.court }, options);
  const rounded = survey.anchors.map((anchor) =>
    anchor.fixed ? anchor : { ...anchor, x: roundTo(anchor.x, 3), y: roundTo(anchor.y, 3) },
  );
  if (save) {
    const edits = rounded.flatMap((anchor) =>
      anchor.fixed
        ? []
        : (['x', 'y'] as const).map((key) => ({
            path: ['anchors', { id: anchor.id }, key],
            value: anchor[key],
          })),
    );
    await updateRecording(recording.folder, edits);
  }
  onProgress?.(1);
  const offCourt = survey.frame === 'own' && recording.setup.court !== undefined;
  return {
    ...survey,
    anchors: rounded,
    notes: [
      frameNote(survey),
      ...(isWhole ? [] : ['Only the first hour of driving was used, of all chairs together.']),
    ],
    warnings: [
      ...survey.warnings,
      ...(offCourt
        ? [
            'The anchors are not laid on the court, so tracks will not match its lines. Park on two marks, or give two anchors their x and y.',
          ]
        : []),
    ],
  };
}
