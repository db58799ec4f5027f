import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { headerKey, parseNumber } from '../table/index.js';
import { nearMiss } from './near-miss.js';

/** The file that is being checked, and where its doubts go. */
export interface JsonOrigin {
  readonly file: string;
  readonly warn: (message: string) => void;
}

/** The values that a number may take. */
export interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly unit: string;
}

/** Leaves out what is undefined, so that a setup that was read equals the one that was written. */
export function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** One object of a JSON file, read field by field. Errors name the field's path; null counts as absent. */
export class Fields<Key extends string> {
  readonly #values = new Map<Key, unknown>();
  readonly #origin: JsonOrigin;
  readonly #path: string;

  /** Keys are matched whatever their case and punctuation. An unknown key that looks like a slip is warned of. */
  constructor(value: unknown, keys: readonly Key[], origin: JsonOrigin, path = '') {
    this.#origin = origin;
    this.#path = path;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      const message = `${path || 'The file'} must be an object with ${keys.join(', ')}, not ${show(value)}.`;
      throw new InputError(message, { file: origin.file });
    }
    const unknown: string[] = [];
    for (const [typed, field] of Object.entries(value)) {
      const key = keys.find((each) => headerKey(each) === headerKey(typed));
      if (key === undefined) unknown.push(typed);
      else if (this.has(key)) throw this.error(key, 'is given twice. Remove one.');
      else if (field !== null) this.#values.set(key, field);
    }
    const absent = keys.filter((key) => !this.has(key));
    for (const typed of unknown) {
      const meant = nearMiss(typed, absent);
      if (meant) origin.warn(`${quote(typed)}${path && ` in ${path}`} is ignored. Did you mean "${meant}"?`);
    }
  }

  has(key: Key): boolean {
    return this.#values.has(key);
  }

  /** An error about a field, to be thrown. `problem` continues a sentence that starts with its path. */
  error(key: Key, problem: string): InputError {
    return new InputError(`${this.#pathOf(key)} ${problem}`, { file: this.#origin.file });
  }

  /** Like `error`, for a field that can be ignored. */
  warn(key: Key, problem: string): void {
    this.#origin.warn(`${this.#pathOf(key)} ${problem}`);
  }

  /** A text that is not blank. A number is taken as its digits. */
  text(key: Key): string {
    const value = this.#values.get(key);
    if (typeof value === 'number' || (typeof value === 'string' && value.trim() !== '')) return String(value);
    throw this.#wrong(key, 'a text in quotes');
  }

  /** Like `text`, but undefined if it is absent or blank. */
  optionalText(key: Key): string | undefined {
    const value = this.#values.get(key) ?? '';
    return typeof value === 'string' && value.trim() === '' ? undefined : this.text(key);
  }

  /** A finite number, which may stand in quotes. */
  number(key: Key, bounds?: Bounds): number {
    const value = this.#values.get(key);
    const number = typeof value === 'string' && !/,\d{3}$/.test(value) ? parseNumber(value) : value;
    const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE } = bounds ?? {};
    if (typeof number === 'number' && number >= min && number <= max) return number;
    throw this.#wrong(key, bounds ? `a number from ${min} to ${max}, in ${bounds.unit}` : 'a number');
  }

  /** One of some words, in any case. */
  choice<T extends string>(key: Key, choices: readonly T[]): T {
    const value = this.#values.get(key);
    const choice = choices.find((each) => typeof value === 'string' && each === value.trim().toLowerCase());
    if (choice === undefined) throw this.#wrong(key, `one of ${choices.join(', ')}`);
    return choice;
  }

  boolean(key: Key): boolean {
    const value = this.#values.get(key);
    if (typeof value === 'boolean') return value;
    throw this.#wrong(key, 'true or false');
  }

  /** A list of three numbers. Undefined if the field is no list. */
  vector(key: Key): [number, number, number] | undefined {
    const value = this.#values.get(key);
    if (!Array.isArray(value)) return undefined;
    if (value.length === 3 && value.every(Number.isFinite)) return value as [number, number, number];
    throw this.error(key, 'must have three numbers, as in [0, 0, 1].');
  }

  object<Inner extends string>(key: Key, keys: readonly Inner[]): Fields<Inner> {
    return new Fields(this.#values.get(key), keys, this.#origin, this.#pathOf(key));
  }

  /** A list of at most `limit` objects. */
  list<Inner extends string>(key: Key, keys: readonly Inner[], limit = Infinity): Fields<Inner>[] {
    const items = this.#values.get(key);
    if (!Array.isArray(items)) throw this.#wrong(key, `a list of objects with ${keys.join(', ')}`);
    if (items.length > limit) throw this.error(key, `has ${items.length} entries; the limit is ${limit}.`);
    return items.map((item, i) => new Fields(item, keys, this.#origin, `${this.#pathOf(key)}[${i}]`));
  }

  #pathOf(key: Key): string {
    return this.#path === '' ? key : `${this.#path}.${key}`;
  }

  #wrong(key: Key, expected: string): InputError {
    if (!this.has(key)) return this.error(key, `is missing. Add it: ${expected}.`);
    return this.error(key, `must be ${expected}, not ${show(this.#values.get(key))}.`);
  }
}
