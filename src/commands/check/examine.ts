/** Checks a recording as it is on disk or as it would be with corrections. Nothing here writes. */
import { ignoreElements, tap } from 'rxjs';
import { causeOf } from '../../math/check/describe.js';
import type { Evidence } from '../../math/check/evidence.js';
import { Likelihood, collectorFor, judge } from '../../math/check/index.js';
import { correctOwner, correctSample, type SampleCorrection } from '../../model/corrections.js';
import { InputError } from '../../model/errors.js';
import type { MistakeKind, SetupCheck, SetupFinding } from '../../model/setup-check.js';
import type { ClockCorrection } from '../../model/setup.js';
import type { SurveyedAnchor } from '../../model/survey.js';
import { failIfInterrupted } from '../../operators/fail-if-interrupted.js';
import { collect } from '../../pipelines/run-pipeline.js';
import { recordingSource, type Recording } from '../../sources/recording/index.js';
import { surveyAnew } from '../survey/from-recording.js';
import { findClocks } from '../sync/find-clocks.js';

/** How a check is followed and stopped. */
export interface Watching {
  /** Aborting it fails the check, and nothing is saved. */
  readonly signal?: AbortSignal | undefined;
  /** Called with the share of the samples that has been read, from 0 to 1. They may be read more than once. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** What is wrong with a recording, and the recording with the fixable part corrected. */
export interface Examination extends Pick<SetupCheck, 'findings' | 'unchecked'> {
  readonly mended: Recording;
}

/** The reader refuses ranges that are far too long or too short. One of these factors gets them past it. */
const READABLE = [0.001, 0.01, 100];

/** A clock belongs to a sensor, so it follows that sensor to its new label. */
function relabelled(clock: ClockCorrection, corrections: readonly SampleCorrection[]): ClockCorrection {
  const stream = clock.stream === 'imus' ? 'gyros' : clock.stream;
  if (clock.athlete === undefined || (stream !== 'gyros' && stream !== 'odometry')) return clock;
  const { athlete, sensor } = correctOwner(corrections, stream, {
    athlete: clock.athlete,
    sensor: clock.sensor,
  });
  return { ...clock, athlete, sensor };
}

/** `factor` multiplies the ranges only while the reader looks at them. */
async function read(recording: Recording, { signal, onProgress }: Watching, factor = 1): Promise<Evidence> {
  const scaling = (by: number): SampleCorrection[] => (by === 1 ? [] : [{ stream: 'ranges', factor: by }]);
  const [collector, back] = [collectorFor(recording.setup, 'spread'), scaling(1 / factor)];
  const source = recordingSource({
    recording: { ...recording, corrections: [...(recording.corrections ?? []), ...scaling(factor)] },
    onProgress,
  });
  await collect(
    source.pipe(
      failIfInterrupted(signal, 'nothing was checked'),
      tap((sample) => collector.add(correctSample(sample, back))),
      ignoreElements(),
    ),
    { signal },
  );
  return collector.evidence();
}

function judged(recording: Recording, evidence: Evidence, surveyed?: readonly SurveyedAnchor[]): Examination {
  const steps = judge(new Likelihood(evidence, surveyed));
  let step = steps.next();
  while (!step.done) step = steps.next();
  const { findings, unchecked, setup, corrections } = step.value;
  const clocks = recording.clocks.map((clock) => relabelled(clock, corrections));
  const all =
    corrections.length > 0 ? [...(recording.corrections ?? []), ...corrections] : recording.corrections;
  return { findings, unchecked, mended: { ...recording, setup, clocks, corrections: all } };
}

/** Undefined in place of an `InputError`. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

const names = ({ findings }: Examination, ...kinds: MistakeKind[]): boolean =>
  findings.some(({ causes }) => causes.some(({ kind }) => kinds.includes(kind)));

async function readInAnyUnit(recording: Recording, watching: Watching): Promise<Evidence> {
  try {
    return await read(recording, watching);
  } catch (error) {
    const inRanges = error instanceof InputError && error.file === recording.streams.ranges;
    for (const factor of inRanges ? READABLE : []) {
      const found = await read(recording, watching, factor).catch(unlessRefused);
      if (found && names(judged(recording, found), 'range-unit')) return found;
      if (found) break;
    }
    throw error;
  }
}

/** Ranges alone can blame the neighbour of a misplaced anchor. A survey from the motion tells them apart. */
async function readWithSurvey(recording: Recording, watching: Watching): Promise<Examination> {
  const evidence = await readInAnyUnit(recording, watching);
  const first = judged(recording, evidence);
  const survey =
    names(first, 'anchor-coordinate') && (await surveyAnew(first.mended, watching).catch(unlessRefused));
  return survey ? judged(recording, evidence, survey.anchors) : first;
}

const mayBeClocks = ({ causes }: SetupFinding): boolean =>
  causes.some(({ kind }) => kind === 'clocks-apart' || kind === 'wheels-unexplained');

const athletesOf = (findings: readonly SetupFinding[]): string[] => [
  ...new Set(
    findings.filter(mayBeClocks).flatMap(({ causes }) => causes.flatMap(({ athletes }) => athletes)),
  ),
];

/** Where wheel data do not fit, the clocks that `sync` finds are one more candidate, which stands if they then do. */
export async function examine(recording: Recording, watching: Watching): Promise<Examination> {
  const first = await readWithSurvey(recording, watching);
  const suspects = athletesOf(first.findings);
  const clocks =
    suspects.length > 0 && (await findClocks({ ...watching, recording: first.mended }).catch(unlessRefused));
  if (!clocks) return first;
  const synced = { ...first.mended, clocks: clocks.corrections };
  const second = judged(synced, await read(synced, watching));
  const left = athletesOf(second.findings);
  const athletes = suspects.filter((id) => !left.includes(id));
  if (athletes.length === 0) return first;

  const offsets = clocks.corrections.map(({ offset }) => Math.abs(offset));
  const cause = causeOf({ kind: 'clocks-apart', athletes });
  const evidence = `The wheel data fit the UWB data once their stamps are moved by up to ${Math.max(0, ...offsets).toFixed(2)} s.`;
  const others = first.findings.filter((finding) => finding.fixable);
  return {
    ...second,
    findings: [
      ...others,
      { causes: [cause], message: cause.problem, evidence, fixable: true },
      ...second.findings,
    ],
  };
}
