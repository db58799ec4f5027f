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
