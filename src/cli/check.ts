import { Command, Option } from 'commander';
import { formatCheck } from '../commands/check/format.js';
import { checkRecording, undoFixes } from '../commands/check/index.js';
import { printedDiagnostics, progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { examples } from './flags.js';

interface Flags {
  readonly json?: boolean;
  readonly fix?: boolean;
  readonly undo?: boolean;
}

async function check(folder: string, { json, fix, undo }: Flags): Promise<void> {
  const diagnostics = printedDiagnostics('batch');
  if (undo) {
    const fields = await undoFixes({ folder, diagnostics });
    say(
      fields.length > 0 ? `Put back in recording.json: ${fields.join(', ')}.` : 'There is nothing to undo.',
    );
    return;
  }
  const onProgress = progressBar('Checking');
  const result = await untilInterrupted((signal) =>
    checkRecording({ folder, fix, diagnostics, signal, onProgress }),
  );
  process.stdout.write(json ? `${JSON.stringify(result, null, 2)}\n` : formatCheck(result));
  if (result.findings.length > 0) process.exitCode = 1;
}

export const command = new Command('check')
  .description('find mistakes in the set-up, such as swapped anchors or a reversed gyro')
  .argument('<recording>', 'a recording folder; its tables are left as they are')
  .option('--fix', 'save the corrections in recording.json')
  .addOption(new Option('--undo', 'take back all that --fix has saved').conflicts(['fix', 'json']))
  .option('--json', 'print JSON in place of the text')
  .addHelpText(
    'after',
    '\nThe exit code is 0 if nothing is wrong, or nothing is left after --fix, and 1 otherwise.',
  )
  .addHelpText('after', examples('wheeltrack check tuesday', 'wheeltrack check tuesday --fix'))
  .action(check);
