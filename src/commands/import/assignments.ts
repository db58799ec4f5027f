import { InputError, requireOneOf } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Answer } from '../../sources/logs/questions.js';
import type { Named } from './logs.js';

/** A flag's value: for every log or, as in `--athlete 6E11=4`, for the logs, tags or bodies with a name. */
export interface Assignment<T> {
  readonly name?: string | undefined;
  readonly value: T;
}

/** A name this long is distinctive enough to match inside a word, as the end of a serial number does. */
const DISTINCTIVE = 4;

/** Whether a path has the name in it. A short name must not be part of a longer word or number. */
function hasName(path: string, name: string): boolean {
  const words = (text: string): string => ` ${text.match(/\p{L}+|\d+/gu)?.join(' ') ?? text} `;
  const [text, part] = [path.toLowerCase(), name.toLowerCase()];
  return part.length >= DISTINCTIVE ? text.includes(part) : words(text).includes(words(part));
}

/** The values of one repeatable flag. */
export class Assignments<T extends string> {
  readonly #flag: string;
  readonly #all: readonly Assignment<T>[];
  readonly #used = new Set<Assignment<T>>();
  readonly #answers = new Map<string, T>();

  constructor(
    flag: string,
    given: readonly Assignment<T>[] = [],
    answers: readonly Answer[] = [],
    choices?: readonly T[],
  ) {
    const all = [...given];
    for (const answer of answers.filter(({ option }) => option === flag)) {
      const [, name, text = ''] = /^(?:(.+)=)?(.*)$/s.exec(answer.value.trim()) ?? [];
      const value = choices ? requireOneOf(flag, text as T, choices) : (text as T);
      if (name !== undefined) all.push({ name, value });
      else if (value !== '') this.#answers.set(answer.file, value);
    }
    [this.#flag, this.#all] = [flag, all];
    if (all.filter(({ name }) => name === undefined).length < 2) return;
    throw new InputError(`${flag} is given twice. Say which log each is for: ${flag} NAME=VALUE.`);
  }

  /** The value that was given without a name. */
  get general(): T | undefined {
    return this.#all.find(({ name }) => name === undefined)?.value;
  }

  /** The value given for a tag or body that has these spellings. */
  forLabel(spellings: readonly string[]): T | undefined {
    return this.#find(
      (name) => spellings.some((label) => label.toLowerCase() === name.toLowerCase()),
      spellings.join(', '),
    );
  }

  /** The value given for a log: as an answer, for a part of its name, or for every log. */
  forLog({ path, name }: Named): T | undefined {
    return this.#answers.get(path) ?? this.#find((part) => hasName(name, part), name) ?? this.general;
  }

  /** Refuses a name that nothing had, as it is then misspelt. */
  checkUsed(): void {
    const unused = this.#all.find((each) => each.name !== undefined && !this.#used.has(each));
    if (unused?.name === undefined) return;
    throw new InputError(
      `${this.#flag}: no log, tag or body that it applies to has the name ${quote(unused.name)}.`,
    );
  }

  #find(matches: (name: string) => boolean, subject: string): T | undefined {
    const found = this.#all.filter(({ name }) => name !== undefined && matches(name));
    for (const each of found) this.#used.add(each);
    if (new Set(found.map(({ value }) => value)).size < 2) return found[0]?.value;
    const names = found.map(({ name = '' }) => quote(name)).join(' and ');
    throw new InputError(`${this.#flag}: ${names} both fit ${subject}. Give longer names.`);
  }
}
