import { Diagnostics } from '../../runtime/diagnostics.js';
import type { Timed } from '../../model/samples.js';
import type { Span, TextBlock, TextFile } from '../table/text-file.js';
import type { Piece } from './in-time-order.js';
import { Timeline, type RowCluster } from './timeline.js';

/** A file of timed values that can be read a block at a time, and more than once. */
export interface TimedFile<T> {
  readonly file: TextFile;
  readonly blocks: () => Iterable<TextBlock>;
  /** Calls `visit` with each value of a block. What is left out is counted in `diagnostics`. */
  readonly read: (
    block: TextBlock,
    diagnostics: Diagnostics,
    visit: (value: T, line: number) => void,
  ) => void;
  /** Whether rows may stand alone in time, as pulses do. Default: such rows have a wild stamp. */
  readonly sparse?: boolean;
  /** Whether rows were left out because another file has them. Then it is no fault if none are left. */
  readonly isSuperseded?: () => boolean;
  /** Called after the first pass, to judge the file as a whole. */
  readonly finish?: (diagnostics: Diagnostics) => void;
}

/** What a first pass over a file learns. */
export interface Scan<T> {
  readonly pieces: readonly Piece<T>[];
  readonly stretches: readonly RowCluster[];
}

/**
 * Reads a file once without keeping its rows, so that bad input is refused before anything has been emitted and
 * the second pass knows where each time is. It yields an empty batch per block, which lets Ctrl-C in.
 */
export function* scan<T extends Timed>(
  { file, blocks, read, finish, sparse, isSuperseded }: TimedFile<T>,
  diagnostics: Diagnostics,
): Generator<never[], Scan<T>> {
  const timeline = new Timeline(file.path);
  const spans: (Span & { first: number })[] = [];
  for (const block of blocks()) {
    const span = { start: block.start, end: block.end, line: block.line, first: Infinity };
    read(block, diagnostics, (value, line) => {
      if (value.time < span.first) span.first = value.time;
      if (!sparse) timeline.add(value.time, line);
    });
    if (span.first < Infinity) spans.push(span);
    yield [];
  }

  finish?.(diagnostics);
  if (spans.length === 0 && !sparse && !isSuperseded?.()) {
    diagnostics.warn({ code: 'no-rows', source: file.path, message: `${file.path} has no usable rows.` });
  }

  const { sound, wild } = timeline.split();
  for (const { first, rows } of wild) {
    const message = `${file.path}:${first.line}: The time ${first.time} s is far from all the others.`;
    diagnostics.drop({ code: 'wild-time', source: file.path, message }, rows);
  }
  const isSound = ({ time }: T): boolean =>
    !wild.some(({ first, last }) => time >= first.time && time <= last.time);
  const alreadyCounted = new Diagnostics();
  function load(span: Span): T[] {
    const values: T[] = [];
    read({ ...span, text: file.text(span) }, alreadyCounted, (value) => values.push(value));
    return wild.length > 0 ? values.filter(isSound) : values;
  }
  const pieces = spans.map((span) => ({ file: file.path, first: span.first, load: () => load(span) }));
  return { pieces, stretches: sound };
}
