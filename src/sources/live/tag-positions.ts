import type { PositionSample } from '../../model/samples.js';
import type { Point } from '../../model/setup.js';
import { athletesByTag, radioName, tagEntries, type LiveOptions, type RadioId } from './options.js';
import type { Reporter } from './reporter.js';

/** Options of the sources that hear a vendor's positions for many tags. */
export interface TagOptions extends LiveOptions {
  /** The tag of each athlete, such as `{ '4': 0x6e11 }`. */
  readonly tags: Readonly<Record<string, RadioId>>;
}

/** What a vendor's engine says about one tag. Without a position, it had no fix. */
export interface TagUpdate {
  readonly tag: number;
  readonly time: number;
  readonly position: Point | undefined;
}

/** Checks the options, and makes the function that turns an update into a sample or counts why it is none. */
export function tagPositions(
  { setup, tags }: TagOptions,
  idBits?: number,
): (update: TagUpdate, report: Reporter) => PositionSample | undefined {
  const athletes = athletesByTag(tagEntries(setup, tags), idBits);
  return ({ tag, time, position }, report) => {
    const athlete = athletes.get(tag);
    if (athlete === undefined) {
      report.dropSent(
        'unknown-tag',
        `a position of tag ${radioName(tag)} (${tag}), which is not among the tags`,
      );
    } else if (!position) {
      report.dropSent('no-fix', `an update without a position for athlete ${athlete}`, { athlete });
    } else return { kind: 'position', time, athlete, x: position.x, y: position.y };
    return undefined;
  };
}
