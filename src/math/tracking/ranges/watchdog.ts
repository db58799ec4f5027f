/**
 * A filter that distrusts outliers and learns its calibration can explain away its own error. The watchdog looks at
 * the anchors together, which the filter never does: a wrong position upsets several, a bad anchor only itself. Its
 * second opinion is a fix from the newest ranges alone.
 */
import { distanceOutside, type Area } from '../../../model/area.js';
import type { Point } from '../../../model/setup.js';
import { Acquittal } from './acquittal.js';
import type { AnchorLink } from './anchor-link.js';
import { agrees, face, holdPosition, isOdd } from './evidence.js';
import { findFix, type Fix } from './fix.js';
import type { Ranging, TrackerParts } from './ranging.js';
import { RANGE_SCALE } from './state.js';

/** Metres of excess from which the filter ignores a range anyway, so that its anchor needs no recalibration. */
const DETOUR = 2.5;
/** Ranges in a row after which a lone odd anchor is taken to have moved. A long one is more often just blocked. */
const KNOCKED_AFTER = { suddenlyShort: 3, short: 6, long: 12 };
/** Metres of suspected move from which an anchor is expected to be put back. */
const STILL_MOVED = 0.3;
/** Metres of disagreement from which a fix is asked for. */
const FAR = 1;
/** Seconds within which two alarms are of one trouble. */
const SAME_TROUBLE = 3;
/** Metres off the court from which the mirror image is considered, when only two anchors hold the track. */
const OFF_COURT = 1;

/** What is to be done about the track. */
export type Remedy =
  /** With `acquit`, the anchors' own biases were wrong as well. */
  | { readonly kind: 'restart'; readonly at: Point; readonly sd: number; readonly acquit?: boolean }
  /** The position is off by about this many metres, unless the `suspect` anchor is. */
  | { readonly kind: 'loosen'; readonly by: number; readonly suspect?: AnchorLink | undefined }
  /** The anchor has moved, or reads differently, by its link's offset. */
  | { readonly kind: 'recalibrate' };

/** Whether an anchor has been odd by itself for so long that it must have moved. */
function hasMoved({ offset, oddFor, sudden }: AnchorLink): boolean {
  if (offset > 0) return offset < DETOUR && oddFor >= KNOCKED_AFTER.long;
  return oddFor >= (sudden ? KNOCKED_AFTER.suddenlyShort : KNOCKED_AFTER.short);
}

function mirror(point: Point, a: Point, b: Point): Point {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy);
  return { x: 2 * (a.x + along * dx) - point.x, y: 2 * (a.y + along * dy) - point.y };
}

export class Watchdog {
  readonly #ranging: Ranging;
  readonly #parts: TrackerParts;
  readonly #area: Area;
  readonly #acquittal: Acquittal;
  /** The alarm that began the present trouble. */
  #first: { readonly link: AnchorLink; readonly time: number; readonly by: number } | undefined;

  constructor(ranging: Ranging, parts: TrackerParts, area: Area) {
    this.#ranging = ranging;
    this.#parts = parts;
    this.#area = area;
    this.#acquittal = new Acquittal(ranging, parts);
  }

