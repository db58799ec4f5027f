import { Command, InvalidArgumentError, Option } from 'commander';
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
import { examples } from './flags.js';

interface Flags extends Thresholds {
  readonly out?: string;
  readonly json?: true;
  readonly csv?: true;
  readonly teamCsv?: true;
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

function outputsFor({ out, json, csv, teamCsv }: Flags): ReportSinkOptions[] {
  const format: ReportFormat | undefined = json ? 'json' : csv ? 'csv' : teamCsv && 'team-csv';
  if (format && reportFormatOf(out) === 'html') return [{ path: out }, { format }];
  return [{ path: out, format: format ?? (out === undefined && process.stdout.isTTY ? 'text' : undefined) }];
}

export const command = new Command('report')
  .description("write the coach's report of a recording: one HTML page, or its figures")
  .argument('<recording>', 'a folder with recording.json')
  .option('--out <file>', 'a .html, .json or .csv file (default: standard output)')
  .addOption(new Option('--json', 'all figures as JSON').conflicts(['csv', 'teamCsv']))
  .addOption(new Option('--csv', 'a row for each athlete and period').conflicts('teamCsv'))
  .option('--team-csv', 'a row for each team and period')
  .addHelpText(
    'after',
    examples(
      'wheeltrack report match --out report.html',
      'wheeltrack report match --csv --sprint-speed 2.5 --speed-zones 0.5,1,2',
    ),
  )
  .action(async (folder: string, flags: Flags) => {
    const outputs = outputsFor(flags);
    const [diagnostics, onProgress] = [printedDiagnostics('batch'), progressBar('Tracking')];
    const summary = await untilInterrupted((signal) =>
      reportRecording({ folder, outputs, thresholds: flags, diagnostics, signal, onProgress }),
    );
    const dropped = summary.diagnostics.reduce(
      (sum, each) => sum + (each.kind === 'drop' ? each.count : 0),
      0,
    );
    if (dropped > 0) say(`Samples left out: ${dropped}. The page and the JSON say why.`);
    if (outputs[0]?.format === 'text') say('Add --out report.html for the whole report.');
    else if (flags.out !== undefined && flags.out !== '-') say(`Wrote ${flags.out}.`);
  });

for (const name of THRESHOLD_NAMES) command.addOption(thresholdFlag(name));
