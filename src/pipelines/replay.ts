import { EMPTY, type Observable } from 'rxjs';
import type { TruthPoint } from '../format/live-messages.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import { titleOf } from '../sources/recording/title.js';
import { openRecording, recordingSource, trackSource } from '../sources/recording/index.js';
import { replaySink, type ReplaySinkOptions } from '../sinks/replay-sink.js';
import { serveUntilInterrupted, trackBesideTruth, withTruth } from './watch.js';

export { REPLAY_SPEEDS } from '../format/live-messages.js';

/** A recording's set-up, and its poses from the live tracker, with its truth if it has some. */
export async function replayedPoses(
  folder: string,
): Promise<{ setup: Setup; source: Observable<Pose | TruthPoint> }> {
  const recording = await openRecording({ folder });
  const { ranges, positions, truth: path } = recording.streams;
  // Without UWB data, no anchor or tag is to be missed.
  const anchors = (ranges ?? positions) === undefined ? [] : recording.setup.anchors;
  const setup = { ...recording.setup, anchors, name: titleOf(recording) };
  const truth = path === undefined ? EMPTY : trackSource({ path });
  return {
    setup,
    source: withTruth(recordingSource({ recording }), truth, setup).pipe(trackBesideTruth(setup)),
  };
}

/** Shows a recording in the viewer. */
export function replay(folder: string, options: Omit<ReplaySinkOptions, 'setup'>): Promise<void> {
  return serveUntilInterrupted(async () => {
    const { setup, source } = await replayedPoses(folder);
    return { source, sinks: [replaySink({ ...options, setup })] };
  });
}
