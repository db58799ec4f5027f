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
export { alignByPulse, type AlignByPulseOptions } from '../operators/align-by-pulse.js';
export { detectPulses, type DetectPulsesOptions, type SyncEdge } from '../operators/detect-pulses.js';
export { checkClocks, type CheckClocksOptions } from '../pipelines/clock-check.js';
