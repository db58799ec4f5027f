import { statSync } from 'node:fs';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { Venue } from '../../model/setup.js';
import type { SurveyAnchor, SurveyDistance } from '../../model/survey.js';
import { quote } from '../../model/quote.js';
import { readSetup } from '../../sources/recording/index.js';
import { readAnchorRows, readDistances } from '../../sources/survey-tables.js';

/** Where anchors' heights come from. */
export interface HeightOptions {
  /** Metres, for every anchor that no table gives a height. Default: such an anchor is refused. */
  readonly height?: number | undefined;
  readonly diagnostics: Diagnostics;
}

/** The files of a survey. */
export interface SurveyFiles extends HeightOptions {
  /** A table of `from,to,distance_m`. */
  readonly distances: string;
  /** A table of `anchor,height_m`, with `x_m,y_m` for anchors whose place on the court is known. */
  readonly anchors?: string | undefined;
}

/** The distances, and their anchors: first those of the anchor table, then the rest as they come up. */
export function readSurvey(files: SurveyFiles): { anchors: SurveyAnchor[]; distances: SurveyDistance[] } {
  const distances = readDistances(files.distances, files.diagnostics);
  const rows = files.anchors === undefined ? [] : readAnchorRows(files.anchors, files.diagnostics);
  const firstLines = new Map<string, number>();
  for (const { from, to, line } of distances) {
    for (const id of [from, to]) if (!firstLines.has(id)) firstLines.set(id, line);
  }

  const listed = new Map(rows.map((row) => [row.id, row]));
  const anchors = [...new Set([...listed.keys(), ...firstLines.keys()])].map((id) => {
    const { z = files.height, place, line } = listed.get(id) ?? {};
    if (!firstLines.has(id)) {
      const message = `No distance leads to anchor ${quote(id)}. Check its spelling, measure it or delete the row.`;
      throw new InputError(message, { file: files.anchors, line });
    }
    if (z === undefined) {
      const cure = 'Give it one in the table of --anchors, or give all anchors one with --height.';
      const location = { file: files.distances, line: firstLines.get(id) };
      throw new InputError(`Anchor ${quote(id)} has no height. ${cure}`, location);
    }
    return { id, z, place };
  });
  return { anchors, distances };
}

/** A planned layout: a recording, its `recording.json`, or a table of `anchor,x_m,y_m,height_m`. */
export async function readPlan(path: string, { height, diagnostics }: HeightOptions): Promise<Venue> {
  if (/\.json$/i.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    return readSetup({ path, diagnostics });
  }
  const anchors = readAnchorRows(path, diagnostics).map(({ id, place, z = height, line }) => {
    if (place && z !== undefined) return { id, ...place, z };
    const missing = place ? 'height. Add height_m, or give --height' : 'place. Add x_m and y_m';
    throw new InputError(`Anchor ${quote(id)} has no ${missing}.`, { file: path, line });
  });
  return { anchors };
}
