// Tracks the recording in ./match from differences of ranges and the wheels. The tracker sees no plain range.
import { csvSink, definePipeline, openRecording, recordingSource, trackPoses } from 'wheeltrack';
import { rangesToTdoa } from './tdoa.js';

export default definePipeline(async () => {
  const recording = await openRecording({ folder: 'match' });
  const { setup } = recording;
  const poses = recordingSource({ recording }).pipe(rangesToTdoa(setup), trackPoses({ setup }));
  return { source: poses, sinks: [csvSink({ path: 'poses.csv' })] };
});
