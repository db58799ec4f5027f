import { InputError, requireOneOf } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { ROLE_NAMES } from '../../sources/logs/headings.js';
import type { Answer } from '../../sources/logs/questions.js';
import type { LogOptions } from '../../sources/logs/recognise.js';

/** The options that `--column NAME=HEADING` gives. A name that is no role is an anchor's. */
export function columnOptions(texts: readonly string[]): Pick<LogOptions, 'columns' | 'anchorColumns'> {
  const pairs = texts.map((text) => {
    const [, name, heading] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (name === undefined || heading === undefined)
      throw new InputError(`--column: write ${quote(text)} as ROLE=HEADING, such as time=1.`);
    return [name, heading] as const;
  });
  const ofRoles = (isRole: boolean): Record<string, string> =>
    Object.fromEntries(pairs.filter(([name]) => ROLE_NAMES.includes(name) === isRole));
  return { columns: ofRoles(true), anchorColumns: ofRoles(false) };
}

const OPTIONS = new Map<string, (value: string) => LogOptions>([
  ['--rate', (value) => ({ rate: Number(value) })],
  ['--time-unit', (timeUnit) => ({ timeUnit })],
  ['--range-unit', (rangeUnit) => ({ rangeUnit })],
  ['--gyro-unit', (gyroUnit) => ({ gyroUnit })],
  ['--body', (body) => ({ body })],
  [
    '--column',
    (value) =>
      columnOptions(
        value
          .replaceAll('--column', '')
          .trim()
          .split(/[\s,;]+(?=[^\s,;=]+=)/),
      ),
  ],
]);

/** The options that answers give for one file, which is then read as if it were the only one. */
export function answeredOptions(path: string, answers: readonly Answer[]): LogOptions {
  return answers.reduce<LogOptions>((options, { file, option, value }) => {
    requireOneOf('An option', option, [...OPTIONS.keys(), '--athlete', '--sensor', '--axis', '--holds']);
    const given = file === path ? OPTIONS.get(option)?.(value) : undefined;
    return given ? { ...options, ...given, shared: undefined } : options;
  }, {});
}
