import { Command, Option } from 'commander';
import {
  AXIS_NAMES,
  evaluate,
  evaluationJson,
  evaluationText,
  writeOutput,
  type EvaluateOptions,
} from '../commands/evaluate/index.js';
import { printedDiagnostics, say } from '../runtime/terminal.js';
import { examples, numberFrom } from './flags.js';

interface Flags extends Pick<EvaluateOptions, 'skip' | 'offset' | 'athlete' | 'body' | 'forward'> {
  readonly fit?: true;
  readonly json?: true;
}

/** Seconds. It leaves room for Unix time. */
const LONGEST = 1e10;

export const command = new Command('evaluate')
  .description('measure how far poses are from the truth')
  .argument('<poses>', 'a pose file, in CSV or JSON Lines')
  .argument('<truth>', 'a truth.csv, a recording folder that has one, or a Motive export')
  .option('--json', 'print JSON, in metres and degrees')
  .option('--skip <seconds>', "leave out each athlete's first seconds", numberFrom(0, LONGEST), 0)
  .option('--offset <seconds>', "add this to the truth's times", numberFrom(-LONGEST, LONGEST), 0)
  .option('--fit', "turn and shift the truth's frame to fit the court's, and say by how much")
  .option('--athlete <id>', 'judge only this athlete')
  .option('--body <name>', "the truth's name for that athlete: a Motive rigid body or marker, or another id")
  .addOption(
    new Option('--forward <axis>', "the Motive body's axis that points ahead (default: x)").choices(
      AXIS_NAMES,
    ),
  )
  .addHelpText(
    'after',
    examples(
      'wheeltrack evaluate poses.csv match --skip 5',
      'wheeltrack evaluate poses.csv take.csv --body Chair --athlete 4 --offset 12.5 --fit',
    ),
  )
  .action(async (poses: string, truth: string, { fit, json, ...flags }: Flags) => {
    const diagnostics = printedDiagnostics('batch');
    const evaluation = await evaluate({ ...flags, poses, truth, frame: fit ? 'fit' : 'court', diagnostics });
    for (const { kind, count, message } of diagnostics.summary().diagnostics) {
      if (kind === 'drop') say(`Left out ${count} x ${message}`);
    }
    await writeOutput({ text: json ? evaluationJson(evaluation) : evaluationText(evaluation) });
  });
