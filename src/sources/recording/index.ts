export {
  openRecording,
  openUnsurveyed,
  readSetup,
  type OpenRecordingOptions,
  type ReadSetupOptions,
  type Recording,
} from './open-recording.js';
export { recordingSource, type RecordingSourceOptions } from './recording-source.js';
export { trackSource, type TrackSourceOptions } from './track-source.js';
