export {
  surveyRecording,
  type RecordingSurvey,
  type SurveyRecordingOptions,
} from '../commands/survey/from-recording.js';
export type { EstimatedPoint } from '../model/estimated-point.js';
export type { CourtMark } from '../model/court-marks.js';
export type { MotionSurvey, SurveyedAnchor } from '../model/survey.js';
