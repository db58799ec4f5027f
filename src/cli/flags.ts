/** Parsers for flag values, and help text, that several commands share. */
import { InvalidArgumentError, Option } from 'commander';

type Parser = (text: string) => number;

/** Accepts a number from `min` to `max`. */
export function numberFrom(min: number, max: number): Parser {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

/** Accepts a whole number from `min` to `max`. */
export function integerFrom(min: number, max: number): Parser {
  return (text) => {
    const value = Number(text);
    if (/^-?\d+$/.test(text) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Accepts seconds, or `full` for an unbounded lag. */
export function parseLag(text: string): number {
  if (text === 'full') return Infinity;
  if (text.trim() !== '' && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give seconds (0 or more), or "full".');
}

/** `--jobs`, for the commands that track a recording. */
export function jobsOption(): Option {
  const description = 'the most threads that track; the result is the same (default: the number of cores)';
  return new Option('--jobs <n>', description).argParser(integerFrom(1, 1024));
}

/** The closing part of a command's help. */
export function examples(...lines: readonly string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
