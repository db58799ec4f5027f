import { basename, resolve } from 'node:path';
import { EMPTY } from 'rxjs';
import { openRecording, recordingSource, trackSource } from '../sources/recording/index.js';
import { replaySink, type ReplaySinkOptions } from '../sinks/replay-sink.js';
import { serveUntilInterrupted, trackBesideTruth, withTruth } from './watch.js';

export { REPLAY_SPEEDS } from '../format/live-messages.js';

/** A recording goes through the live tracker into the viewer, with its truth if it has some. */
export function replay(folder: string, options: Omit<ReplaySinkOptions, 'setup'>): Promise<void> {
  return serveUntilInterrupted(async () => {
    const recording = await openRecording({ folder });
    const setup = { ...recording.setup, name: recording.setup.name ?? basename(resolve(recording.folder)) };
    const path = recording.streams.truth;
    const truth = path === undefined ? EMPTY : trackSource({ path });
    const source = withTruth(recordingSource({ recording }), truth, setup).pipe(trackBesideTruth(setup));
    return { source, sinks: [replaySink({ ...options, setup })] };
  });
}
