import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Sample } from '../../model/samples.js';
import { pause } from '../../net/keep-connected.js';
import { sampleProtocol, type Feed } from '../live/feed.js';
import { lineSession } from '../live/frame-splitter.js';
import { inertialSample, sensorNames } from '../live/inertial.js';
import type { Connection, Protocol } from '../live/connection.js';
import { requirePlaces, type LiveOptions, type SensorPlace } from '../live/options.js';
import { demultiplex, parseXimu3Message } from './parse-message.js';

/** What the x-IMU3 sources share. */
export interface Ximu3Options extends LiveOptions, SensorPlace {
  /** Where the sensors behind a multiplexer sit, by channel number. Default: none. */
  readonly channels?: Readonly<Record<number, SensorPlace>>;
}

const HINT = 'Check that it is switched on and that inertial messages are enabled on this interface.';
/** Seconds between pings. */
const PING_INTERVAL = 2;

/** The place of each channel. The sensor on the link itself has none. */
function placesOf({ setup, channels = {}, ...own }: Ximu3Options): Map<number | undefined, SensorPlace> {
  const places = new Map<number | undefined, SensorPlace>([[undefined, own]]);
  for (const [channel, place] of Object.entries(channels)) {
    if (/^\d+$/.test(channel) && Number(channel) <= 0xff) places.set(Number(channel), place);
    else throw new InputError(`channels: ${quote(channel)} is not a channel number from 0 to 255.`);
  }
  requirePlaces('channels', setup, places.values());
  return places;
}

function read(frame: string, places: ReturnType<typeof placesOf>, feed: Feed): void {
  const { channel, text } = demultiplex(frame);
  const [message, place, { report }] = [parseXimu3Message(text), places.get(channel), feed];
  if (!message) report.junk(frame);
  else if (message.kind === 'error') {
    report.warn({ code: 'device-error', message: `${report.name} reports ${quote(message.text)}.` });
  } else if (message.kind === 'inertial') {
    if (place) feed.stamped(inertialSample(place, message), { id: channel?.toString() });
    else
      report.dropSent(
        'unknown-sensor',
        `a reading from channel ${channel ?? ''}, which is not among the channels`,
      );
  }
}

/** Asks for the device's name again and again. Over UDP nothing else shows it who listens. */
async function keepPinging({ write, signal }: Connection): Promise<void> {
  while (!signal.aborted) {
    write('{"ping":null}\r\n');
    await pause(PING_INTERVAL, signal);
  }
}

/** The messages of an x-IMU3, which are the same on every link. */
export function ximu3Protocol(
  options: Ximu3Options,
  manner: 'silent' | 'pinging' = 'silent',
): Protocol<Sample> {
  const places = placesOf(options);
  return sampleProtocol(
    options,
    { id: 'ximu3', hint: HINT, ...sensorNames(options, 'x-IMU3') },
    (feed) => () => ({
      ...lineSession('binary', feed.report, (frames) => frames.forEach((frame) => read(frame, places, feed))),
      ...(manner === 'pinging' && { drive: keepPinging }),
    }),
  );
}
