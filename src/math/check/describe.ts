/** What the check says, in words that need no knowledge of the method. */
import { quote, quoteList } from '../../model/quote.js';
import type { MistakeKind, SetupCause } from '../../model/setup-check.js';
import { roundTo } from '../../model/units.js';
import { median, rms } from '../statistics.js';
import { BIN, BINS } from './evidence.js';
import type { Explanation, Mistake } from './mistake.js';

/** What words are made from. */
export type Described = Omit<Mistake, 'kind' | 'penalty' | 'apply'> & { readonly kind: MistakeKind };

const RANGE_UNITS = new Map([
  [0.3048, 'feet'],
  [0.0254, 'inches'],
  [0.01, 'centimetres'],
  [0.001, 'millimetres'],
]);

const metres = (value = NaN): string => `${roundTo(value, 3)} m`;

/** "athlete "4"", or "athletes "4", "5"". */
export const named = (noun: string, ids: readonly string[]): string =>
  `${noun}${ids.length > 1 ? 's' : ''} ${quoteList(ids)}`;

function devices({ sensors }: Described): string {
  if (!sensors) return 'odometry';
  if (sensors.length > 1) return sensors.includes('frame') ? 'gyros' : 'wheel gyros';
  return sensors[0] === 'frame' ? 'frame gyro' : `${sensors[0]!} wheel gyro`;
}

function wordsFor(mistake: Described): [problem: string, cure: string] {
  const { kind, athletes, anchors = [], sensors, axis = 'x', given = NaN, value = NaN, sd } = mistake;
  const [who, where, what] = [named('athlete', athletes), named('anchor', anchors), devices(mistake)];
  const pair = (anchors.length > 0 ? anchors : athletes).map(quote).join(' and ');
  const fits = (field: string): string =>
    `${field} is given as ${metres(given)}, but about ${metres(value)} fits${sd === undefined ? '' : ` (give or take ${sd.toFixed(1)} m)`}.`;
  switch (kind) {
    case 'anchors-swapped':
      return [
        `Anchors ${pair} are swapped.`,
        'Read the ids on these two anchors, and exchange their coordinates.',
      ];
    case 'layout-mirrored':
      return [
        'The layout of the anchors is mirrored.',
        'Measure y from the other sideline: seen from above, y is a quarter turn to the left of x.',
      ];
    case 'anchor-coordinate':
      return [`The place of ${where} is wrong: ${fits(axis)}`, `Measure its ${axis} again.`];
    case 'anchor-height':
      return [`The height of ${where} is wrong: ${fits('z')}`, 'Measure z from the floor to the antenna.'];
    case 'anchor-copies':
      return [
        `Anchors ${pair} give the same ranges, and those of the first do not fit its place.`,
        'Restart that anchor or update its firmware. For this recording, remove its rows from the ranges.',
      ];
    case 'anchor-biased':
      return [
        `The ranges to ${where} read about ${Math.abs(value).toFixed(1)} m too ${value > 0 ? 'long' : 'short'}.`,
        'Clear its view of the court, and measure its place again.',
      ];
    case 'anchor-unit':
      return ["The anchors' coordinates are in feet.", 'Give them in metres.'];
    case 'range-unit': {
      const unit = RANGE_UNITS.get(value);
      const size = value < 1 ? `${roundTo(1 / value, 2)} times too long` : `${value} times too short`;
      return [
        `The ranges are ${unit ? `in ${unit}, but are read as metres` : size}.`,
        'Correct the unit in the heading of the column, or in the settings of the source.',
      ];
    }
    case 'tag-height':
      return [
        `The tag's height is wrong for ${who}: ${fits('z')}`,
        'Measure z from the floor to the antenna.',
      ];
    case 'tag-offset':
      if (axis === 'y')
        return [
          `The tag's place is wrong for ${who}: ${fits('y')}`,
          "Measure how far the tag is to the left of the chair's centre line.",
        ];
      return [
        `The tag of ${who} is given as ${given > 0 ? 'ahead of the axle, but it is behind' : 'behind the axle, but it is ahead'}.`,
        `Make the tag's x ${given > 0 ? 'negative' : 'positive'}.`,
      ];
    case 'wheel-reversed':
      return [
        `The sign is reversed on the ${what} of ${who}.`,
        'Turn the sensor over, or reverse its axis: rolling forward must read positive.',
      ];
    case 'frame-reversed':
      if (!sensors)
        return [
          `The yaw rate has the wrong sign in the odometry of ${who}.`,
          'Reverse it: a left turn must read positive.',
        ];
      return [
        `The frame gyro of ${who} is upside down.`,
        'Turn it over, or reverse its axis: a left turn must read positive.',
      ];
    case 'rate-unit':
      return [
        `Rates are in rad/s, but are read as deg/s, for the ${what} of ${who}.`,
        'Correct the unit in the heading of the column, or in the settings of the source.',
      ];
    case 'sides-swapped':
      return [
        `Left and right are swapped on the wheels of ${who}.`,
        'Label each wheel sensor as the athlete sees it.',
      ];
    case 'athletes-swapped':
      return [
        `Athletes ${pair} have each other's ${what}${sensors?.length === 1 ? 's' : ''}.`,
        'Look which sensors and which tag are on each of the two chairs, and correct their labels.',
      ];
    case 'wheel-radius':
      if (Number.isNaN(value))
        return [`The wheel's diameter is given as its radius for ${who}.`, 'Halve wheelRadius.'];
      return [
        `The wheel's size is wrong for ${who}: ${fits('wheelRadius')}`,
        'Roll five turns of the wheel, and divide the distance by 31.42.',
      ];
    case 'track-width':
      return [
        `The chair's width is wrong for ${who}: ${fits('trackWidth')}`,
        'Measure it between the tyres, at the floor.',
      ];
    case 'clocks-apart': {
      const by = Number.isNaN(value)
        ? ''
        : `: the wheel data are stamped about ${Math.abs(value).toFixed(1)} s ${value > 0 ? 'late' : 'early'}`;
      return [
        `The clocks of wheel data and UWB data are apart for ${who}${by}.`,
        'Run `wheeltrack sync` on the recording.',
      ];
    }
    case 'ranges-unexplained':
      return [
        'The ranges do not fit the anchors, and no simple mistake explains it.',
        "Read every anchor's id and measure its place again, or find the places with `wheeltrack survey --from`.",
      ];
    case 'wheels-unexplained':
      return [
        `The wheel data of ${who} do not fit the motion, and no simple mistake explains it.`,
        'Make sure that tag and sensors are fixed to one chair and have the right labels, and run `wheeltrack sync`.',
      ];
  }
}

