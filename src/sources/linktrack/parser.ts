import {
  FRAME_START,
  HEADER_BYTES,
  frameLength,
  parseLinkTrackFrame,
  type LinkTrackFrame,
} from './parse-frame.js';

/** Finds a LinkTrack's frames in a stream of bytes, however it is cut up. It holds less than one frame. */
export class LinkTrackParser {
  readonly #onJunk: (bytes: Uint8Array) => void;
  #rest: Buffer = Buffer.alloc(0);

  /** `onJunk` is called with each run of bytes that belongs to no frame. */
  constructor(onJunk: (bytes: Uint8Array) => void = () => undefined) {
    this.#onJunk = onJunk;
  }

  /** The frames that these bytes complete. */
  push(bytes: Uint8Array): LinkTrackFrame[] {
    return this.#scan(Buffer.concat([this.#rest, bytes]), 'more');
  }

  /** Ends the stream, and returns the frames that were waiting behind a cut one. */
  end(): LinkTrackFrame[] {
    return this.#scan(this.#rest, 'ended');
  }

  #scan(bytes: Buffer, stream: 'more' | 'ended'): LinkTrackFrame[] {
    const frames: LinkTrackFrame[] = [];
    let used = 0;
    const skipTo = (end: number): void => {
      if (end > used) this.#onJunk(bytes.subarray(used, end));
    };
    let at = bytes.indexOf(FRAME_START);
    for (; at >= 0; at = bytes.indexOf(FRAME_START, Math.max(at + 1, used))) {
      const length = bytes.length - at < HEADER_BYTES ? Infinity : frameLength(bytes.subarray(at));
      if (length === undefined) continue;
      const whole = at + length <= bytes.length;
      if (!whole && stream === 'more') break;
      const frame = whole ? parseLinkTrackFrame(bytes.subarray(at, at + length)) : undefined;
      if (!frame) continue;
      skipTo(at);
      used = at + length;
      if (frame !== 'other') frames.push(frame);
    }
    const kept = at < 0 ? bytes.length : at;
    skipTo(kept);
    this.#rest = Buffer.from(bytes.subarray(kept));
    return frames;
  }
}
