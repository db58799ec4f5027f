import { Command, InvalidArgumentError, Option } from 'commander';
import {
  AXIS_NAMES,
  COURT_NAMES,
  GYRO_SENSORS,
  HOLDS,
  ROLE_NAMES,
  UNITS,
  columnOptions,
  importLogs,
  type Assignment,
  type ImportOptions,
} from '../commands/import/index.js';
import { printedDiagnostics, untilInterrupted } from '../runtime/terminal.js';
import { escapeTerminal } from '../format/text.js';
import { examples, numberFrom } from './flags.js';

type Units = 'rangeUnit' | 'gyroUnit' | 'timeUnit' | 'timeZone' | 'rate';

interface Flags extends Pick<ImportOptions, Units | 'court' | 'tag' | 'height' | 'body' | 'forward' | 'led'> {
  readonly out?: string;
  readonly replace?: true;
  readonly athlete?: ImportOptions['athletes'];
  readonly sensor?: ImportOptions['sensors'];
  readonly axis?: ImportOptions['axes'];
  readonly anchors?: string;
  readonly anchor?: ImportOptions['anchors'];
  readonly column?: readonly string[];
  readonly holds?: ImportOptions['contents'];
  readonly wheelRadius?: number;
  readonly trackWidth?: number;
  readonly camber?: number;
}

/** Makes a flag repeatable. */
function each<T>(parse: (text: string) => T): (text: string, before?: readonly T[]) => T[] {
  return (text, before = []) => [...before, parse(text)];
}

/** Accepts `VALUE` or `NAME=VALUE`. */
function assignment(choices?: readonly string[]): (text: string) => Assignment<string> {
  return (text) => {
    const [, name, value = ''] = /^(?:(.+)=)?([^=]*)$/.exec(text) ?? [];
    if (choices?.includes(value) ?? value.trim() !== '') return { name, value: value.trim() };
    throw new InvalidArgumentError(`Give ${choices?.join(', ') ?? 'an id'}, alone or after NAME=.`);
  };
}

function point(text: string, reach: number): { x: number; y: number; z: number } {
  const [x, y, z, ...more] = text.split(',').map(numberFrom(-reach, reach));
  if (x !== undefined && y !== undefined && z !== undefined && more.length === 0) return { x, y, z };
  throw new InvalidArgumentError('Give x,y,z in metres, with decimal points, after ID= for an anchor.');
}

const unitOption = (flag: keyof typeof UNITS, help: string): Option =>
  new Option(`${flag} <unit>`, help).choices(UNITS[flag]);

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const { column = [], wheelRadius, trackWidth, camber } = flags;
  await untilInterrupted((signal) =>
    importLogs({
      ...flags,
      paths,
      folder: flags.out,
      athletes: flags.athlete,
      sensors: flags.sensor,
      axes: flags.axis,
      anchors: flags.anchor ?? [],
      anchorsFile: flags.anchors,
      chair: { wheelRadius, trackWidth, camberDeg: camber },
      contents: flags.holds,
      ...columnOptions(column),
      onClash: flags.replace ? 'replace' : 'refuse',
      print: (text) => process.stdout.write(`${escapeTerminal(text)}\n`),
      diagnostics: printedDiagnostics('batch'),
      signal,
    }),
  );
}

export const command = new Command('import')
  .description('make a recording of device logs, or add them to one')
  .argument('[logs...]', 'files or folders: logs of IMUs and UWB radios, Motive or Vicon exports, any table')
  .option('--out <folder>', 'the recording; without it the logs are only described')
  .option('--replace', "replace a device's data that the recording has already")
  .optionsGroup('Whose and where (NAME is a part of a path, or a tag, body or sensor; repeatable):')
  .option('--athlete <[NAME=]id>', 'default: from the log or its name', each(assignment()))
  .option(
    '--sensor <[NAME=]place>',
    'frame, left or right; default: from the name or motion',
    each(assignment(GYRO_SENSORS)),
  )
  .option(
    '--axis <[NAME=]axis>',
    "a gyro's axis that points up (frame) or left (wheels), such as z or -y; default: from the data",
    each(assignment(AXIS_NAMES)),
  )
  .option(
    '--holds <[NAME=]what>',
    `for a table that does not say: ${HOLDS.join(', ')}`,
    each(assignment(HOLDS)),
  )
  .optionsGroup('Venue and chair:')
  .option('--anchors <file>', 'a table of anchor,x_m,y_m,height_m, or a recording.json')
  .option(
    '--anchor <id=x,y,z>',
    'one anchor, in metres; repeatable',
    each((text) => ({
      id: /^([^=]+)=/.exec(text)?.[1] ?? '',
      ...point(/^[^=]+=(.*)/.exec(text)?.[1] ?? '', 1e7),
    })),
  )
  .option('--height <m>', 'the height of the anchors that have none', numberFrom(0, 50))
  .addOption(new Option('--court <name>', 'the court').choices(COURT_NAMES))
  .option('--wheel-radius <m>', 'the rolling radius', numberFrom(0.01, 1))
  .option('--track-width <m>', 'between the tyres, at the floor', numberFrom(0.02, 3))
  .option('--camber <degrees>', 'the inward lean of the wheels', numberFrom(-45, 45))
  .option(
    '--tag <x,y,z>',
    "the antenna: metres ahead and left of the axle's middle, and its height",
    (text) => point(text, 5),
  )
  .optionsGroup('Tables and stamps:')
  .option(
    '--column <role=heading>',
    `a column, by heading or number, for ${ROLE_NAMES.join(', ')} or an anchor's id; repeatable`,
    each(String),
  )
  .addOption(unitOption('--range-unit', 'of ranges and positions; default: from the heading, or m'))
  .addOption(unitOption('--time-unit', 'default: from the heading or the format'))
  .addOption(unitOption('--gyro-unit', 'default: from the heading or the format, or deg/s'))
  .option('--time-zone <zone>', 'for date-times that name none, such as Europe/Amsterdam')
  .option(
    '--rate <hz>',
    'counts or rows a second, for a log without times (default for a DWM1001: 10)',
    numberFrom(0.01, 1e9),
  )
  .optionsGroup('Motive and Vicon:')
  .option('--body <name>', 'the rigid body or marker on the chair (default: every rigid body)')
  .addOption(
    new Option('--forward <axis>', "the body's axis that points forward (default: x)").choices(AXIS_NAMES),
  )
  .option('--led <name>', 'the markers whose names start so are a sync light')
  .addHelpText(
    'after',
    examples(
      'wheeltrack import logs',
      'wheeltrack import logs --out tuesday --wheel-radius 0.31 --track-width 0.8 --camber 18',
      'wheeltrack import pozyx.log --out tuesday --athlete 0x6E11=4 --athlete 0x6E12=7',
      'wheeltrack import uwb.csv --out tuesday --column time=1 --column A1=d0 --range-unit mm',
    ),
  )
  .action(run);