  /** Where to start a track, once the anchors that are in reach have had their turn. */
  start({ cadence }: AnchorLink): Remedy | undefined {
    const ranges = this.#ranging.recent(cadence.time).length;
    if (ranges < this.#ranging.anchorCount && cadence.streak < (ranges > 2 ? 3 : 5)) return undefined;
    const fix = this.#fix(cadence.time);
    return fix && this.#restartAt(fix);
  }

  /** Judges the track after a link's range has been taken. */
  check(link: AnchorLink): Remedy | undefined {
    const { time } = link.cadence;
    const at = this.#acquittal.check(link);
    if (at) return { kind: 'restart', at, sd: this.#tolerance(), acquit: true };
    link.oddFor = isOdd(link) ? link.oddFor + 1 : 0;
    if (link.oddFor === 0) return this.#checkSide(time);
    const heard = this.#ranging.heard(time);
    // After a gap, the anchors that were heard first would else have the only say.
    if (link.oddFor === 1 && heard.some(({ judged }) => !judged)) return undefined;
    const worst = Math.max(...heard.map(({ offset }) => Math.abs(offset)));
    const agreeing = heard.filter((other) => agrees(other, worst));
    const odd = heard.filter((other) => isOdd(other) && !agreeing.includes(other));
    if (!odd.includes(link)) return undefined;
    const returned = odd.find((other) => this.#hasReturned(other));
    if (returned) return returned === link ? { kind: 'recalibrate' } : undefined;
    // A blocked path never reads short, so only short ranges prove anything by themselves.
    const short = odd.filter(({ offset }) => offset < 0);
    const vouched = agreeing.length > odd.length && holdPosition(agreeing);
    // Several that read far too long at once are behind an obstacle.
    const obstructed = odd.length > 1 && link.offset >= FAR;
    const othersSound = link.offset < 0 ? vouched : short.length === 0 && agreeing.length > 0 && !obstructed;
    if (othersSound && hasMoved(link)) return { kind: 'recalibrate' };
    if (vouched) return undefined;

    const fix = worst > FAR ? this.#fixElsewhere(time) : undefined;
    // Two anchors that agree prevail over a fix that two blocked paths can make, and over one that left ranges out.
    const proven = short.length > 0;
    const prevails =
      agreeing.length < 2 ? proven || (fix?.ranges ?? 0) > 3 : proven && fix?.ranges === heard.length;
    if (fix && prevails) return this.#restartAt(fix);
    if (!proven) return undefined;
    const by = Math.max(...short.map(({ offset, drift, sd }) => Math.max(-offset, -drift * sd)));
    return this.#loosen(time, by, short, heard.length > 3 && agreeing.length > 0);
  }

  /** Whether an anchor that was taken to have moved now reads about as it did before. */
  #hasReturned(link: AnchorLink): boolean {
    const { moved, offset } = link;
    return moved >= STILL_MOVED && Math.abs(offset + this.#ranging.ownBias(link)) < Math.abs(offset) / 2;
  }

  /** `spare` says whether there are enough other anchors to do without one. */
  #loosen(time: number, by: number, short: readonly AnchorLink[], spare: boolean): Remedy {
    const link = short[0]!;
    const first = this.#first;
    const again = first !== undefined && time - first.time < SAME_TROUBLE;
    this.#first = again ? undefined : { link, time, by };
    // When moving the track to suit one anchor makes the opposite one read short, no position suits both.
    if (again && short.some((other) => face(other, first.link)))
      return { kind: 'loosen', by: by + first.by, suspect: first.link };
    // One anchor that suddenly reads short may be at fault itself. The filter may change both, and the others decide.
    return { kind: 'loosen', by, suspect: spare && short.length === 1 && link.sudden ? link : undefined };
  }

  /** A fix that the ranges fit well, and that is far from the track. */
  #fixElsewhere(time: number): Fix | undefined {
    const { antenna } = this.#parts;
    const fix = this.#fix(time);
    const tolerance = this.#tolerance();
    const far = fix && Math.hypot(fix.x - antenna.x, fix.y - antenna.y) > 2 * tolerance;
    return far && fix.residual < tolerance ? fix : undefined;
  }

  /** Two anchors cannot tell the two sides of the line between them apart. The court can. */
  #checkSide(time: number): Remedy | undefined {
    const { antenna } = this.#parts;
    const outside = distanceOutside(this.#area, antenna);
    if (outside < OFF_COURT) return undefined;
    const heard = this.#ranging.heard(time);
    const [a, b] = heard;
    if (!a || !b || heard.length > 2) return undefined;
    const at = mirror(antenna, a.anchor, b.anchor);
    return distanceOutside(this.#area, at) < outside - OFF_COURT
      ? { kind: 'restart', at, sd: this.#tolerance() }
      : undefined;
  }

  #restartAt(fix: Fix): Remedy {
    return { kind: 'restart', at: fix, sd: this.#tolerance() + 2 * fix.residual };
  }

  #fix(time: number): Fix | undefined {
    return findFix(this.#ranging.recent(time), this.#parts.antenna.tag.z, this.#area, this.#tolerance());
  }

  /** Metres by which clear ranges may miss a fix: noise, the error of the scale, and motion within a round. */
  #tolerance(): number {
    const longest = Math.max(...this.#ranging.links.map(({ range }) => range));
    const scale = longest ** 2 * this.#parts.filter.covariance(RANGE_SCALE, RANGE_SCALE);
    return 0.2 + 2 * Math.sqrt(this.#ranging.noise ** 2 + scale);
  }
}
