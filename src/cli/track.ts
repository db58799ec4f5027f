import { Command, Option } from 'commander';
import { formatSummary } from './format-summary.js';
import { printedDiagnostics, progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { TRACK_CHOICES, trackRecording, type TrackRecordingOptions } from '../pipelines/track.js';
import { examples, jobsOption, numberFrom, parseLag } from './flags.js';

type Flags = Omit<TrackRecordingOptions, 'folder'>;

const { methods, solvers, rounds, formats, maxRate } = TRACK_CHOICES;

const choice = (flag: string, description: string, choices: readonly string[]): Option =>
  new Option(flag, description).choices(choices).default(choices[0]);

export const command = new Command('track')
  .description("work out every athlete's poses from a recording")
  .argument('<recording>', 'a folder with recording.json')
  .option('--out <file>', 'where to write the poses (default: standard output)')
  .option('--athlete <id>', 'track only this athlete')
  .addOption(choice('--method <name>', 'the tracker', methods))
  .addOption(choice('--solver <name>', 'the trilateration of baseline and uwb', solvers))
  .addOption(choice('--rounds <mode>', 'how baseline and uwb bring ranges to one time', rounds))
  .addOption(
    new Option('--lag <seconds|full>', 'how much later data smooths a pose; 0 is the causal filter')
      .argParser(parseLag)
      .default(Infinity, 'full'),
  )
  .option('--rate <hz>', 'poses per second for each athlete', numberFrom(0.01, maxRate), 20)
  .addOption(choice('--format <name>', 'the layout of the output', formats))
  .addOption(jobsOption())
  .addHelpText(
    'after',
    examples('wheeltrack track match --out poses.csv', 'wheeltrack track match --lag 1 --format jsonl'),
  )
  .action(async (folder: string, flags: Flags) => {
    const progress = progressBar('Tracking');
    const diagnostics = printedDiagnostics('batch');
    // The bar stays until the smoother, which works after the last sample, has finished too.
    const onProgress = (fraction: number): void => progress(Math.min(fraction, 0.99));
    const summary = await untilInterrupted((signal) =>
      trackRecording({ ...flags, folder, diagnostics, signal, onProgress }),
    );
    say(formatSummary(summary));
  });
