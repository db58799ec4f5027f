/** Small tools for judging tracks of simulated matches. */
import { from } from 'rxjs';
import { trackErrors } from '../../src/math/track-errors.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackPoses } from '../../src/pipelines/track-poses.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';

export const between = (values, start, end) => values.filter(({ time }) => time > start && time < end);
export const ofAthlete = (values, id) => values.filter(({ athlete }) => athlete === id);
export const byTime = (a, b) => a.time - b.time;
export const sdOf = ({ sdX, sdY }) => Math.hypot(sdX, sdY);

/** The errors without each athlete's first 5 s. */
export const errorsAgainst = (poses, truth) => trackErrors({ poses, truth, skip: 5 }).overall;

/** The errors in a stretch of time. */
export const errorsBetween = (poses, truth, start, end) =>
  trackErrors({ poses, truth: between(truth, start, end) }).overall;

export function commonestStatus(poses) {
  const counts = new Map();
  for (const { status } of poses) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Changes each range to what `change` gives for its sample. */
export const withRanges = (samples, change) =>
  samples.map((sample) => (sample.kind === 'range' ? { ...sample, range: change(sample) } : sample));

/** The poses, with the run's `diagnostics` and `calibrations`. */
export async function trackWithSummary(samples, options) {
  const diagnostics = new Diagnostics();
  const poses = await collect(from(samples).pipe(trackPoses(options)), { diagnostics });
  return { poses, ...diagnostics.summary() };
}
