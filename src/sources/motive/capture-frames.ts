import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { Point3 } from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { isFailedFix } from '../live/failed-fix.js';
import { turn } from '../logs/poses.js';
import { isWholeNumber, parseNumber, readRawRows, type RawRow } from '../table/index.js';
import { isAxisRow, type CaptureHeader, type CaptureObject } from './capture-header.js';

/** One row of an export. Everything is in its own axes. */
export class CaptureFrame {
  /** Seconds since the take began. */
  readonly time: number;
  readonly #row: RawRow;
  readonly #file: string;
  readonly #header: CaptureHeader;

  constructor(row: RawRow, file: string, header: CaptureHeader) {
    this.#row = row;
    this.#file = file;
    this.#header = header;
    this.time = header.rate ? (this.#number(0) - 1) / header.rate : this.#number(1);
  }

  /** Metres, or undefined while it is not tracked. */
  position({ position }: CaptureObject): Point3 | undefined {
    const [x = NaN, y = NaN, z = NaN] = position.map((index) => this.#header.unit.toSi(this.#number(index)));
    // Vicon's software may give what it has lost as exactly 0, 0, 0.
    const isLost = this.#header.rate !== undefined && isFailedFix({ x, y, z });
    return Number.isFinite(x + y + z) && !isLost ? { x, y, z } : undefined;
  }

  /** Where a body's rotation takes one of its own directions. Undefined for a marker. */
  rotated({ rotation }: CaptureObject, direction: Point3): Point3 | undefined {
    const [x = NaN, y = NaN, z = NaN, w] = rotation.map((index) => this.#number(index));
    if (!Number.isFinite(x + y + z + (w ?? 0))) return undefined;
    if (w !== undefined) return turn(direction, { x, y, z }, w);
    const { angleUnit, eulerOrder } = this.#header;
    const angles = { x: angleUnit.toSi(x), y: angleUnit.toSi(y), z: angleUnit.toSi(z) };
    const angle = Math.hypot(angles.x, angles.y, angles.z);
    if (eulerOrder === undefined) return turn(direction, angles, angle > 0 ? angle / Math.tan(angle / 2) : 1);
    const order = /^([xyz])([xyz])([xyz])$/.exec(eulerOrder)?.slice(1);
    return (order as (keyof Point3)[] | undefined)?.reduceRight<Point3 | undefined>((turned, axis) => {
      const half = angles[axis] / 2;
      return turned && turn(turned, { x: 0, y: 0, z: 0, [axis]: Math.sin(half) }, Math.cos(half));
    }, direction);
  }

  #number(index: number): number {
    const text = this.#row.cells[index] ?? '';
    // Neither program groups thousands, so a lone comma is a decimal mark.
    const number = text === '' ? NaN : parseNumber(text, text.includes(',') ? ',' : '.');
    if (number !== undefined) return number;
    const message = `${quote(text)} in column ${index + 1} is not a number. Correct it or delete the row.`;
    throw new InputError(message, { file: this.#file, line: this.#row.line });
  }
}

/** An export's frames, in file order. */
export function* readCaptureFrames(
  file: string,
  header: CaptureHeader,
  diagnostics: Diagnostics,
): Generator<CaptureFrame> {
  let above: readonly string[] = [];
  const drop = (code: string, line: number, text: string): never[] => {
    diagnostics.drop({ code, source: file, message: `${file}:${line}: ${text}` });
    return [];
  };
  function frameOf(row: RawRow): CaptureFrame[] {
    const { cells, line, ended } = row;
    if (line <= header.line || isAxisRow(cells)) return [];
    const [last = '', before = ''] = [cells.at(-1), above[cells.length - 1]];
    if (!ended && (cells.length < above.length || (last !== '' && !isWholeNumber(last, [before])))) {
      return drop(
        'cut-line',
        line,
        'The last line has no line end and may be cut short, so it was left out.',
      );
    }
    if (cells.slice(1).every((cell) => cell === '')) return drop('stray-line', line, 'This is not a frame.');
    if (cells.slice(header.width).some((cell) => cell !== '')) {
      const message = `This row has ${cells.length} cells, but the header has ${header.width}. Export it again with decimal points.`;
      throw new InputError(message, { file, line });
    }
    above = cells;
    const frame = new CaptureFrame(row, file, header);
    return Number.isFinite(frame.time) ? [frame] : drop('missing-value', line, 'A frame has no time.');
  }
  for (const rows of readRawRows(file)) {
    for (const row of rows) {
      // The title of Vicon's next section.
      if (header.rate && row.line > header.line && /^[a-z ]+$/i.test(row.cells.join(''))) return;
      yield* frameOf(row);
    }
  }
}
