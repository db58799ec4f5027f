import type { Observable } from 'rxjs';
import type { Sample } from '../../model/samples.js';
import { U32_MILLISECONDS, sampleProtocol } from '../live/feed.js';
import { lineSession } from '../live/frame-splitter.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import type { LiveOptions } from '../live/options.js';
import { serialTransport, type SerialOptions } from '../live/serial.js';
import { parseBridgeLine } from './parse-line.js';

/** Arduino's `millis()` has 32 bits. */
const CLOCK = { wrap: U32_MILLISECONDS };

const DEVICE = {
  id: 'bridge',
  name: 'The bridge',
  hint: 'Check the baud rate, and that it prints lines such as R,120000,4,A1,7.35.',
};

/** One sample to a line. */
export function bridgeProtocol(options: LiveOptions): Protocol<Sample> {
  return sampleProtocol(
    options,
    DEVICE,
    (feed) => () =>
      lineSession('text', feed.report, (lines) => {
        for (const line of lines) {
          const sent = parseBridgeLine(line);
          if (sent === 'comment') continue;
          if (!sent) feed.report.junk(line);
          else if (sent.stamped) feed.stamped(sent.sample, CLOCK);
          else feed.unstamped(sent.sample);
        }
      }),
  );
}

/**
 * Samples and sync pulses from a home-made bridge that prints one to a line, such as `R,120000,4,A1,7.35`:
 * a letter, milliseconds, and the columns of a recording's table. Nothing is written to the device.
 *
 * @example
 * bridgeSerial({ setup, path: '/dev/ttyUSB0' });
 */
export function bridgeSerial(options: SerialOptions): Observable<Sample> {
  return liveSource(options, serialTransport(options), bridgeProtocol(options));
}
