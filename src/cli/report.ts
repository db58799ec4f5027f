import { Command, InvalidArgumentError, Option } from 'commander';
import { findRecordings, reportSeason } from '../commands/season/index.js';
import {
  THRESHOLDS,
  THRESHOLD_NAMES,
  reportFormatOf,
  reportRecording,
  type ReportFormat,
  type ReportSinkOptions,
  type Thresholds,
} from '../pipelines/report.js';
import { printedDiagnostics, progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { examples, numberFrom } from './flags.js';

interface Flags extends Thresholds {
  readonly out?: string;
  readonly videoOffset?: number;
}

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a number above zero, with a point for decimals.');
}

/** `sprintSpeed` becomes `--sprint-speed`, which commander turns back into `sprintSpeed`. */
function thresholdFlag(name: keyof Thresholds): Option {
  const { standard, unit, meaning } = THRESHOLDS[name];
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const isList = typeof standard !== 'number';
  return new Option(`${flag} <${unit}${isList ? ',..' : ''}>`, meaning)
    .argParser((text) => (isList ? text.split(',').map(positive) : positive(text)))
    .default(standard, String(standard))
    .helpGroup('Thresholds (docs/report.md defines the figures):');
}

/** The flag of each format, and its help. */
const FORMAT_FLAGS = new Map<ReportFormat, string>([
  ['json', 'all figures and events as JSON'],
  ['csv', 'a row for each athlete and period (in a season: and recording)'],
  ['team-csv', 'a row for each team and period'],
  ['events-csv', 'a row for each period, stint, sprint and impact'],
  ['timeline', 'the events as Sportscode XML, for video analysis'],
  ['sheets', 'a page that prints one sheet for each athlete'],
]);

const formatOptions = [...FORMAT_FLAGS].map(([format, help]) => ({
  format,
  option: new Option(`--${format}`, help),
}));

function outputsFor(out: string | undefined): ReportSinkOptions[] {
  const format = formatOptions.find(({ option }) => command.getOptionValue(option.attributeName()))?.format;
  if (format && format !== 'sheets' && reportFormatOf(out) === 'html') return [{ path: out }, { format }];
  return [{ path: out, format: format ?? (out === undefined && process.stdout.isTTY ? 'text' : undefined) }];
}

async function report(folder: string, { out, videoOffset, ...flags }: Flags): Promise<void> {
  const outputs = outputsFor(out);
  // A sprint speed that is given holds for everyone, so the default must not pass for one.
  const given = THRESHOLD_NAMES.filter((name) => command.getOptionValueSource(name) === 'cli');
  const thresholds = Object.fromEntries(given.map((name) => [name, flags[name]]));
  const [diagnostics, onProgress] = [printedDiagnostics('batch'), progressBar('Tracking')];
  const run = (await findRecordings(folder)).length > 0 ? reportSeason : reportRecording;
  await untilInterrupted<unknown>((signal) =>
    run({ folder, outputs, thresholds, videoOffset, diagnostics, signal, onProgress }),
  );
  const dropped = diagnostics
    .summary()
    .diagnostics.reduce((sum, each) => sum + (each.kind === 'drop' ? each.count : 0), 0);
  if (dropped > 0) say(`Samples left out: ${dropped}. The page and the JSON say why.`);
  if (outputs[0]?.format === 'text') say('Add --out report.html for the whole report.');
  else if (out !== undefined && out !== '-') say(`Wrote ${out}.`);
}

export const command: Command = new Command('report')
  .description("write the coach's report of a recording or a season: one HTML page, or its figures")
  .argument('<recording>', 'a folder with recording.json, or a folder of such folders for the season')
  .option('--out <file>', 'a .html, .json, .csv or .xml file (default: standard output)')
  .option(
    '--video-offset <seconds>',
    "the video's time when the recording starts",
    numberFrom(-86_400, 86_400),
  )
  .addHelpText(
    'after',
    examples(
      'wheeltrack report match --out report.html',
      'wheeltrack report match --csv --sprint-speed 2.5 --speed-zones 0.5,1,2',
      'wheeltrack report match --timeline --video-offset 42 --out match.xml',
      'wheeltrack report recordings --out season.html',
    ),
  )
  .action(report);

for (const [i, { option }] of formatOptions.entries())
  command.addOption(
    option.conflicts(formatOptions.slice(i + 1).map((later) => later.option.attributeName())),
  );
for (const name of THRESHOLD_NAMES) command.addOption(thresholdFlag(name));
