import { closeSync, fsyncSync, ftruncateSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { countLines } from '../output/count-lines.js';
import { writeError } from '../output/write-error.js';

/** Milliseconds after a failed write before the disk is tried again. */
const RETRY_AFTER = 1000;

/** A table that is written in place while a run goes on. It holds only whole rows, and outlives a full disk. */
export class GrowingTable {
  /** How many rows could not be written. */
  lost = 0;
  /** The latest reason for that, or for a failure to finish the file. */
  failure: Error | undefined;
  readonly #path: string;
  /** Its name until it has rows: an empty table would keep the folder from opening. */
  readonly #draft: string;
  readonly #header: string;
  readonly #diagnostics: Diagnostics;
  #fd: number | undefined;
  #size = 0;
  #retryAt = 0;

  constructor(path: string, header: string, diagnostics: Diagnostics) {
    this.#path = path;
    this.#draft = `${path}.partial`;
    this.#header = header;
    this.#diagnostics = diagnostics;
  }

  /** Adds whole lines, or counts them as lost. Never throws. */
  append(lines: string): void {
    const trouble = { code: 'not-recording', source: this.#path };
    if (performance.now() >= this.#retryAt) {
      try {
        this.#write(lines);
        if (this.failure) this.#diagnostics.clear(trouble);
        return;
      } catch (error) {
        this.failure = writeError(this.#path, error);
        this.#retryAt = performance.now() + RETRY_AFTER;
        this.#diagnostics.raise({ ...trouble, message: `NOT RECORDING. ${this.failure.message}` });
      }
    }
    const count = countLines(lines);
    const message = `Samples could not be written to ${this.#path}.`;
    this.lost += count;
    this.#diagnostics.drop({ code: 'not-recorded', source: this.#path, message }, count);
  }

  /** Flushes the file to the disk and closes it. Never throws. */
  finish(): void {
    if (this.#fd === undefined) return;
    try {
      fsyncSync(this.#fd);
      closeSync(this.#fd);
      if (this.#size === 0) rmSync(this.#draft);
    } catch (error) {
      this.failure = writeError(this.#path, error);
    }
  }

  #write(lines: string): void {
    const fd = (this.#fd ??= openSync(this.#draft, 'ax'));
    const bytes = Buffer.from(this.#size === 0 ? this.#header + lines : lines);
    try {
      writeFileSync(fd, bytes);
      if (this.#size === 0) renameSync(this.#draft, this.#path);
      this.#size += bytes.length;
    } catch (error) {
      // A number that was cut short would read as another number.
      ftruncateSync(fd, this.#size);
      throw error;
    }
  }
}
