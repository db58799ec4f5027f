/** Surveys a recording's anchors from its motion, and tracks with them. */
import { join } from 'node:path';
import { from } from 'rxjs';
import { surveyRecording } from '../src/commands/survey/from-recording.js';
import { fitRigid } from '../src/math/rigid-fit.js';
import { rms } from '../src/math/statistics.js';
import { pointErrors } from '../src/math/track-errors.js';
import { collect } from '../src/pipelines/run-pipeline.js';
import { trackPoses } from '../src/pipelines/track-poses.js';
import { SKIP, loadTrial } from './accuracy.js';
import { DATA } from './data.js';

/** Metres, after one rigid fit to the true anchors or the true track. */
export interface SurveyErrors {
  readonly anchors: number;
  /** What the survey itself stated for `anchors`. */
  readonly stated: number;
  readonly track: number;
  /** CPU time of the survey. */
  readonly seconds: number;
}

/** The survey uses none of the anchors' x and y. */
export async function measureSurvey(name: string): Promise<SurveyErrors> {
  const before = process.cpuUsage();
  const { anchors } = await surveyRecording({ folder: join(DATA, 'recordings', name), all: true });
  const { user, system } = process.cpuUsage(before);
  const { setup, samples, truth } = await loadTrial(name);
  const poses = await collect(
    from(samples).pipe(trackPoses({ setup: { athletes: setup.athletes, anchors } })),
  );
  return {
    anchors: fitRigid(anchors.map((anchor, k) => ({ from: anchor, to: setup.anchors[k]! }))).residual,
    stated: rms(anchors.map(({ sd }) => sd)),
    track: fitRigid(
      pointErrors({ poses, truth, skip: SKIP }).map((error) => ({ from: error.truth, to: error.pose })),
    ).residual,
    seconds: (user + system) / 1e6,
  };
}
