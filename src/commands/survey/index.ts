import { existsSync } from 'node:fs';
import { expectedAccuracy } from '../../math/survey/expected-accuracy.js';
import { surveyAnchors, type Survey } from '../../math/survey/index.js';
import { COURT_SIZES } from '../../model/area.js';
import { InputError } from '../../model/errors.js';
import { toRecordingJson } from '../../model/recording-file.js';
import type { CourtName, Venue } from '../../model/setup.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { anchorRecord, type SurveyResult } from './format.js';
import { readPlan, readSurvey, type HeightOptions, type SurveyFiles } from './inputs.js';

export { COURT_NAMES } from '../../model/setup.js';
export {
  formatRecordingSurvey,
  formatSurvey,
  recordingSurveyJson,
  surveyJson,
  type SurveyResult,
} from './format.js';
export { surveyRecording } from './from-recording.js';

/** What the expected accuracy is worked out for. */
export interface LayoutOptions extends HeightOptions {
  /** Default: the plan's own court, or else the anchors' area. */
  readonly court?: CourtName | undefined;
  /** Metres: the standard deviation of a tag's range. */
  readonly rangeNoise: number;
  /** Metres above the floor. */
  readonly tagHeight: number;
}

/** Options of `surveyLayout`. */
export interface SurveyLayoutOptions extends LayoutOptions, SurveyFiles {
  /** Metres: the standard deviation of a distance between anchors. */
  readonly noise: number;
  readonly image: 'usual' | 'mirrored';
}

/** Near a line of anchors any layout has a few mirrored places. More than this share is worth a warning. */
const MIRRORED_SHARE = 0.25;

function assess(venue: Venue, { rangeNoise, tagHeight, diagnostics }: LayoutOptions): SurveyResult {
  const accuracy = expectedAccuracy({ venue, rangeNoise, tagHeight });
  if (accuracy.mirrored > MIRRORED_SHARE) {
    const share = Math.round(accuracy.mirrored * 100);
    const message = `The anchors are nearly in a line: ${share} % of the area cannot be told from its mirror image. Move one across.`;
    diagnostics.warn({ code: 'mirrored-layout', message });
  }
  return { venue, accuracy, rangeNoise };
}

/** Finds the anchors from their mutual distances, and the accuracy that they will give. */
export function surveyLayout(options: SurveyLayoutOptions): SurveyResult {
  const { court, noise, image, diagnostics } = options;
  const { anchors, distances } = readSurvey(options);
  if (court && anchors.filter(({ place }) => place).length < 2) {
    const cure = 'Give x_m and y_m of at least two anchors in the table of --anchors, or leave out --court.';
    throw new InputError(`Distances between anchors do not say where the court is. ${cure}`);
  }
  const centre = court && { x: COURT_SIZES[court].length / 2, y: COURT_SIZES[court].width / 2 };
  let survey: Survey;
  try {
    survey = surveyAnchors({ anchors, distances, noise, image, centre });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file: options.distances }) : error;
  }
  // The message is the subject, so that each one is told and none is counted with another.
  for (const { code, message } of survey.warnings) diagnostics.warn({ code, message, source: message });
  return { ...assess({ anchors: survey.anchors, court }, options), survey };
}

/** The accuracy that a planned layout will give. */
export async function assessPlan(path: string, options: LayoutOptions): Promise<SurveyResult> {
  const { anchors, court } = await readPlan(path, options);
  if (anchors.length < 3) {
    throw new InputError(`A layout needs at least 3 anchors, not ${anchors.length}.`, { file: path });
  }
  return assess({ anchors, court: options.court ?? court }, options);
}

/** Writes the layout as a new `recording.json` that has no athletes yet. */
export async function saveLayout({ anchors, court }: Venue, path: string): Promise<void> {
  if (existsSync(path)) {
    throw new InputError('This file exists. Name a new one, or paste the anchors into it.', { file: path });
  }
  const json = toRecordingJson({ court, anchors: anchors.map(anchorRecord), athletes: [] });
  await writeOutput({ path, text: `${JSON.stringify(json, null, 2)}\n` });
}
