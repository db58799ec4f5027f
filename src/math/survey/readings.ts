import { InputError } from '../../model/errors.js';
import type { SurveyAnchor, SurveyDistance } from '../../model/survey.js';
import { median } from '../statistics.js';
import type { Edge } from './network.js';
import { SIGNIFICANT } from './wrong-distances.js';

/** Readings of one pair that agree with each other. Its length is their median. */
export interface MeasuredEdge extends Edge {
  readonly lines: readonly number[];
  /** Whether most readings of the pair say something else. */
  readonly outvoted: boolean;
}

/** Splits readings where the next longer one is further off than noise explains. */
function agreeingGroups(readings: readonly SurveyDistance[], noise: number): SurveyDistance[][] {
  const groups: SurveyDistance[][] = [];
  let last = -Infinity;
  for (const reading of readings.toSorted((a, b) => a.distance - b.distance)) {
    if (reading.distance - last > SIGNIFICANT * Math.SQRT2 * noise) groups.push([]);
    groups.at(-1)!.push(reading);
    last = reading.distance;
  }
  return groups;
}

/**
 * One edge for each pair, however often it was read, because repeats share most of their error. Readings that
 * disagree stay apart; unless one group has the majority, the two largest are left for the other pairs to judge.
 */
export function edgesOf(
  anchors: readonly SurveyAnchor[],
  distances: readonly SurveyDistance[],
  noise: number,
): MeasuredEdge[] {
  const numbers = new Map(anchors.map(({ id }, k) => [id, k]));
  const pairs = new Map<number, { i: number; j: number; readings: SurveyDistance[] }>();
  for (const reading of distances) {
    const ends = [numbers.get(reading.from)!, numbers.get(reading.to)!];
    const [i, j] = [Math.min(...ends), Math.max(...ends)];
    const pair = pairs.get(i * anchors.length + j) ?? { i, j, readings: [] };
    pair.readings.push(reading);
    pairs.set(i * anchors.length + j, pair);
  }

  return [...pairs.values()].flatMap(({ i, j, readings }) => {
    const rise = Math.abs(anchors[i]!.z - anchors[j]!.z);
    const groups = agreeingGroups(readings, noise).sort((a, b) => b.length - a.length);
    const standing = groups[0]!.length * 2 > readings.length ? 1 : 2;
    return groups.map((group, rank) => {
      const length = median(group.map(({ distance }) => distance));
      const lines = group.map(({ line }) => line).sort((a, b) => a - b);
      if (groups.length === 1 && length < rise - SIGNIFICANT * noise) {
        const pair = `${anchors[i]!.id} and ${anchors[j]!.id} differ by ${rise.toFixed(2)} m in height`;
        const message = `${pair}, so they cannot be ${length} m apart (line ${lines[0]!}). Check the distance and both heights.`;
        throw new InputError(message);
      }
      return { i, j, length, rise, lines, outvoted: rank >= standing };
    });
  });
}
