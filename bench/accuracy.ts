/** Measures the tracker against truth, for the accuracy table and the regression tests. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { pointErrors, trackErrors, type ErrorMeasures } from '../src/math/track-errors.js';
import type { Pose, TrackPoint } from '../src/model/pose.js';
import type { Sample } from '../src/model/samples.js';
import type { Setup } from '../src/model/setup.js';
import { collect } from '../src/pipelines/run-pipeline.js';
import { trackPoses, type TrackOptions } from '../src/pipelines/track-poses.js';
import { openRecording, recordingSource, trackSource } from '../src/sources/recording/index.js';
import { DATA } from './data.js';

/** Seconds left out at each athlete's start. */
const SKIP = 5;
/** Chi-squared with two degrees of freedom stays below this 95 % of the time. */
const CHI_SQUARED_95 = 5.991;

/** Samples with what really happened. */
export interface Trial {
  readonly setup: Setup;
  readonly samples: readonly Sample[];
  readonly truth: readonly TrackPoint[];
}

export async function loadTrial(name: string): Promise<Trial> {
  const recording = await openRecording({ folder: join(DATA, 'recordings', name) });
  const path = join(recording.folder, 'truth.csv');
  const truth = existsSync(path) ? await collect(trackSource({ path })) : [];
  return { setup: recording.setup, samples: await collect(recordingSource({ recording })), truth };
}

export function withoutLeftWheel(trial: Trial): Trial {
  return {
    ...trial,
    samples: trial.samples.filter((sample) => sample.kind !== 'gyro' || sample.sensor !== 'left'),
  };
}

/** Whether a pose's 95 % ellipse holds a point. */
export function ellipseHolds({ x, y, sdX = 0, sdY = 0, correlation = 0 }: Pose, truth: TrackPoint): boolean {
  const [a, b] = [(x - truth.x) / sdX, (y - truth.y) / sdY];
  return (a * a - 2 * correlation * a * b + b * b) / (1 - correlation ** 2) < CHI_SQUARED_95;
}

/** `inEllipse` is the share of the truth that the ellipses hold, where truth is on the poses' grid, and else NaN. */
export async function measure(
  { setup, samples, truth }: Trial,
  options: Omit<TrackOptions, 'setup'>,
): Promise<ErrorMeasures & { readonly inEllipse: number }> {
  const poses = await collect(from(samples).pipe(trackPoses({ ...options, setup })));
  const errors = pointErrors({ poses, truth, skip: SKIP });
  const onGrid = errors.every(({ pose }) => 'sdX' in pose);
  const held = errors.filter((error) => ellipseHolds(error.pose as Pose, error.truth));
  return {
    ...trackErrors({ poses, truth, skip: SKIP }).overall,
    inEllipse: onGrid ? held.length / errors.length : NaN,
  };
}
