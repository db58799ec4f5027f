export {
  openRecording,
  readSetup,
  recordingSource,
  trackSource,
  type OpenRecordingOptions,
  type ReadSetupOptions,
  type Recording,
  type RecordingSourceOptions,
  type TrackSourceOptions,
} from '../sources/recording/index.js';
