import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseBridgeLine } from '../../../src/sources/bridge/parse-line.js';
import { parseDwm1001Line } from '../../../src/sources/dwm1001/parse-line.js';
import { parseDwm1001Location } from '../../../src/sources/dwm1001/parse-location.js';
import { FrameSplitter } from '../../../src/sources/live/frame-splitter.js';
import { parseJson } from '../../../src/sources/live/json.js';
import { parseMovesenseNotification } from '../../../src/sources/movesense/parse-notification.js';
import { parsePozyxMessage } from '../../../src/sources/pozyx/parse-mqtt.js';
import { parsePozyxReply } from '../../../src/sources/pozyx/registers.js';
import { parseSampleMessage } from '../../../src/sources/samples/parse-message.js';
import { parseXimu3Message } from '../../../src/sources/ximu3/parse-message.js';
import { listenerLines, tagLines } from '../../support/devices/dwm1001.js';
import {
  byteByByte,
  movesenseNotification,
  pozyxUpdate,
  withJunk,
  ximu3Message,
} from '../../support/devices/messages.js';

const fifty = (make) => Array.from({ length: 50 }, (_, i) => make(i));

/** For each byte stream: its framing, fifty messages, and how to get the number of each back. */
const STREAMS = {
  'Pozyx replies': [
    'text',
    fifty((i) => `D,01c0d401${i.toString(16).padStart(2, '0')}\r\n`),
    (line) => parsePozyxReply(line)?.[4],
  ],
  'DWM1001 lec': [
    'text',
    fifty((i) => tagLines({ '1A2B': 5.42, '1C3D': i }).lec),
    (line) => parseDwm1001Line(line)?.ranges?.[1].range,
  ],
  'DWM1001 les': [
    'text',
    fifty((i) => tagLines({ '1A2B': 5.42, '1C3D': i }).les),
    (line) => parseDwm1001Line(line)?.ranges?.[1].range,
  ],
  'DWM1001 listener': [
    'text',
    fifty((i) => listenerLines({ '5A6B': [i, 3] })[i % 2 ? 'lec' : 'les']),
    (line) => parseDwm1001Line(line)?.position?.x,
  ],
  'x-IMU3 ASCII and binary': [
    'binary',
    // Their stamps hold the line feed, the escape byte and the carriage return.
    fifty((i) => ximu3Message(i % 2 ? 'ascii' : 'binary', 0x0d_db_0a + i, [0.5, i, -1])),
    (frame) => parseXimu3Message(frame)?.gyro?.y,
  ],
  'bridge lines': [
    'text',
    fifty((i) => `R,120000,4,A1,${i}\r\n`),
    (line) => parseBridgeLine(line)?.sample?.range,
  ],
};

describe.each(Object.entries(STREAMS))('%s', (_, [framing, messages, numberOf]) => {
  const read = (bytes) =>
    byteByByte(new FrameSplitter(framing, () => undefined), bytes)
      .map(numberOf)
      .filter((number) => number !== undefined);

  it('are read a byte at a time', () => {
    expect(read(Buffer.concat(messages.map((message) => Buffer.from(message))))).toEqual(fifty((i) => i));
  });

  it('are all read from between seeded junk, and nothing else is', () => {
    for (let seed = 0; seed < 10; seed++) expect(read(withJunk(messages, seed))).toEqual(fifty((i) => i));
  });
});

const MESSAGES = {
  'a Pozyx update': [
    [pozyxUpdate(28177, 1.7e9, { x: 14000, y: 7500 })],
    (json) => parsePozyxMessage(json)[0],
  ],
  'a DWM1001 location': [
    { position: { x: 4, y: 3, z: 0.4, quality: 82 }, superFrameNumber: 311 },
    (json) => parseDwm1001Location(json, 'dwm/node/5a6b/uplink/location'),
  ],
  'a Movesense notification': [movesenseNotification('2001', 52000, [350, 352]), parseMovesenseNotification],
  'a sample': [{ time_s: 1.5, athlete: '4', anchor: 'A1', range_m: 7.35 }, parseSampleMessage],
};

/** A copy in which each leaf may be replaced by any JSON. */
const spoilt = (value) =>
  typeof value === 'object'
    ? Array.isArray(value)
      ? fc.tuple(...value.map(spoilt))
      : fc.record(Object.fromEntries(Object.entries(value).map(([key, field]) => [key, spoilt(field)])))
    : fc.oneof({ weight: 4, arbitrary: fc.constant(value) }, fc.jsonValue({ maxDepth: 1 }));

const numbersIn = (value) =>
  typeof value === 'object' ? Object.values(value ?? {}).flatMap(numbersIn) : [value];

describe.each(Object.entries(MESSAGES))('%s', (_, [message, parse]) => {
  it('is read only once its last byte is there', () => {
    const text = JSON.stringify(message);
    for (let end = 0; end < text.length; end++) expect(parse(parseJson(text.slice(0, end)))).toBeUndefined();
    expect(parse(parseJson(text))).toBeDefined();
  });

  it('gives finite numbers or nothing, whatever its fields hold', () => {
    const property = fc.property(fc.oneof(spoilt(message), fc.jsonValue()), (json) =>
      numbersIn(parse(json)).every((value) => typeof value !== 'number' || Number.isFinite(value)),
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
