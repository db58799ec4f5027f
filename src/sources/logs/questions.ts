import { InputError } from '../../model/errors.js';

/** A doubt about one log that a flag can settle. */
export interface Question {
  /** The log's path and, where it holds several sensors, `#` and the sensor's name. */
  readonly file: string;
  /** What was found, in whole sentences that name no flag. */
  readonly seen: string;
  /** Such as `--sensor`. */
  readonly option: string;
  /** Empty where the answer is free text. */
  readonly choices: readonly string[];
}

/** A flag's value for the one log that a question was about. */
export interface Answer extends Pick<Question, 'file' | 'option'> {
  readonly value: string;
}

/** A refusal that answers can settle. */
export class ImportQuestions extends InputError {
  readonly questions: readonly Question[];

  constructor(message: string, questions: readonly Question[]) {
    super(message);
    this.questions = questions;
  }
}

/** Asks about a log. `cure` names the flag for someone at a terminal, and the choices are put after it. */
export function ask(
  file: string,
  seen: string,
  option: string,
  choices: readonly string[],
  cure: string,
): ImportQuestions {
  const message = `${file}: ${seen} ${cure}${choices.length > 0 ? `: ${choices.join(', ')}` : ''}.`;
  return new ImportQuestions(message, [{ file, seen, option, choices }]);
}

/** Asks for the unit of some numbers. */
export const askUnit = (file: string, seen: string, option: keyof typeof UNITS): ImportQuestions =>
  ask(file, seen, option, UNITS[option], `Give their unit with ${option}`);

/** The choices of the flags for units. */
export const UNITS = {
  '--time-unit': ['s', 'ms', 'us', 'ns'],
  '--range-unit': ['m', 'cm', 'mm'],
  '--gyro-unit': ['deg/s', 'rad/s'],
} as const;
