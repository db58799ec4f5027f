import { LIMITS } from '../../model/limits.js';

/** An object that has been opened and not yet closed. */
interface Open {
  /** Where its brace is, counted in characters from the start of the text. */
  readonly start: number;
  wanted: boolean;
}

/** A brace, or a string with the colon that makes it a key. A string stops at a line end, where one was cut. */
const TOKEN = /[{}]|"(?:[^"\\\r\n]|\\.)*"?(\s*:)?/g;

/** No device nests its messages this deep: more open objects are the remains of cut lines. */
const MAX_DEPTH = 64;

/**
 * Picks the objects that have one of some keys out of a text that arrives in pieces. What surrounds them does not
 * matter: one document, one message a line, topics and stamps between the messages, or an end that was cut off.
 */
export class JsonObjects {
  readonly #keys: readonly string[];
  #open: Open[] = [];
  #text = '';
  /** Characters that came before `#text`. */
  #base = 0;
  #scanned = 0;
  #abandoned = 0;

  constructor(...keys: string[]) {
    this.#keys = keys.map((key) => JSON.stringify(key));
  }

  /** How many wanted objects have not been closed. Read it after the last piece. */
  get unfinished(): number {
    return this.#abandoned + this.#open.filter(({ wanted }) => wanted).length;
  }

  /** Takes the next piece, and returns the text of each wanted object that ends in it. */
  push(piece: string): string[] {
    this.#text += piece;
    const found: string[] = [];
    // Only a brace is sure to be a whole token: a string may go on in the next piece.
    const tokens = new RegExp(TOKEN);
    tokens.lastIndex = this.#scanned;
    for (let match = tokens.exec(this.#text); match; match = tokens.exec(this.#text)) {
      const [token, colon] = match;
      if (token === '{') this.#open.push({ start: this.#base + match.index, wanted: false });
      else if (token === '}') {
        const closed = this.#open.pop();
        if (closed?.wanted) found.push(this.#text.slice(closed.start - this.#base, tokens.lastIndex));
      } else {
        const innermost = this.#open.at(-1);
        if (innermost && colon && this.#keys.some((key) => token.startsWith(key))) innermost.wanted = true;
        continue;
      }
      this.#scanned = tokens.lastIndex;
    }
    this.#forget();
    return found;
  }

  /** Lets go of objects too long or too deep to be a message, and of the text that only they needed. */
  #forget(): void {
    const oldest = this.#text.length - LIMITS.lineLength;
    const before = this.unfinished;
    this.#open = this.#open.filter(({ start }) => start - this.#base >= oldest).slice(-MAX_DEPTH);
    this.#abandoned += before - this.unfinished;
    const first = this.#open[0];
    const unneeded = Math.max(oldest, first ? first.start - this.#base : this.#scanned);
    this.#text = this.#text.slice(unneeded);
    this.#base += unneeded;
    this.#scanned = Math.max(0, this.#scanned - unneeded);
  }
}
