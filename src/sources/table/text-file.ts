import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, codeOf, messageOf } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { detectEncoding, foreignFormat, type Encoding } from './encoding.js';

/** Some whole lines of a file: its bytes from `start` up to `end`, the first being line number `line`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly line: number;
}

/** A span with its text. Only a file's last block can lack a line end. */
export interface TextBlock extends Span {
  readonly text: string;
}

/** One line, without its line end. */
export interface Line {
  readonly text: string;
  /** Counted from 1. */
  readonly line: number;
  /** False for a last line without a line end, which may have been cut short. */
  readonly ended: boolean;
}

/** About a thousand rows: few enough that their values are collected while still young. */
const BLOCK_BYTES = 32 * 1024;
const LF = 10;
const CR = 13;

function unreadable(error: unknown, file: string): InputError {
  const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
  const message = missing ? 'There is no such file. Check the path.' : `Cannot read it: ${messageOf(error)}`;
  return new InputError(message, { file, cause: error });
}

function sizeOf(file: string): number {
  let stats;
  try {
    stats = statSync(file);
  } catch (error) {
    throw unreadable(error, file);
  }
  if (stats.isFile()) return stats.size;
  const cure = stats.isDirectory() ? 'a folder. Name a file in it' : 'a pipe or a device. Save it as a file';
  throw new InputError(`This is ${cure}.`, { file });
}

/** The number of line ends in a text: LF, CR LF or CR. */
export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    if (text.charCodeAt(at + 1) !== LF) count++;
  }
  return count;
}

/** A text file in UTF-8, UTF-16 or Windows-1252, as long as it was when opened. It holds no descriptor. */
export class TextFile {
  readonly path: string;
  /** In bytes. */
  readonly size: number;
  readonly #encoding: Encoding;

  constructor(path: string) {
    this.path = path;
    this.size = sizeOf(path);
    const head = this.bytes(0, Math.min(this.size, 512));
    const format = foreignFormat(head);
    if (format) throw new InputError(`This file is ${format}. Save it as UTF-8 text or CSV.`, { file: path });
    this.#encoding = detectEncoding(head);
  }

  /** The text of a span, by default of the whole file. */
  text({ start, end } = { start: this.#encoding.mark, end: this.size }): string {
    return this.#encoding.decode(this.bytes(start, end));
  }

  /** The file from start to end, a few whole lines at a time. */
  *blocks(): Generator<TextBlock> {
    for (let start = this.#encoding.mark, line = 1; start < this.size;) {
      const bytes = this.#wholeLines(start, line);
      const text = this.#encoding.decode(bytes);
      yield { text, start, end: start + bytes.length, line };
      start += bytes.length;
      line += countLineEnds(text);
    }
  }

  #wholeLines(start: number, line: number): Buffer {
    const { width, unitAt } = this.#encoding;
    for (const length of [BLOCK_BYTES, 8 * BLOCK_BYTES, (LIMITS.lineLength + 2) * width]) {
      const bytes = this.bytes(start, Math.min(this.size, start + length));
      if (bytes.length < length) return bytes;
      // The last unit is left for the next block, as it may be the first half of CR LF.
      for (let at = length - 2 * width; at >= 0; at -= width) {
        const unit = unitAt(bytes, at);
        if (unit === LF || (unit === CR && unitAt(bytes, at + width) !== LF)) {
          return bytes.subarray(0, at + width);
        }
      }
    }
    const limit = LIMITS.lineLength.toLocaleString('en-US');
    throw new InputError(`This line is longer than the limit of ${limit} characters. Is it the right file?`, {
      file: this.path,
      line,
    });
  }

  /** @internal Left out of the published types, which must not need Node's. */
  bytes(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.path, 'r');
      for (let filled = 0; filled < bytes.length;) {
        const read = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
        if (read === 0) throw new Error('it became shorter while it was being read.');
        filled += read;
      }
      return bytes;
    } catch (error) {
      throw unreadable(error, this.path);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}

/** The lines of a block. */
export function linesOf({ text, line }: TextBlock): Line[] {
  const parts = text.split(/\r\n|\r|\n/);
  const lines = parts.map((part, i) => ({ text: part, line: line + i, ended: i < parts.length - 1 }));
  return parts.at(-1) === '' ? lines.slice(0, -1) : lines;
}

/** A file's decoded lines, in batches that suit `fromBatches`. */
export function* readLines(path: string): Generator<Line[]> {
  for (const block of new TextFile(path).blocks()) yield linesOf(block);
}

/** A whole file, decoded. For JSON, whose lines may have any length. */
export function readText(path: string): string {
  return new TextFile(path).text();
}