/** A mistake as users see it. */
export function causeOf(mistake: Described): SetupCause {
  const [problem, cure] = wordsFor(mistake);
  return { kind: mistake.kind, athletes: mistake.athletes, anchors: mistake.anchors ?? [], problem, cure };
}

/** What is wrong, in one text. */
export function messageOf(causes: readonly SetupCause[]): string {
  if (causes.length === 1) return causes[0]!.problem;
  const choices = causes.map(({ problem }, i) => `(${i + 1}) ${problem}`);
  return `The data cannot tell which of these is the cause. ${choices.join(' ')}`;
}

/** The figures that show a mistake, and with `after` what its correction makes of them. `athletes` are indexes. */
export function evidenceOf(athletes: readonly number[], before: Explanation, after?: Explanation): string {
  const pooled = ({ chairs }: Explanation, list: 'misfits' | 'disagreements'): number[] =>
    athletes.flatMap((index) => chairs[index]![list]);
  const measures: [
    text: string,
    figure: (explanation: Explanation) => number,
    spell: (value: number) => string,
    sound: number,
  ][] = [
    [
      'Ranges disagree with the layout by',
      ({ layout }) => layout.misfit,
      (value) => `${value.toFixed(2)} m`,
      0.3,
    ],
    [
      `Over ${BIN * BINS} s, the path from the wheel data misses the UWB path by`,
      (each) => rms(pooled(each, 'misfits')),
      (value) => `${value.toFixed(2)} m`,
      0.3,
    ],
    [
      "The wheels' turning differs from the frame gyro's by",
      (each) => median(pooled(each, 'disagreements')),
      (value) => `${(100 * value).toFixed(0)} %`,
      0.1,
    ],
  ];
  const sentences = measures
    .filter(([, figure, , sound]) => figure(before) > (after ? 1.1 * figure(after) : sound))
    .map(
      ([text, figure, spell]) =>
        `${text} ${spell(figure(before))}${after ? `, and by ${spell(figure(after))} once this is corrected` : ''}.`,
    );
  if (athletes.some((index) => before.chairs[index]!.backward && !after?.chairs[index]!.backward))
    sentences.push('The chair seems to drive backward most of the time.');
  return sentences.join(' ') || 'The sensors agree better once this is corrected.';
}
