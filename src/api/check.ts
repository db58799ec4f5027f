export {
  checkRecording,
  undoFixes,
  type CheckRecordingOptions,
  type RecordingCheck,
} from '../commands/check/index.js';
export type { SampleCorrection } from '../model/corrections.js';
export type { MistakeKind, SetupCause, SetupCheck, SetupFinding } from '../model/setup-check.js';
export { checkSetup, type CheckSetupOptions } from '../operators/check-setup.js';
