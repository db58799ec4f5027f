import { Command } from 'commander';
import { compareRecording, type ComparisonOutput, type CompareOptions } from '../commands/compare/index.js';
import { printedDiagnostics, progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { examples, numberFrom } from './flags.js';

interface Flags extends Pick<CompareOptions, 'truth' | 'skip'> {
  readonly out?: string;
  readonly json?: true;
  readonly all?: true;
}

function outputsFor({ out, json }: Flags): ComparisonOutput[] {
  if (out === undefined) return [{ format: json ? 'json' : 'text' }];
  const isJson = /\.json$/i.test(out) || (json && !/\.html?$/i.test(out));
  const file: ComparisonOutput = { path: out, format: isJson ? 'json' : 'html' };
  return out === '-' ? [file] : [file, { format: json && !isJson ? 'json' : 'text' }];
}

export const command = new Command('compare')
  .description(
    'track a recording with every method, solver and way of assembling rounds, and set them side by side',
  )
  .argument('<recording>', 'a folder with recording.json')
  .option('--out <file>', 'also write a page with charts (.html), or the figures (.json)')
  .option('--json', 'print JSON, in metres and degrees')
  .option('--skip <seconds>', "leave out each athlete's first seconds", numberFrom(0, 1e6), 0)
  .option('--truth <file>', "a truth table (default: the recording's truth.csv)")
  .option('--no-truth', 'judge by the range residuals, as for a recording without truth')
  .option('--all', 'add every combination of baseline stage, solver and rounds')
  .addHelpText(
    'after',
    examples('wheeltrack compare match --skip 5 --out compare.html', 'wheeltrack compare match --all --json'),
  )
  .action(async (folder: string, flags: Flags) => {
    const { truth, skip, all, out } = flags;
    const outputs = outputsFor(flags);
    const [diagnostics, onProgress] = [printedDiagnostics('batch'), progressBar('Comparing')];
    const breadth = all ? 'all' : 'each';
    const summary = await untilInterrupted((signal) =>
      compareRecording({ folder, truth, skip, breadth, outputs, diagnostics, signal, onProgress }),
    );
    const dropped = summary.diagnostics.filter(({ kind }) => kind === 'drop');
    const count = dropped.reduce((sum, drop) => sum + drop.count, 0);
    if (count > 0) say(`Samples and rounds left out: ${count}. \`wheeltrack track --method uwb\` says why.`);
    if (out === undefined && process.stdout.isTTY) say('Add --out compare.html for the charts.');
    else if (out !== undefined && out !== '-') say(`Wrote ${out}.`);
  });
