import type { Log } from '../../logs/log.js';
import { unwrapper } from '../../logs/stamps.js';
import { TextFile } from '../../table/text-file.js';
import type { LinkTrackFrame } from '../parse-frame.js';
import { LinkTrackParser } from '../parser.js';

const PIECE_BYTES = 16 * 1024;
/** Seconds after which the radio's 32-bit count of milliseconds starts again. */
const WRAP = 2 ** 32 / 1000;

/** The frames in what a LinkTrack sent to its port, saved as it came or as pairs of hex digits between spaces. */
function* framesOf(
  path: string,
  onJunk?: (bytes: Uint8Array) => void,
  limit = Infinity,
): Generator<LinkTrackFrame> {
  const [file, parser] = [new TextFile(path), new LinkTrackParser(onJunk)];
  const piece = (start: number): Buffer => file.bytes(start, Math.min(file.size, start + PIECE_BYTES));
  const isHex = /\b55( [\da-f]{2}){12}/i.test(piece(0).toString('latin1'));
  let rest = '';
  for (let start = 0; start < Math.min(file.size, limit); start += PIECE_BYTES) {
    const words = isHex ? `${rest}${piece(start).toString('latin1')}`.split(/\s+/) : [];
    if (start + PIECE_BYTES < file.size) rest = words.pop()?.slice(-3) ?? '';
    yield* parser.push(
      isHex ? Buffer.from(words.filter((word) => /^[\da-f]{2}$/i.test(word)).join(''), 'hex') : piece(start),
    );
  }
  yield* parser.end();
}

/** Whether most of a file's start is a LinkTrack's frames. */
export function isLinkTrackLog(path: string): boolean {
  let junk = 0;
  const frames = [...framesOf(path, ({ length }) => (junk += length), PIECE_BYTES)];
  return frames.length > 1 && junk < PIECE_BYTES / 2;
}

/** Reads each tag's ranges, or its positions if there are none, and the IMU of a tag on the port. */
export function readLinkTrackLog(log: Log): void {
  const unwrap = unwrapper(WRAP);
  const onJunk = ({ length }: Uint8Array): void =>
    log.drop('junk', 'A byte belongs to no whole frame.', 0, length);
  let hasRanges = false;
  for (const { localTime, ranges, positions, imu } of framesOf(log.path, onJunk)) {
    const time = unwrap(localTime);
    hasRanges ||= ranges.length > 0;
    for (const { tag, anchor, range } of ranges) log.range(time, `T${tag}`, `A${anchor}`, range);
    for (const { tag, position } of hasRanges ? [] : positions) log.position(time, `T${tag}`, position);
    if (imu)
      log.channel('imus', `T${imu.tag}`).add(
        time,
        [imu.gyro, imu.acceleration].flatMap(({ x, y, z }) => [x, y, z]),
      );
  }
  log.checkStamps();
  log.preferRanges();
}
