import type { RigidFit } from '../../math/rigid-fit.js';
import { MISLEADING, SPEED_WINDOW, type ErrorMeasures } from '../../math/track-errors.js';
import { formatTable } from '../../format/text.js';
import { roundTo, toDegrees } from '../../model/units.js';
import type { Evaluation } from './evaluate.js';

const HEADINGS = [
  'athlete',
  'RMSE mm',
  'mean mm',
  'median mm',
  '95 % mm',
  'max mm',
  'heading deg',
  'coverage',
];

const fixed = (value: number, decimals: number): string =>
  Number.isFinite(value) ? value.toFixed(decimals) : '-';

function tableRow(name: string, measures: ErrorMeasures): string[] {
  const { rmse, mean, median, p95, max, headingRmse = NaN, compared, expected } = measures;
  const distances = [rmse, mean, median, p95, max].map((metres) => fixed(1000 * metres, 0));
  // Rounded down, so that 100 % means every point.
  const percent = Math.floor((1000 * compared) / expected) / 10;
  return [name, ...distances, fixed(toDegrees(headingRmse), 2), `${fixed(percent, 1)} %`];
}

function describeFit({ rotation, x, y }: RigidFit): string {
  return (
    `Fitted the truth's frame to the court: turned it ${roundTo(toDegrees(rotation), 2)} degrees about its ` +
    `origin, then moved it ${roundTo(x, 3)} m in x and ${roundTo(y, 3)} m in y.\n` +
    'The fit also takes out any shift or turn that all the poses share.'
  );
}

/** The second table, which only poses with an sd or a speed have. */
function honestyText({ athletes, overall }: Evaluation): string {
  if (overall.rmseOverSd === undefined && overall.speedRmse === undefined) return '';
  const rows = [...athletes, { ...overall, athlete: 'overall' }].map(
    ({ athlete, rmseOverSd = NaN, misleading = NaN, speedRmse = NaN }) => [
      athlete,
      fixed(rmseOverSd, 2),
      fixed(100 * misleading, 1),
      fixed(speedRmse, 3),
    ],
  );
  return (
    `\n${formatTable([['athlete', 'RMSE / sd', 'misleading %', 'speed RMSE m/s'], ...rows])}\n` +
    'RMSE / sd is near 1 when the stated sd is honest. A pose is misleading when it is more than\n' +
    `${MISLEADING.metres} m off and more than ${MISLEADING.deviations} times its sd. Speeds are averaged over ${SPEED_WINDOW} s.\n`
  );
}

/** Tables for people, with what was done to the truth. */
export function evaluationText(evaluation: Evaluation): string {
  const { athletes, overall, skip, offset, fit, deadReckoned } = evaluation;
  const rows = athletes.map((measures) => tableRow(measures.athlete, measures));
  const [compared, expected, unplaced] = [overall.compared, overall.expected, deadReckoned].map((count) =>
    count.toLocaleString('en-US'),
  );
  const skipped = skip > 0 ? `, leaving out each athlete's first ${skip} s` : '';
  const notes = [
    `Compared ${compared} of ${expected} points of truth${skipped}.`,
    ...(deadReckoned > 0
      ? [`${unplaced} dead-reckoned poses are no places on the court. They count only for the speed.`]
      : []),
    ...(offset === 0 ? [] : [`Added ${offset} s to the truth's times.`]),
    ...(fit ? [describeFit(fit)] : []),
  ];
  return `${formatTable([HEADINGS, ...rows, tableRow('overall', overall)])}\n${notes.join('\n')}\n${honestyText(evaluation)}`;
}

/** JSON spells NaN as null. */
function jsonMeasures({ headingRmse = NaN, ...measures }: ErrorMeasures): Record<string, number> {
  return {
    rmse_m: roundTo(measures.rmse, 6),
    mean_m: roundTo(measures.mean, 6),
    median_m: roundTo(measures.median, 6),
    p95_m: roundTo(measures.p95, 6),
    max_m: roundTo(measures.max, 6),
    heading_rmse_deg: roundTo(toDegrees(headingRmse), 4),
    rmse_over_sd: roundTo(measures.rmseOverSd ?? NaN, 4),
    misleading: roundTo(measures.misleading ?? NaN, 6),
    speed_rmse_m_s: roundTo(measures.speedRmse ?? NaN, 6),
    coverage: roundTo(measures.coverage, 6),
    compared: measures.compared,
    expected: measures.expected,
  };
}

/** The same for programs, with null for what is not known. */
export function evaluationJson({ athletes, overall, skip, offset, fit, deadReckoned }: Evaluation): string {
  const json = {
    overall: jsonMeasures(overall),
    athletes: athletes.map((measures) => ({ id: measures.athlete, ...jsonMeasures(measures) })),
    dead_reckoned_poses: deadReckoned,
    skip_s: skip,
    offset_s: offset,
    fit: fit
      ? { rotation_deg: roundTo(toDegrees(fit.rotation), 4), x_m: roundTo(fit.x, 6), y_m: roundTo(fit.y, 6) }
      : null,
  };
  return `${JSON.stringify(json, null, 2)}\n`;
}
