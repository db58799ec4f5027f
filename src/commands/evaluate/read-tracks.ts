/** Reads poses and truth, and works out whose truth goes with whose poses. */
import { existsSync, statSync } from 'node:fs';
import type { EstimatedPoint } from '../../model/estimated-point.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { TrackPoint } from '../../model/pose.js';
import { quoteList, quote } from '../../model/quote.js';
import { isMotiveFile, motiveSource, type MotiveSourceOptions } from '../../sources/motive/motive.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { openRecording, trackSource } from '../../sources/recording/index.js';
import { estimateSource } from '../../sources/recording/track-source.js';
import { collect } from '../../pipelines/run-pipeline.js';

/** The files to compare, and the part of them. */
export interface TrackChoice extends Pick<MotiveSourceOptions, 'forward'> {
  /** A pose file in CSV or JSON Lines. */
  readonly poses: string;
  /** A truth file, a recording folder or a Motive export. */
  readonly truth: string;
  /** The one athlete to judge. Default: all that have truth. */
  readonly athlete?: string | undefined;
  /** The truth's name for that athlete: a rigid body, a marker or an id. Default: the athlete's id. */
  readonly body?: string | undefined;
  readonly diagnostics: Diagnostics;
}

/** Poses and truth under the same ids. */
export interface Tracks {
  readonly poses: readonly EstimatedPoint[];
  readonly truth: readonly TrackPoint[];
}

const idsOf = (points: readonly TrackPoint[]): string[] => [...new Set(points.map(({ athlete }) => athlete))];

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

async function truthFile({ truth, diagnostics }: TrackChoice): Promise<string> {
  if (!isFolder(truth)) return truth;
  const { streams } = await openRecording({ folder: truth, diagnostics });
  if (streams.truth !== undefined) return streams.truth;
  throw new InputError('This recording has no truth.csv. Name a truth file or a Motive export.', {
    file: truth,
  });
}

function requirePoints(points: TrackPoint[], file: string): TrackPoint[] {
  if (points.length > 0) return points;
  throw new InputError('It holds no position, so there is nothing to compare.', { file });
}

function trackOf(points: readonly TrackPoint[], id: string, file: string): TrackPoint[] {
  const track = points.filter(({ athlete }) => athlete === id);
  if (track.length > 0) return track;
  throw new InputError(`It has no athlete ${quote(id)}. It has ${quoteList(idsOf(points))}.`, { file });
}

async function readPoses({ poses: path, athlete, diagnostics }: TrackChoice): Promise<EstimatedPoint[]> {
  if (isFolder(path)) {
    throw new InputError('This is a folder. Name the pose file first: `wheeltrack track` makes one.', {
      file: path,
    });
  }
  const points = requirePoints(await collect(estimateSource({ path }), { diagnostics }), path);
  return athlete === undefined ? points : trackOf(points, athlete, path);
}

/** `isNamed` says that the truth's ids are meant as the poses' ids, as a Motive body's name is not. */
async function readTruth(choice: TrackChoice): Promise<{ points: TrackPoint[]; isNamed: boolean }> {
  const { body, athlete, forward, diagnostics } = choice;
  const path = await truthFile(choice);
  const isMotive = isMotiveFile(path);
  if (forward !== undefined && !isMotive) {
    throw new InputError('--forward is for a Motive export, and this is not one. Leave it out.', {
      file: path,
    });
  }
  const source = isMotive ? motiveSource({ path, body, athlete, forward }) : trackSource({ path });
  const points = requirePoints(await collect(source, { diagnostics }), path);
  const wanted = body ?? athlete;
  if (isMotive || wanted === undefined) return { points, isNamed: !isMotive };
  return { points: trackOf(points, wanted, path), isNamed: false };
}

/** The points under the poses' ids, where a spreadsheet has changed those of one file: `4.0` for `4`. */
function respelt(points: TrackPoint[], poseIds: readonly string[]): TrackPoint[] {
  const own = idsOf(points);
  const free = poseIds.filter((id) => !own.includes(id)).map((id) => ({ id }));
  const spellings = new Map(own.map((id) => [id, poseIds.includes(id) ? id : (wornId(id, free)?.id ?? id)]));
  if (new Set(spellings.values()).size < own.length) return points;
  return points.map((point) => ({ ...point, athlete: spellings.get(point.athlete) ?? point.athlete }));
}

function warnOfStrangers(
  poseIds: readonly string[],
  truthIds: readonly string[],
  diagnostics: Diagnostics,
): void {
  const unjudged = poseIds.filter((id) => !truthIds.includes(id));
  const untracked = truthIds.filter((id) => !poseIds.includes(id));
  if (unjudged.length > 0) {
    diagnostics.warn({ code: 'no-truth', message: `Left out for lack of truth: ${quoteList(unjudged)}.` });
  }
  if (untracked.length > 0) {
    diagnostics.warn({
      code: 'no-poses',
      message: `Not covered, for lack of poses: ${quoteList(untracked)}.`,
    });
  }
}

/** Reads both files. Refuses them when no athlete is in both, unless there is only one way to pair them. */
export async function readTracks(choice: TrackChoice): Promise<Tracks> {
  const poses = await readPoses(choice);
  const poseIds = idsOf(poses);
  const { points, isNamed } = await readTruth(choice);
  const truth = respelt(points, poseIds);
  const truthIds = idsOf(truth);
  if (truthIds.some((id) => poseIds.includes(id))) {
    warnOfStrangers(poseIds, truthIds, choice.diagnostics);
    return { poses, truth };
  }
  const [[athlete = ''], [body = '']] = [poseIds, truthIds];
  if (isNamed || poseIds.length > 1 || truthIds.length > 1) {
    throw new InputError(
      `No athlete is in both files: the poses have ${quoteList(poseIds)} and the truth has ${quoteList(truthIds)}. ` +
        `Pair two of them, as with --athlete ${quote(athlete)} --body ${quote(body)}.`,
    );
  }
  const message = `Took ${quote(body)} as the truth of athlete ${quote(athlete)}.`;
  choice.diagnostics.note({ code: 'paired', athlete, message });
  return { poses, truth: truth.map((point) => ({ ...point, athlete })) };
}
