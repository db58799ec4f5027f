import { closeSync, fsyncSync, ftruncateSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { Outage } from '../output/outage.js';
import { writeError } from '../output/write-error.js';

const WORDS = { trouble: 'not-recording', drop: 'not-recorded', alarm: 'NOT RECORDING.' };

/** A table that is written in place while a run goes on. It holds only whole rows, and outlives a full disk. */
export class GrowingTable {
  readonly outage: Outage;
  readonly #path: string;
  /** Its name until it has rows: an empty table would keep the folder from opening. */
  readonly #draft: string;
  readonly #header: string;
  #fd: number | undefined;
  #size = 0;

  constructor(path: string, header: string, diagnostics: Diagnostics) {
    this.#path = path;
    this.#draft = `${path}.partial`;
    this.#header = header;
    this.outage = new Outage(path, WORDS, diagnostics);
  }

  /** Adds whole lines, or counts them as lost. Never throws. */
  append(lines: string): void {
    this.outage.attempt(lines, (text) => this.#write(text));
  }

  /** Flushes the file to the disk and closes it. Never throws. */
  finish(): void {
    if (this.#fd === undefined) return;
    try {
      fsyncSync(this.#fd);
      closeSync(this.#fd);
      if (this.#size === 0) rmSync(this.#draft);
    } catch (error) {
      this.outage.failure = writeError(this.#path, error);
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
