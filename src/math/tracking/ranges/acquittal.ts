import type { Point } from '../../../model/setup.js';
import { solvePosition } from '../../trilateration/index.js';
import type { AnchorLink } from './anchor-link.js';
import type { Ranging, TrackerParts } from './ranging.js';

/** Metres of bias from which a recalibration is checked, and by which the track must differ for it to matter. */
const BLAMED = 0.7;
const ELSEWHERE = 0.6;
/** The RMS misfit, as a share of that bias and in metres, below which ranges fit without it. */
const FITS = { share: 0.1, most: 0.15 };
/** A round that fits counts one, and one that does not takes this off: most rounds have a blocked path. */
const MISFIT = 0.25;
const PROOF = 4;

/**
 * An anchor that moves away looks like the opposite one coming closer, so the watchdog can blame the wrong one. Track
 * and bias are then wrong together, and stay so when the anchor is put back. This notices that the ranges fit without
 * any anchor's own bias.
 */
export class Acquittal {
  readonly #ranging: Ranging;
  readonly #parts: TrackerParts;
  #evidence = 0;

  constructor(ranging: Ranging, parts: TrackerParts) {
    this.#ranging = ranging;
    this.#parts = parts;
  }

  /** Call it after each range. Returns where the antenna is, once that is proven. */
  check(link: AnchorLink): Point | undefined {
    const blamed = link.recalibrated ? Math.abs(this.#ranging.ownBias(link)) : 0;
    if (blamed < BLAMED) return undefined;
    const { antenna } = this.#parts;
    const ranges = this.#ranging.recent(link.cadence.time, 'shared');
    if (ranges.length < 4) return undefined;
    const solution = solvePosition({ ranges, height: antenna.tag.z, solver: 'murphy' });
    if (solution.kind !== 'point') return undefined;
    const { point, residual } = solution;
    const fits = residual < Math.min(FITS.share * blamed, FITS.most);
    const elsewhere = Math.hypot(point.x - antenna.x, point.y - antenna.y) > ELSEWHERE;
    this.#evidence = fits && elsewhere ? this.#evidence + 1 : Math.max(0, this.#evidence - MISFIT);
    if (this.#evidence < PROOF) return undefined;
    this.#evidence = 0;
    return point;
  }
}
