/** JSON as people type it: comments and trailing commas are allowed, and a mistake is reported with its line. */
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { countLineEnds } from '../table/text-file.js';

interface Token {
  readonly text: string;
  readonly at: number;
}

/** A member of an object, with where its value starts and ends in the text. */
interface Member {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\r\n]|\\.)*"|[{}[\]:,]|[^\s{}[\]:,]+/g;
/** Far deeper than any setup, and far from the end of the stack. */
const MAX_DEPTH = 100;

class Parser {
  /** The members of the outermost object. */
  readonly members: Member[] = [];
  readonly #text: string;
  readonly #file: string;
  readonly #tokens: Token[];
  #next = 0;

  constructor(text: string, file: string) {
    this.#text = text;
    this.#file = file;
    this.#tokens = Array.from(text.matchAll(TOKEN), (match) => ({ text: match[0], at: match.index })).filter(
      (token) => !/^\/[/*]/.test(token.text),
    );
  }

  document(): unknown {
    const value = this.#value(0);
    if (this.#next < this.#tokens.length) throw this.#unexpected('the end of the file');
    return value;
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) throw this.#unexpected('less nesting');
    if (this.#take('[')) return this.#items(']', () => this.#value(depth + 1));
    if (!this.#take('{')) return this.#literal('a value, such as 2.5 or "text" in straight double quotes');
    const keys = new Set<string>();
    return Object.fromEntries(this.#items('}', () => this.#member(depth, keys)));
  }

  #member(depth: number, keys: Set<string>): [string, unknown] {
    const expected = 'a name in straight double quotes';
    if (!this.#peek().text.startsWith('"')) throw this.#unexpected(expected);
    const key = String(this.#literal(expected));
    if (keys.has(key)) throw this.#error(`${quote(key)} is given twice in one object. Remove one.`);
    keys.add(key);
    if (!this.#take(':')) throw this.#unexpected('a colon');
    const start = this.#peek().at;
    const value = this.#value(depth + 1);
    const last = this.#peek(-1);
    if (depth === 0) this.members.push({ key, start, end: last.at + last.text.length });
    return [key, value];
  }

  #items<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(close)) {
      items.push(item());
      if (!this.#take(',') && this.#peek().text !== close) throw this.#unexpected(`a comma or ${close}`);
    }
    return items;
  }

  #literal(expected: string): unknown {
    try {
      const value: unknown = JSON.parse(this.#peek().text);
      this.#next++;
      return value;
    } catch {
      throw this.#unexpected(expected);
    }
  }

  #peek(ahead = 0): Token {
    return this.#tokens[this.#next + ahead] ?? { text: '', at: this.#text.trimEnd().length };
  }

  #take(text: string): boolean {
    const found = this.#peek().text === text;
    if (found) this.#next++;
    return found;
  }

  #unexpected(expected: string): InputError {
    const { text } = this.#peek();
    const found = text === '' ? 'the end of the file' : text.slice(0, 40);
    return this.#error(`This is not valid JSON: found ${found} but expected ${expected}.`);
  }

  #error(message: string): InputError {
    const line = 1 + countLineEnds(this.#text.slice(0, this.#peek().at));
    return new InputError(message, { file: this.#file, line });
  }
}

/** The value that a JSON text holds. `file` is for messages. */
export function parseJsonText(text: string, file: string): unknown {
  return new Parser(text, file).document();
}

/** The text of an object with one member set to `json`. The rest stays as typed, comments included. */
export function withMember(text: string, member: { key: string; json: string; file: string }): string {
  const parser = new Parser(text, member.file);
  parser.document();
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const json = member.json.replaceAll('\n', lineEnd);
  const old = parser.members.find(({ key }) => key.trim().toLowerCase() === member.key);
  if (old) return text.slice(0, old.start) + json + text.slice(old.end);
  const end = parser.members.at(-1)?.end;
  return `${text.slice(0, end)},${lineEnd}  "${member.key}": ${json}${text.slice(end)}`;
}
