import type { Observable } from 'rxjs';
import { InputError, requirePositive } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { sampleProtocol } from '../live/feed.js';
import { lineSession } from '../live/frame-splitter.js';
import type { Protocol, Session } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import {
  anchorsByRadio,
  athletesByTag,
  radioName,
  requireSwitch,
  tagEntries,
  type RadioId,
} from '../live/options.js';
import { serialTransport, type SerialOptions } from '../live/serial.js';
import { PozyxDriver, type RangingPlan } from './driver.js';
import { parsePozyxReply } from './registers.js';
import { PozyxResults } from './results.js';

/** Options of `pozyxSerial`. */
export interface PozyxSerialOptions extends SerialOptions {
  /** The tag of each athlete, such as `{ '4': 0x6e11 }`. `'local'`, or its id, is the Pozyx on the port. */
  readonly tags: Readonly<Record<string, RadioId>>;
  /** The radio of each anchor, such as `{ A1: 0x6a2b }`. Default: the anchors' own ids, as four hex digits. */
  readonly anchors?: Readonly<Record<string, RadioId>>;
  /** Seconds that each step of an exchange may take. Raise it for slow UWB settings. Default 0.25, and 1 for a tag's answer. */
  readonly timeout?: number;
  /** Also reads each tag's own IMU, as the `frame` sensor. It lowers the rate of ranges. Default false. */
  readonly imu?: boolean;
}

const DEVICE = {
  id: 'pozyx',
  name: 'The Pozyx',
  hint: 'Check that this port is a Pozyx, and that tags and anchors are on and share its UWB settings.',
};

type ProtocolOptions = Omit<PozyxSerialOptions, 'path'>;

function planOf({ setup, timeout, ...options }: ProtocolOptions): RangingPlan {
  const entries = tagEntries(setup, options.tags);
  const anchors = anchorsByRadio(setup, options.anchors);
  const remote = athletesByTag(entries.filter(([, id]) => id !== 'local'));
  const local = entries.filter(([, id]) => id === 'local').map(([athlete]) => ['local', athlete] as const);
  if (local.length > 1)
    throw new InputError("tags: only one tag can be 'local'. Give the others' radio ids.");
  const both = [...remote.keys()].find((id) => anchors.has(id));
  if (both !== undefined) throw new InputError(`The radio ${radioName(both)} is both a tag and an anchor.`);
  const tags = new Map<number | 'local', string>([...local, ...remote]);
  // The vendor's library gives a tag a second to answer.
  const timeouts = { step: requirePositive('timeout', timeout ?? 0.25), answer: timeout ?? 1 };
  return { tags, anchors, imu: requireSwitch('imu', options.imu), timeouts };
}

/** The register protocol of a Pozyx Creator device. */
export function pozyxProtocol(options: ProtocolOptions): Protocol<Sample> {
  const plan = planOf(options);
  return sampleProtocol(options, DEVICE, (feed) => (): Session => {
    const results = new PozyxResults(plan, feed);
    let driver: PozyxDriver | undefined;
    function read(line: string): void {
      const reply = parsePozyxReply(line);
      if (reply) {
        results.receive(reply);
        driver?.receive(reply);
      } else feed.report.junk(line);
    }
    return {
      ...lineSession('text', feed.report, (lines) => lines.forEach(read)),
      sent: (bytes) => results.sent(bytes),
      drive: (connection) => (driver = new PozyxDriver(plan, feed.report, connection)).drive(),
    };
  });
}

/**
 * Ranges from Pozyx Creator tags, through one Pozyx on a USB port. Each tag in turn ranges to each anchor. A tag or
 * anchor that stops answering is tried less often, so that the others keep their rate. No setting is changed.
 *
 * @example
 * pozyxSerial({ setup, path: '/dev/ttyACM0', tags: { '4': 0x6e11 }, anchors: { A1: 0x6a2b, A2: 0x6a2c, A3: 0x6a2d } });
 */
export function pozyxSerial(options: PozyxSerialOptions): Observable<Sample> {
  return liveSource(options, serialTransport(options), pozyxProtocol(options));
}
