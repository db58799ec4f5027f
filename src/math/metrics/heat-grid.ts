import type { HeatMap } from '../../model/report.js';
import type { Point } from '../../model/setup.js';

/** Half-metre cells for a basketball court and its surroundings fit in this. */
const MAX_CELLS = 3000;
/** Metres. Doubling it gives round sizes: a half, one, two. */
const FINEST = 1 / 32;
/** The fewest cells along the venue's longer side. There are up to twice as many. */
const CELLS_ALONG = 40;

/** Seconds spent per square of the floor, in bounded memory: whenever there are too many, they double in size. */
export class HeatGrid {
  #cells = new Map<string, { readonly x: number; readonly y: number; seconds: number }>();
  #cellSize = FINEST;

  /** `length` is the venue's longer side in metres. */
  constructor(length: number) {
    while (2 * this.#cellSize * CELLS_ALONG <= length) this.#cellSize *= 2;
  }

  add(point: Point, seconds: number): void {
    this.#credit(point, seconds);
    while (this.#cells.size > MAX_CELLS) {
      const fine = this.#cells;
      this.#cells = new Map();
      this.#cellSize *= 2;
      for (const cell of fine.values()) this.#credit(cell, cell.seconds);
    }
  }

  heatMap(): HeatMap {
    return { cellSize: this.#cellSize, cells: [...this.#cells.values()].map((cell) => ({ ...cell })) };
  }

  #credit({ x, y }: Point, seconds: number): void {
    const size = this.#cellSize;
    const [column, row] = [Math.floor(x / size), Math.floor(y / size)];
    const key = `${column} ${row}`;
    const cell = this.#cells.get(key);
    if (cell) cell.seconds += seconds;
    else this.#cells.set(key, { x: (column + 0.5) * size, y: (row + 0.5) * size, seconds });
  }
}
