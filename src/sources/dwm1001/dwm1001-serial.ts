import type { Observable } from 'rxjs';
import { requireOneOf } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { sampleProtocol } from '../live/feed.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { anchorsByRadio, requireAthlete, type RadioId } from '../live/options.js';
import { serialTransport, type SerialOptions } from '../live/serial.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import type { Dwm1001Line } from './parse-line.js';
import { DWM1001_COMMANDS, Dwm1001Shell, SUPERFRAME, type Dwm1001Command } from './shell.js';

/** What `dwm1001Serial` and `dwm1001ListenerSerial` share. */
export interface Dwm1001ShellOptions extends SerialOptions {
  /** What to send to a silent node. A stream that already runs is read in either form. Default `lec`. */
  readonly command?: Dwm1001Command;
}

/** Options of `dwm1001Serial`. */
export interface Dwm1001SerialOptions extends Dwm1001ShellOptions {
  /** Whose tag it is. */
  readonly athlete: string;
  /** The radio of each anchor, such as `{ A1: '1A2B' }`. Default: the anchors' own ids, as four hex digits. */
  readonly anchors?: Readonly<Record<string, RadioId>>;
}

/** Options of `dwm1001ListenerSerial`. */
export interface Dwm1001ListenerSerialOptions extends Dwm1001ShellOptions, TagOptions {}

type TagLine = Extract<Dwm1001Line, { kind: 'tag' }>;
type ListenerLine = Extract<Dwm1001Line, { kind: 'listener' }>;

function commandOf({ command = 'lec' }: Pick<Dwm1001ShellOptions, 'command'>): Dwm1001Command {
  requireOneOf('command', command, DWM1001_COMMANDS);
  return command;
}

/** Lines have no time. Of a tag's lines that come together, each was made a superframe before the next. */
const timeBefore = (laterLines: number): number => -laterLines * SUPERFRAME;

/** The shell of a tag. */
export function dwm1001TagProtocol(options: Omit<Dwm1001SerialOptions, 'path'>): Protocol<Sample> {
  const { id: athlete } = requireAthlete(options.setup, options.athlete);
  const anchors = anchorsByRadio(options.setup, options.anchors);
  const command = commandOf(options);
  const device = {
    id: 'dwm1001-tag',
    name: `Athlete ${athlete}'s DWM1001 tag`,
    hint: 'Check that it is set up as a tag, hears the anchors, and has stationary detection off.',
    athlete,
  };
  return sampleProtocol(options, device, (feed) => {
    function take(lines: readonly TagLine[]): void {
      lines.forEach(({ ranges }, i) => {
        const time = timeBefore(lines.length - 1 - i);
        for (const { anchor: radio, range } of ranges) {
          const anchor = anchors.get(parseInt(radio, 16));
          if (anchor !== undefined) feed.unstamped({ kind: 'range', time, athlete, anchor, range });
          else feed.report.dropSent('unknown-anchor', `a range to ${radio}, which is not among the anchors`);
        }
      });
    }
    const wants = (line: Dwm1001Line): line is TagLine => line.kind === 'tag' && line.ranges.length > 0;
    return () => new Dwm1001Shell<TagLine>({ command, report: feed.report, wants, take });
  });
}

/** The shell of a passive node. */
export function dwm1001ListenerProtocol(
  options: Omit<Dwm1001ListenerSerialOptions, 'path'>,
): Protocol<Sample> {
  const sampleOf = tagPositions(options);
  const command = commandOf(options);
  const device = {
    id: 'dwm1001-listener',
    name: 'The DWM1001 listener',
    hint: 'Check that it is a passive node of the same network, and that the tags are on.',
  };
  return sampleProtocol(options, device, (feed) => {
    function take(lines: readonly ListenerLine[]): void {
      lines.forEach(({ tag, position }, i) => {
        const time = timeBefore(lines.filter((other, j) => j > i && other.tag === tag).length);
        const sample = sampleOf({ tag: parseInt(tag, 16), time, position }, feed.report);
        if (sample) feed.unstamped(sample);
      });
    }
    const wants = (line: Dwm1001Line): line is ListenerLine => line.kind === 'listener';
    return () => new Dwm1001Shell<ListenerLine>({ command, report: feed.report, wants, take });
  });
}

/**
 * Ranges from the shell of a DWM1001 tag with the PANS firmware.
 *
 * @example
 * dwm1001Serial({ setup, path: '/dev/ttyACM0', athlete: '4', anchors: { A1: '1A2B', A2: '1C3D', A3: '1E4F' } });
 */
export function dwm1001Serial(options: Dwm1001SerialOptions): Observable<Sample> {
  return liveSource(options, serialTransport(options), dwm1001TagProtocol(options));
}

/**
 * Positions of many tags from the shell of a passive DWM1001 node with the PANS firmware.
 *
 * @example
 * dwm1001ListenerSerial({ setup, path: '/dev/ttyACM0', tags: { '4': '5A6B', '7': '5C7D' } });
 */
export function dwm1001ListenerSerial(options: Dwm1001ListenerSerialOptions): Observable<Sample> {
  return liveSource(options, serialTransport(options), dwm1001ListenerProtocol(options));
}
