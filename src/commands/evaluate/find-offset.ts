import { matchClock } from '../../math/clock/match-clock.js';
import { TRUTH_LEVER_SD, comparePath } from '../../math/clock/path-comparison.js';
import { pathAlong } from '../../math/clock/path.js';
import { sightingsOfFixes, traceOf } from '../../math/clock/sightings.js';
import type { Tracks } from './read-tracks.js';

/** Athletes who are tried. The truth has one clock, so the first whose motion tells is enough. */
const MOST_TRIED = 3;

/** The seconds to add to the truth's times for it to move as the poses do, in any frame. Undefined if in doubt. */
export function findOffset({ poses, truth }: Tracks): number | undefined {
  const judged = new Set(truth.map(({ athlete }) => athlete));
  const ids = [...new Set(poses.map(({ athlete }) => athlete))].filter((id) => judged.has(id));
  for (const id of ids.slice(0, MOST_TRIED)) {
    const isOwn = ({ athlete }: { athlete: string }): boolean => athlete === id;
    const path = pathAlong(truth.filter(isOwn), { x: 0, y: 0 });
    const sightings = sightingsOfFixes(traceOf(poses.filter(isOwn)));
    const match = matchClock(comparePath({ path, sightings, leverSd: TRUTH_LEVER_SD }));
    if (typeof match !== 'string') return match.offset;
  }
  return undefined;
}
