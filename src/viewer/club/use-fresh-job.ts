import { useEffect, useState } from 'preact/hooks';
import type { ControlState, JobKind, JobResults, JobState } from '../../format/club-messages.js';
import { jobOf, startJob, store } from './store.js';

/** Starts a job when its screen opens, and hides an earlier result, which may be out of date. */
export function useFreshJob<Kind extends JobKind>(
  state: ControlState,
  kind: Kind,
  recording?: string,
): JobState<JobResults[Kind]> | undefined {
  const [isAsked, setAsked] = useState(false);
  useEffect(() => void startJob(kind, { recording }).then(() => setAsked(true)), [kind, recording]);
  if (!isAsked) return undefined;
  const gone = store.toast?.isError ? store.toast.text : 'It was stopped.';
  return jobOf(state, kind, recording) ?? { stage: 'failed', message: gone };
}
