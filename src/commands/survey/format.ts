import type { ExpectedAccuracy, PlaceAccuracy } from '../../math/survey/expected-accuracy.js';
import type { Survey } from '../../math/survey/index.js';
import type { Anchor, Venue } from '../../model/setup.js';
import { escapeTerminal, formatTable } from '../../format/text.js';
import { roundTo } from '../../model/units.js';
import type { RecordingSurvey } from './from-recording.js';

/** What `wheeltrack survey` found. A planned layout has no `survey`. */
export interface SurveyResult {
  readonly venue: Venue;
  readonly survey?: Survey;
  readonly accuracy: ExpectedAccuracy;
  readonly rangeNoise: number;
}

/** Places along the longer side of the printed map. */
const MAP_PLACES = 9;

const FRAMES: Record<Survey['frame'], string> = {
  places: 'The known places put the layout on the court.',
  'two-anchors':
    'The known places put the layout on the court, but its mirror image through them fits as well.\n' +
    'If the other anchors are on the wrong side, add --mirror.',
  own:
    'x runs from the first anchor to the second, and the rest lie to the left, seen from above.\n' +
    'Distances cannot tell this from its mirror image: if they lie to the right, add --mirror.',
};

const toMillimetre = (metres: number): number => roundTo(metres, 3);
const fixed = (value: number, decimals = 3): string => roundTo(value, decimals).toFixed(decimals);
const inMm = (metres: number): string => (metres < Infinity ? fixed(metres * 1000, 0) : 'none');

/** An anchor as `recording.json` holds it, to the millimetre. */
export function anchorRecord({ id, x, y, z }: Anchor): Anchor {
  return { id, x: toMillimetre(x), y: toMillimetre(y), z: toMillimetre(z) };
}

const placesText = (anchors: Survey['anchors']): string =>
  formatTable([
    ['anchor', 'x m', 'y m', 'z m', 'sd m'],
    ...anchors.map(({ id, x, y, z, sd }) => [
      id,
      fixed(x),
      fixed(y),
      fixed(z),
      sd < 100 ? fixed(sd) : '>100',
    ]),
  ]);

const uncertaintyJson = (anchors: Survey['anchors']) =>
  anchors.map(({ id, sd }) => ({ anchor: id, sd_m: toMillimetre(sd) }));

/** A survey from a recording's motion, for a terminal. */
export function formatRecordingSurvey({ anchors, notes }: RecordingSurvey): string {
  return `${placesText(anchors)}\n${notes.map(escapeTerminal).join('\n')}\n`;
}

/** The same as JSON. */
export function recordingSurveyJson({
  anchors,
  frame,
  rangeBias,
  rangeScale,
  notes,
  warnings,
}: RecordingSurvey): string {
  const json = {
    anchors: anchors.map(anchorRecord),
    uncertainty: uncertaintyJson(anchors),
    fixed: anchors.filter((anchor) => anchor.fixed).map(({ id }) => id),
    frame,
    range_bias_m: toMillimetre(rangeBias),
    range_scale: roundTo(rangeScale, 4),
    notes,
    warnings: warnings.map((message) => ({ code: 'doubtful-survey', message })),
  };
  return `${JSON.stringify(json, null, 2)}\n`;
}

function surveyText({ anchors, distances, frame }: Survey): string[] {
  const residuals = distances.map(({ from, to, lines, measured, fitted, used }) => [
    ...[from, to, String(lines.length), fixed(measured), fixed(fitted), fixed(measured - fitted)],
    used ? '' : 'left out',
  ]);
  const records = anchors.map((anchor) => `  ${escapeTerminal(JSON.stringify(anchorRecord(anchor)))}`);
  return [
    placesText(anchors),
    `${FRAMES[frame]}\n`,
    formatTable([['from', 'to', 'readings', 'measured m', 'fitted m', 'residual m'], ...residuals], 2),
    `For recording.json:\n"anchors": [\n${records.join(',\n')}\n]\n`,
  ];
}

function accuracyText({ venue, accuracy, rangeNoise }: SurveyResult): string[] {
  const { grid, median, worst, worstWithOneHidden } = accuracy;
  const [bottom = []] = grid;
  const stride = Math.max(grid.length - 1, bottom.length - 1, 1) / (MAP_PLACES - 1);
  function thinned<T>(items: readonly T[]): T[] {
    const steps = Math.max(1, Math.round((items.length - 1) / stride));
    const wanted = Array.from({ length: steps + 1 }, (_, k) => Math.round((k * (items.length - 1)) / steps));
    return items.filter((_, index) => wanted.includes(index));
  }
  const rows = thinned(grid).map((row) => [
    fixed(row[0]?.y ?? 0, 1),
    ...thinned(row).map(({ error }) => inMm(error)),
  ]);
  const amount = (error: number): string => (error < Infinity ? `${inMm(error)} mm` : 'no fix');
  const at = ({ x, y, error }: PlaceAccuracy): string =>
    `${amount(error)} at x ${fixed(x, 1)}, y ${fixed(y, 1)}`;
  const area = venue.court ? `the ${venue.court} court` : "the anchors' area";
  return [
    `Expected RMS error of one fix over ${area}, in mm, with ${rangeNoise} m of range noise:\n` +
      formatTable([['y \\ x', ...thinned(bottom).map(({ x }) => fixed(x, 1))], ...rows.reverse()], 0),
    `Median: ${amount(median)}. Worst: ${at(worst)}.\n` +
      `Worst with one anchor hidden (${escapeTerminal(worstWithOneHidden.anchor)}): ${at(worstWithOneHidden)}.\n`,
  ];
}

/** The result for a terminal. */
export function formatSurvey(result: SurveyResult): string {
  return [...(result.survey ? surveyText(result.survey) : []), ...accuracyText(result)].join('\n');
}

/** The result as JSON. An error where there is no fix is null. */
export function surveyJson({ venue, survey, accuracy, rangeNoise }: SurveyResult): string {
  const place = ({ x, y, error }: PlaceAccuracy) => ({
    x_m: toMillimetre(x),
    y_m: toMillimetre(y),
    error_m: toMillimetre(error),
  });
  const { worstWithOneHidden: hidden } = accuracy;
  const json = {
    court: venue.court,
    anchors: venue.anchors.map(anchorRecord),
    mirror_image_fits: survey && survey.frame !== 'places',
    uncertainty: survey && uncertaintyJson(survey.anchors),
    distances: survey?.distances.map(({ from, to, lines, measured, fitted, used }) => ({
      from,
      to,
      lines,
      measured_m: toMillimetre(measured),
      fitted_m: toMillimetre(fitted),
      residual_m: toMillimetre(measured - fitted),
      used,
    })),
    warnings: survey?.warnings,
    accuracy: {
      range_noise_m: rangeNoise,
      median_m: toMillimetre(accuracy.median),
      worst: place(accuracy.worst),
      worst_with_one_hidden: { anchor: hidden.anchor, ...place(hidden) },
      mirrored_share: roundTo(accuracy.mirrored, 3),
      grid: accuracy.grid.flat().map(place),
    },
  };
  return `${JSON.stringify(json, null, 2)}\n`;
}
