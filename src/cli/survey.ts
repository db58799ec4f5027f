import { Command, Option } from 'commander';
import {
  COURT_NAMES,
  assessPlan,
  formatSurvey,
  saveLayout,
  surveyJson,
  surveyLayout,
  type SurveyLayoutOptions,
  type SurveyResult,
} from '../commands/survey/index.js';
import { printedDiagnostics, say } from '../runtime/terminal.js';
import { InputError } from '../model/errors.js';
import { examples, numberFrom } from './flags.js';

interface Flags extends Omit<SurveyLayoutOptions, 'distances' | 'image' | 'diagnostics'> {
  readonly plan?: string;
  readonly mirror?: true;
  readonly json?: true;
  readonly out?: string;
}

function survey(distances: string | undefined, flags: Flags): SurveyResult | Promise<SurveyResult> {
  const options = { ...flags, diagnostics: printedDiagnostics('live') };
  if (distances === undefined && flags.plan !== undefined) return assessPlan(flags.plan, options);
  if (distances === undefined || flags.plan !== undefined) {
    throw new InputError('Give either a table of distances or --plan. Add --help for examples.');
  }
  return surveyLayout({ ...options, distances, image: flags.mirror ? 'mirrored' : 'usual' });
}

export const command = new Command('survey')
  .description('find the anchors from the distances between them, or rate a planned layout')
  .argument('[distances]', 'a table of from,to,distance_m, measured in a straight line')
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
      'wheeltrack survey distances.csv --height 2.5',
      'wheeltrack survey distances.csv --anchors anchors.csv --court basketball --out recording.json',
      'wheeltrack survey --plan layout.csv --court rugby',
    ),
  )
  .action(async (distances: string | undefined, flags: Flags) => {
    const result = await survey(distances, flags);
    if (flags.out !== undefined) {
      await saveLayout(result.venue, flags.out);
      say(`Wrote the anchors to ${flags.out}. Add the athletes to it.`);
    }
    process.stdout.write(flags.json ? surveyJson(result) : formatSurvey(result));
  });
