import type { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Sample } from '../../model/samples.js';
import { toDegrees } from '../../model/units.js';
import { hex, scaled } from '../live/bytes.js';
import { isFailedFix } from '../live/failed-fix.js';
import { U32_MILLISECONDS, sampleProtocol, type Feed } from '../live/feed.js';
import { inertialSample } from '../live/inertial.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { findById, requireSwitch, tagEntries } from '../live/options.js';
import { serialTransport, type SerialOptions } from '../live/serial.js';
import type { LinkTrackFrame } from './parse-frame.js';
import { LinkTrackParser } from './parser.js';

/** Options of `linkTrackSerial`. Ids are as NAssistant shows them: `3`, or text such as `'T3'` or `'A3'`. */
export interface LinkTrackSerialOptions extends SerialOptions {
  /** The tag of each athlete, such as `{ '4': 0 }`. */
  readonly tags: Readonly<Record<string, number | string>>;
  /** The radio of each anchor, such as `{ north: 0 }`. Default: the anchors' own ids, such as `A0`. */
  readonly anchors?: Readonly<Record<string, number | string>>;
  /** Also gives the IMU of a tag on the port, as the `frame` sensor. Default false. */
  readonly imu?: boolean;
}

type ProtocolOptions = Omit<LinkTrackSerialOptions, 'path'>;

/** Our ids by the radios'. */
interface Owners {
  readonly tags: ReadonlyMap<number, string>;
  readonly anchors: ReadonlyMap<number, string>;
}

const DEVICE = {
  id: 'linktrack',
  name: 'The LinkTrack',
  hint: 'Check the baud rate, that the tags are on, and that its protocol is Anchor_Frame0, Tag_Frame0 or Node_Frame1 to 3.',
};
const CLOCK = { wrap: U32_MILLISECONDS };
const HIGHEST_ID = 254;

function byNode(
  option: 'tags' | 'anchors',
  table: readonly [string, number | string][],
): Map<number, string> {
  const owners = new Map<number, string>();
  for (const [owner, given] of table) {
    const id = Number((option === 'tags' ? /^T?(\d+)$/i : /^A?(\d+)$/i).exec(String(given))?.[1]);
    if (!(id <= HIGHEST_ID)) {
      const example = `${option}: { ${quote(owner)}: 0 }`;
      throw new InputError(
        `Which LinkTrack is ${quote(owner)}? Give its id, from 0 to ${HIGHEST_ID}, as in ${example}.`,
      );
    }
    const other = owners.get(id);
    if (other !== undefined)
      throw new InputError(`${option}: ${quote(other)} and ${quote(owner)} both have the id ${id}.`);
    owners.set(id, owner);
  }
  return owners;
}

function ownersOf({ setup, ...options }: ProtocolOptions): Owners {
  const tags = byNode('tags', tagEntries(setup, options.tags));
  const table = Object.entries(
    options.anchors ?? Object.fromEntries(setup.anchors.map(({ id }) => [id, id])),
  );
  for (const [id] of table) findById('anchor', id, setup.anchors);
  const anchors = byNode('anchors', table);
  // The radios count from 0. Names that count from 1 would put each range on the wrong anchor.
  if (options.anchors || anchors.has(0)) return { tags, anchors };
  throw new InputError(
    'LinkTrack anchors count from A0, and the setup has no such anchor. Say which is which, as in anchors: { A1: 0, A2: 1 }.',
  );
}

function take({ localTime: time, ranges, positions, imu }: LinkTrackFrame, owners: Owners, feed: Feed): void {
  const { report } = feed;

  function athleteOf(tag: number): string | undefined {
    const athlete = owners.tags.get(tag);
    if (athlete === undefined)
      report.dropSent('unknown-tag', `data of tag ${tag}, which is not among the tags`);
    return athlete;
  }

  for (const { tag, anchor: radio, range } of ranges) {
    const [athlete, anchor] = [athleteOf(tag), owners.anchors.get(radio)];
    if (anchor === undefined)
      report.dropSent('unknown-anchor', `a range to anchor ${radio}, which is not among the anchors`);
    else if (athlete !== undefined) feed.stamped({ kind: 'range', time, athlete, anchor, range }, CLOCK);
  }
  for (const { tag, position } of positions) {
    const athlete = athleteOf(tag);
    if (athlete === undefined) continue;
    if (isFailedFix(position))
      report.dropSent('no-fix', `an update without a position for athlete ${athlete}`, { athlete });
    else feed.stamped({ kind: 'position', time, athlete, x: position.x, y: position.y }, CLOCK);
  }
  const athlete = imu && athleteOf(imu.tag);
  if (!imu || athlete === undefined) return;
  const reading = { time, gyro: scaled(imu.gyro, toDegrees(1)), acceleration: imu.acceleration };
  feed.stamped(inertialSample({ athlete, sensor: 'frame' }, reading), CLOCK);
}

/** Nooploop's NLink frames. */
export function linkTrackProtocol(options: ProtocolOptions): Protocol<Sample> {
  const owners = ownersOf(options);
  const wantsImu = requireSwitch('imu', options.imu);
  return sampleProtocol(options, DEVICE, (feed) => () => {
    const parser = new LinkTrackParser((bytes) => feed.report.junk(hex(bytes)));
    return {
      receive(bytes) {
        for (const frame of parser.push(bytes)) {
          if (wantsImu && !frame.imu) {
            const message = `${feed.report.name} sends no IMU. Only a tag on the port does, in Tag_Frame0 or Node_Frame2.`;
            feed.report.warn({ code: 'no-imu', message });
          }
          // Fixes are made from the ranges, so they serve only where a frame has no place for those.
          const positions = frame.positionsOnly ? frame.positions : [];
          take({ ...frame, positions, imu: wantsImu ? frame.imu : undefined }, owners, feed);
        }
      },
    };
  });
}

/**
 * Ranges from a Nooploop LinkTrack on a serial port. A console or an anchor gives those of a whole team, and a tag
 * gives its own. Nothing is written to the device.
 *
 * @example
 * linkTrackSerial({ setup, path: '/dev/ttyUSB0', tags: { '4': 0, '7': 1 }, anchors: { A1: 0, A2: 1, A3: 2, A4: 3 } });
 */
export function linkTrackSerial(options: LinkTrackSerialOptions): Observable<Sample> {
  const { path, baudRate = 921_600 } = options;
  return liveSource(options, serialTransport({ path, baudRate }), linkTrackProtocol(options));
}
