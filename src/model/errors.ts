/** Where in the user's files something is wrong. */
export interface InputLocation {
  readonly file?: string | undefined;
  /** Counted from 1. */
  readonly line?: number | undefined;
}

/** Bad usage or bad input: something the user can cure. The CLI prints the message and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file: string | undefined;
  readonly line: number | undefined;

  /** The message names the offending value and the cure; the location is put in front of it. */
  constructor(message: string, { file, line, cause }: InputLocation & ErrorOptions = {}) {
    const place = [file, line].filter((part) => part !== undefined).join(':');
    super(place === '' ? message : `${place}: ${message}`, { cause });
    this.file = file;
    this.line = line;
  }
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Returns an option's value, or refuses one that is not a finite number above zero. */
export function requirePositive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${name} must be a number above zero, not ${value}.`);
}

/** Returns an option's value, or refuses one below zero. Infinity is allowed. */
export function requireNonNegative(name: string, value: number): number {
  if (value >= 0) return value;
  throw new InputError(`${name} must be zero or more, not ${value}.`);
}

/** Returns an option's value, or refuses one that is not among the choices. */
export function requireOneOf<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(value)}.`);
}
