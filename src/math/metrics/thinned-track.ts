import type { Pieces } from '../../model/report.js';
import type { Point } from '../../model/setup.js';

/** Keeps a point every metre or two of a whole match, in some 20 kB of a page. */
const MAX_POINTS = 3000;
/** Metres. Finer than any tracker's accuracy. */
const FINEST = 0.02;
const WIDENING = 1.25;

/** A track in bounded memory: whenever it has too many points, they are spaced more widely. */
export class ThinnedTrack {
  #points: (Point & { readonly opens: boolean })[] = [];
  #spacing = FINEST;
  #broken = true;

  add({ x, y }: Point): void {
    this.#append(x, y);
    while (this.#points.length > MAX_POINTS) {
      this.#spacing *= WIDENING;
      for (const point of this.#points.splice(0)) {
        if (point.opens) this.break();
        this.#append(point.x, point.y);
      }
    }
  }

  /** The next point is not joined to the last one. */
  break(): void {
    this.#broken = true;
  }

  pieces(): Pieces<Point> {
    const pieces: Point[][] = [];
    for (const { x, y, opens } of this.#points) {
      if (opens) pieces.push([]);
      pieces.at(-1)!.push({ x, y });
    }
    return pieces;
  }

  #append(x: number, y: number): void {
    const last = this.#points.at(-1);
    if (last && !(Math.hypot(x - last.x, y - last.y) >= this.#spacing)) return;
    this.#points.push({ x, y, opens: this.#broken });
    this.#broken = false;
  }
}
