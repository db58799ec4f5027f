import { latin1 } from './bytes.js';
import type { Session } from './connection.js';
import type { Reporter } from './reporter.js';

/** Bytes in one line or frame. The longest that a supported device sends has about 250. */
export const MAX_FRAME = 4096;

/** The bytes that end a frame: for text any line end, and for binary data, where CR is a value, LF alone. */
const ENDINGS = { text: /[\r\n]/, binary: /\n/ };

/** Which bytes end a frame. */
export type Framing = keyof typeof ENDINGS;

/** Cuts a byte stream into frames, in bounded memory. Frames are Latin-1 strings: one character for each byte. */
export class FrameSplitter {
  readonly #ending: RegExp;
  readonly #onOverflow: () => void;
  #rest = '';
  #skipping = false;

  /** `onOverflow` is called once for each frame that is skipped for its size. */
  constructor(framing: Framing, onOverflow: () => void) {
    this.#ending = ENDINGS[framing];
    this.#onOverflow = onOverflow;
  }

  /** The frame that has begun and not ended, such as a prompt. */
  get rest(): string {
    return this.#rest;
  }

  /** The frames that these bytes complete, without their endings and without empty ones. */
  push(bytes: Uint8Array): string[] {
    const frames: string[] = [];
    latin1(bytes)
      .split(this.#ending)
      .forEach((piece, i) => {
        if (i > 0) {
          if (this.#rest !== '') frames.push(this.#rest);
          [this.#rest, this.#skipping] = ['', false];
        }
        if (!this.#skipping) this.#rest += piece;
        if (this.#rest.length <= MAX_FRAME) return;
        [this.#rest, this.#skipping] = ['', true];
        this.#onOverflow();
      });
    return frames;
  }
}

/** Reads a stream of lines. `read` takes those that came together, and the start of the next one. */
export function lineSession(
  framing: Framing,
  report: Reporter,
  read: (frames: readonly string[], rest: string) => void,
): Session {
  const splitter = new FrameSplitter(framing, () =>
    report.dropSent('too-long', `more than ${MAX_FRAME} bytes without a line end. Is the baud rate right?`),
  );
  return {
    receive: (bytes) => read(splitter.push(bytes), splitter.rest),
    lost() {
      if (splitter.rest !== '') report.junk(splitter.rest);
    },
  };
}
