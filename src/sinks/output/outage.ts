import type { Diagnostics } from '../../runtime/diagnostics.js';
import { countLines } from './count-lines.js';
import { writeError } from './write-error.js';

/** Milliseconds after a failed write before the disk is tried again. */
const RETRY_AFTER = 1000;

/** How an outage is reported. */
export interface OutageWords {
  /** The codes of the trouble and of the drops. */
  readonly trouble: string;
  readonly drop: string;
  /** Opens the trouble's message. */
  readonly alarm: string;
}

/** Lets a live run outlast an output that fails, as on a full disk: the failure is a trouble, and lines are counted. */
export class Outage {
  /** How many lines could not be written. */
  lost = 0;
  /** The latest reason for that. */
  failure: Error | undefined;
  readonly #source: string;
  readonly #words: OutageWords;
  readonly #diagnostics: Diagnostics;
  #retryAt = 0;

  constructor(source: string, words: OutageWords, diagnostics: Diagnostics) {
    this.#source = source;
    this.#words = words;
    this.#diagnostics = diagnostics;
  }

  /** Writes whole lines, or counts them as lost. `onFailure` may return a sentence to add to the trouble. */
  attempt(lines: string, write: (lines: string) => void, onFailure?: (error: unknown) => string): void {
    const source = this.#source;
    if (performance.now() >= this.#retryAt) {
      try {
        write(lines);
        if (this.failure) this.#diagnostics.clear({ code: this.#words.trouble, source });
        return;
      } catch (error) {
        this.begin(error, onFailure?.(error));
      }
    }
    const count = countLines(lines);
    this.lost += count;
    this.#diagnostics.drop(
      { code: this.#words.drop, source, message: `Lines could not be written to ${source}.` },
      count,
    );
  }

  /** Raises the trouble. */
  begin(error: unknown, more = ''): void {
    this.failure = writeError(this.#source, error);
    this.#retryAt = performance.now() + RETRY_AFTER;
    const message = `${this.#words.alarm} ${this.failure.message} ${more}`.trim();
    this.#diagnostics.raise({ code: this.#words.trouble, source: this.#source, message });
  }
}
