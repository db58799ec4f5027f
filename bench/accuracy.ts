/** Measures the tracker against truth, for the accuracy table and the regression tests. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { pointErrors, trackErrors, type ErrorMeasures } from '../src/math/track-errors.js';
import type { Pose, TrackPoint } from '../src/model/pose.js';
import { GYRO_SENSORS, type GyroSensor, type Sample } from '../src/model/samples.js';
import type { Setup } from '../src/model/setup.js';
import { collect } from '../src/pipelines/run-pipeline.js';
import { trackPoses, type TrackOptions } from '../src/pipelines/track-poses.js';
import { openRecording, recordingSource, trackSource } from '../src/sources/recording/index.js';
import { DATA } from './data.js';

/** Seconds left out at each athlete's start. */
export const SKIP = 5;
/** Chi-squared with two degrees of freedom stays below this 95 % of the time. */
const CHI_SQUARED_95 = 5.991;

/** Samples with what really happened. */
export interface Trial {
  readonly setup: Setup;
  readonly samples: readonly Sample[];
  readonly truth: readonly TrackPoint[];
}

/** The part of a recording's sensors that a trial uses. */
export interface Kit {
  /** The tables that are not read. */
  readonly without?: readonly string[];
  /** The gyros or IMUs that are kept. Default: all. */
  readonly sensors?: readonly GyroSensor[];
}

function withSensors(trial: Trial, sensors: readonly GyroSensor[]): Trial {
  return {
    ...trial,
    samples: trial.samples.filter((sample) => !('sensor' in sample) || sensors.includes(sample.sensor)),
  };
}

/** Loads a folder of `recordings/`, or else of `cases/`. */
export async function loadTrial(
  name: string,
  { without = [], sensors = GYRO_SENSORS }: Kit = {},
): Promise<Trial> {
  const folder = [join(DATA, 'cases', name)].find(existsSync) ?? join(DATA, 'recordings', name);
  const recording = await openRecording({ folder });
  const streams = Object.fromEntries(
    Object.entries(recording.streams).filter(([stream]) => !without.includes(stream)),
  );
  const samples = await collect(recordingSource({ recording: { ...recording, streams } }));
  const truth = streams.truth === undefined ? [] : await collect(trackSource({ path: streams.truth }));
  return withSensors({ setup: recording.setup, samples, truth }, sensors);
}

export const withoutLeftWheel = (trial: Trial): Trial => withSensors(trial, ['frame', 'right']);

/** Whether a pose's 95 % ellipse holds a point. */
export function ellipseHolds({ x, y, sdX = 0, sdY = 0, correlation = 0 }: Pose, truth: TrackPoint): boolean {
  const [a, b] = [(x - truth.x) / sdX, (y - truth.y) / sdY];
  return (a * a - 2 * correlation * a * b + b * b) / (1 - correlation ** 2) < CHI_SQUARED_95;
}

/** The errors of one run. */
export interface Measures extends ErrorMeasures {
  /** The share of the truth that the 95 % ellipses hold, where truth is on the poses' grid, and else NaN. */
  readonly inEllipse: number;
  /** The share of the compared poses that have a heading. */
  readonly headingShare: number;
}

export async function measure(
  { setup, samples, truth }: Trial,
  options: Omit<TrackOptions, 'setup'>,
): Promise<Measures> {
  const poses = await collect(from(samples).pipe(trackPoses({ ...options, setup })));
  const errors = pointErrors({ poses, truth, skip: SKIP });
  const onGrid = errors.every(({ pose }) => 'stage' in pose);
  const held = errors.filter((error) => ellipseHolds(error.pose as Pose, error.truth));
  return {
    ...trackErrors({ poses, truth, skip: SKIP }).overall,
    inEllipse: onGrid ? held.length / errors.length : NaN,
    headingShare: errors.filter(({ pose }) => pose.heading !== undefined).length / errors.length,
  };
}
