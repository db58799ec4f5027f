import { Command, Option } from 'commander';
import {
  COURT_NAMES,
  assessPlan,
  formatRecordingSurvey,
  formatSurvey,
  recordingSurveyJson,
  saveLayout,
  surveyJson,
  surveyLayout,
  surveyRecording,
  type SurveyLayoutOptions,
  type SurveyResult,
} from '../commands/survey/index.js';
import { printedDiagnostics, progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { COURT_MARK_NAMES, type CourtMark } from '../model/court-marks.js';
import { InputError } from '../model/errors.js';
import { examples, numberFrom } from './flags.js';

interface Flags extends Omit<SurveyLayoutOptions, 'distances' | 'image' | 'diagnostics'> {
  readonly plan?: string;
  readonly mirror?: true;
  readonly json?: true;
  readonly out?: string;
  readonly from?: string;
  readonly start?: CourtMark;
  readonly end?: CourtMark;
  readonly athlete?: string;
  readonly all?: true;
  readonly dryRun?: true;
}

async function surveyFrom(folder: string, { start, end, athlete, all, dryRun, json }: Flags): Promise<void> {
  if ((start ?? end ?? athlete) !== undefined && !(start && end))
    throw new InputError('Give both marks: --start and --end.');
  const options = { folder, marks: start && end && { start, end, athlete }, all, save: !dryRun };
  const [diagnostics, onProgress] = [printedDiagnostics('batch'), progressBar('Surveying')];
  const result = await untilInterrupted((signal) =>
    surveyRecording({ ...options, diagnostics, onProgress, signal }),
  );
  for (const message of result.warnings)
    diagnostics.warn({ code: 'doubtful-survey', message, source: message });
  process.stdout.write(json ? recordingSurveyJson(result) : formatRecordingSurvey(result));
  say(dryRun ? 'Nothing was saved.' : `Saved the anchors in the recording.json of ${folder}.`);
}

function survey(distances: string | undefined, flags: Flags): SurveyResult | Promise<SurveyResult> {
  if (flags.start ?? flags.end ?? flags.athlete ?? flags.all ?? flags.dryRun) {
    throw new InputError('--start, --end, --athlete, --all and --dry-run go with --from.');
  }
  const options = { ...flags, diagnostics: printedDiagnostics('live') };
  if (distances === undefined && flags.plan !== undefined) return assessPlan(flags.plan, options);
  if (distances === undefined || (flags.plan ?? flags.from) !== undefined) {
    throw new InputError(
      'Give either a table of distances or --plan, or --from alone. Add --help for examples.',
    );
  }
  return surveyLayout({ ...options, distances, image: flags.mirror ? 'mirrored' : 'usual' });
}

export const command = new Command('survey')
  .description('find the anchors from a drive or from measured distances, or rate a planned layout')
  .argument('[distances]', 'a table of from,to,distance_m, measured in a straight line')
  .addOption(
    new Option(
      '--from <recording>',
      'place the anchors that have no x and y from its motion, and save them',
    ).conflicts(['anchors', 'height', 'noise', 'mirror', 'plan', 'court', 'rangeNoise', 'tagHeight', 'out']),
  )
  .addOption(
    new Option('--start <mark>', 'where the chair was parked at the start').choices(COURT_MARK_NAMES),
  )
  .addOption(new Option('--end <mark>', 'where it was parked at the end').choices(COURT_MARK_NAMES))
  .option('--athlete <id>', 'whose chair that was, if there are several')
  .option('--all', 'also place the anchors that have x and y')
  .option('--dry-run', 'print the places, but do not save them')
  .option(
    '--anchors <file>',
    'a table of anchor,height_m, with x_m,y_m where the place on the court is known',
  )
  .option('--height <m>', 'the height of every anchor that no table gives one', numberFrom(0, 50))
  .option(
    '--noise <m>',
    'how far a distance may be off: 0.01 for a laser, 0.1 for UWB',
    numberFrom(0.001, 5),
    0.03,
  )
  .option('--mirror', 'take the mirror image of the layout')
  .addOption(
    new Option('--plan <file>', 'rate a recording.json or a table of anchor,x_m,y_m,height_m').conflicts([
      'anchors',
      'mirror',
      'noise',
    ]),
  )
  .addOption(new Option('--court <name>', "default: the anchors' area").choices(COURT_NAMES))
  .option('--range-noise <m>', "the noise of a tag's ranges", numberFrom(0.001, 5), 0.1)
  .option('--tag-height <m>', "the height of a tag's antenna", numberFrom(0, 50), 0.7)
  .option('--json', 'print JSON')
  .option('--out <file>', 'also write the layout as a new recording.json')
  .addHelpText(
    'after',
    examples(
      'wheeltrack survey --from drive --start near-left --end far-right',
      'wheeltrack survey distances.csv --height 2.5',
      'wheeltrack survey distances.csv --anchors anchors.csv --court basketball --out recording.json',
      'wheeltrack survey --plan layout.csv --court rugby',
    ),
  )
  .action(async (distances: string | undefined, flags: Flags) => {
    if (flags.from !== undefined && distances === undefined) return surveyFrom(flags.from, flags);
    const result = await survey(distances, flags);
    if (flags.out !== undefined) {
      await saveLayout(result.venue, flags.out);
      say(`Wrote the anchors to ${flags.out}. Add the athletes to it.`);
    }
    process.stdout.write(flags.json ? surveyJson(result) : formatSurvey(result));
  });
