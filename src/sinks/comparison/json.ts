import type { Comparison, Score } from '../../model/comparison.js';
import { roundTo, toDegrees } from '../../model/units.js';

function scoreRecord(score: Score): Record<string, number> {
  return {
    rmse_m: roundTo(score.rmse, 5),
    mean_m: roundTo(score.mean, 5),
    median_m: roundTo(score.median, 5),
    p95_m: roundTo(score.p95, 5),
    max_m: roundTo(score.max, 5),
    heading_rmse_deg: roundTo(toDegrees(score.headingRmse), 3),
    coverage: roundTo(score.coverage, 5),
  };
}

/** The figures as JSON, with a list for each group. What could not be measured is null. */
export function comparisonJson({ title, measure, skip, groups }: Comparison): string {
  const lists = groups.map(({ name, outcomes }): [string, unknown] => [
    name,
    outcomes.map(({ label, variant, score, gain, athletes }) => ({
      label,
      method: variant.method,
      lag: variant.lag === Infinity ? 'full' : variant.lag,
      solver: variant.solver ?? null,
      rounds: variant.rounds ?? null,
      ...scoreRecord(score),
      gain_percent: roundTo(100 * gain, 2),
      athletes: athletes.map((athlete) => ({ id: athlete.id, ...scoreRecord(athlete.score) })),
    })),
  ]);
  return `${JSON.stringify({ name: title, measure, skip_s: skip, ...Object.fromEntries(lists) }, null, 2)}\n`;
}
