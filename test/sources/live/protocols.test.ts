/** What every parser of bytes must stand, tried on whole protocols: from the bytes to the samples. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from 'wheeltrack';
import { Random } from '../../../src/math/random.js';
import { PROTOCOLS } from '../../../src/sources/capture-source.js';
import { LinkTrackParser } from '../../../src/sources/linktrack/parser.js';
import { Decoder } from '../../../src/sources/live/decoder.js';
import { Reporter } from '../../../src/sources/live/reporter.js';
import { dotPayload, movesensePackets } from '../../support/devices/bluetooth-sensors.js';
import { listenerLines, tagLines } from '../../support/devices/dwm1001.js';
import * as linktrack from '../../support/devices/linktrack.js';
import { movesenseNotification, pozyxUpdate, ximu3Message } from '../../support/devices/messages.js';
import { RADIOS, SETUP } from '../../support/devices/watch.js';

const RUNS = { seed: 14, numRuns: 40 };
const PLACE = { athlete: '4', sensor: 'frame' };
const TAGS = { tags: { '4': 0x5a6b } };
const NLINK = { tags: { '4': 0 }, anchors: { A1: 0 } };
const json = (value) => JSON.stringify(value);
const reading = (i) => [0, 0, 0, i, 0, 9.8];

function storedRange(i) {
  const bytes = Buffer.alloc(10);
  bytes.writeUInt32LE(20 * i);
  bytes.writeUInt32LE(1000 * i, 4);
  return `D,01${bytes.toString('hex')}\r\n`;
}

/**
 * For each: the protocol, its options, and the message whose value is i. A `stream` may be cut anywhere, and its
 * junk ends with `rest`. The others come in packets.
 */
const CASES = {
  'bridge lines': { id: 'bridge', stream: true, rest: '\n', make: (i) => `R,${20 * i},4,A1,${i}\r\n` },
  'DWM1001 lec': {
    id: 'dwm1001-tag',
    options: { athlete: '4', anchors: RADIOS },
    stream: true,
    rest: '\n',
    make: (i) => tagLines({ '6A01': i }).lec,
  },
  'DWM1001 listener': {
    id: 'dwm1001-listener',
    options: TAGS,
    stream: true,
    rest: '\n',
    make: (i) => listenerLines({ '5A6B': [i, 3] }).les,
  },
  'Pozyx replies': {
    id: 'pozyx',
    options: { tags: { '4': 'local' }, anchors: RADIOS },
    stream: true,
    rest: '\n',
    ask: 'F,c7,016a,11\r',
    make: storedRange,
  },
  'x-IMU3': {
    id: 'ximu3',
    options: { ...PLACE, axis: 'x' },
    stream: true,
    rest: '\n',
    make: (i) => ximu3Message(i % 2 ? 'ascii' : 'binary', 0xdb0a + 20_000 * i, [(i * 180) / Math.PI, 0, 0]),
  },
  'LinkTrack Anchor_Frame0': {
    id: 'linktrack',
    options: NLINK,
    stream: true,
    make: (i) => linktrack.anchorFrame0({ ms: 20 * i, tags: [{ id: 0, ranges: [i] }] }),
  },
  'LinkTrack Node_Frame1': {
    id: 'linktrack',
    options: NLINK,
    stream: true,
    make: (i) => linktrack.nodeFrame1({ ms: 20 * i, tags: [{ id: 0, position: [i, 1, 1] }] }),
  },
  ...Object.fromEntries(
    ['tagFrame0', 'nodeFrame2', 'nodeFrame3'].map((name) => [
      `LinkTrack ${name}`,
      {
        id: 'linktrack',
        options: NLINK,
        stream: true,
        make: (i) => linktrack[name]({ ms: 20 * i, id: 0, ranges: [i] }),
      },
    ]),
  ),
  'Movesense notifications': {
    id: 'movesense-gatt',
    options: PLACE,
    make: (i) => movesensePackets(0x57, 80 * i, Array(8).fill(reading(i))),
  },
  'Movella DOT': { id: 'movella-dot', options: PLACE, make: (i) => dotPayload(20_000 * i, reading(i)) },
  'Movesense JSON': {
    id: 'movesense-json',
    options: { gyros: { 2001: { ...PLACE, axis: 'z' } } },
    make: (i) => json(movesenseNotification('2001', 20 * i, [(i * 180) / Math.PI])),
  },
  'Pozyx gateway': {
    id: 'pozyx-gateway',
    options: TAGS,
    make: (i) => json([pozyxUpdate(0x5a6b, i, { x: 1000 * i, y: 1 })]),
  },
  'DWM1001 gateway': {
    id: 'dwm1001-gateway',
    options: TAGS,
    make: (i) => json({ position: { x: i, y: 1 }, superFrameNumber: i }),
  },
  samples: { id: 'samples', make: (i) => json({ time_s: i, athlete: '4', anchor: 'A1', range_m: i }) },
  poses: {
    id: 'poses',
    make: (i) => json({ time_s: i, athlete: '4', x_m: i, y_m: 1, status: 'ranges', stage: 'live' }),
  },
};

const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

function connect({ id, options, ask, make }) {
  const [values, diagnostics] = [[], new Diagnostics()];
  const report = new Reporter({ name: id }, diagnostics);
  const decoder = new Decoder(PROTOCOLS.get(id)({ setup: SETUP, ...options }), {
    report,
    emit: (value) => values.push(value),
  });
  const receive = (bytes) =>
    decoder.take({ event: 'in', time: 0, bytes, channel: 'dwm/node/5a6b/uplink/location', joined: false });
  return {
    values,
    diagnostics,
    receive,
    packets: (i) => [make(i)].flat().map((packet) => Buffer.from(packet)),
    ask: () => ask && decoder.take({ event: 'out', time: 0, bytes: Buffer.from(ask) }),
    /** The different values of the messages that were read. */
    read() {
      decoder.flush();
      return [
        ...new Set(
          values.map(({ range, x, ax, rate }) => Math.round(1000 * (range ?? x ?? ax ?? rate)) / 1000),
        ),
      ];
    },
  };
}

/** Sends messages. A stream goes in pieces of these sizes, which pay no heed to where a message ends. */
function send(link, { stream, ask }, numbers, sizes = [Infinity]) {
  for (const group of stream && !ask ? [numbers] : numbers.map((i) => [i])) {
    link.ask();
    const packets = group.flatMap(link.packets);
    if (!stream) packets.forEach(link.receive);
    const bytes = stream ? Buffer.concat(packets) : [];
    for (let [at, i] = [0, 0]; at < bytes.length; i++)
      link.receive(bytes.subarray(at, (at += sizes[i % sizes.length])));
  }
}

const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });
/** Enough to get past the longest frame that junk can seem to start. */
const following = (link, { id }) =>
  upTo(id === 'linktrack' ? 7 + Math.ceil(4096 / link.packets(1)[0].length) : 9, 6);

it('has a case for every protocol', () => {
  expect(new Set(Object.values(CASES).map(({ id }) => id))).toEqual(new Set(PROTOCOLS.keys()));
});

describe.each(Object.entries(CASES))('%s', (_, kind) => {
  if (kind.stream)
    it('gives the same values however its bytes are cut up', () => {
      const property = fc.property(sizes, (pieces) => {
        const link = connect(kind);
        send(link, kind, upTo(8), pieces);
        expect([link.read(), link.diagnostics.summary().diagnostics]).toEqual([upTo(8), []]);
      });
      fc.assert(property, { ...RUNS, examples: [[[1]]] });
    });

  it('reads every message after junk, a cut message or a damaged one, and gives only finite numbers', () => {
    const [sample] = connect(kind).packets(5);
    const place = fc.nat(sample.length - 1);
    const mishap = fc.oneof(
      fc.uint8Array({ maxLength: 200 }),
      fc
        .tuple(place, fc.uint8Array({ maxLength: 200 }))
        .map(([end, junk]) => Buffer.concat([sample.subarray(0, end), junk])),
      place.map((end) => sample.subarray(0, end)),
      place.map((start) => sample.subarray(start)),
      fc.tuple(place, fc.nat(255)).map(([at, byte]) => Buffer.from(sample).fill(byte, at, at + 1)),
    );
    const property = fc.property(mishap, sizes, (bytes, pieces) => {
      const link = connect(kind);
      const after = following(link, kind);
      send(link, kind, upTo(4), pieces);
      link.ask();
      link.receive(Buffer.concat([bytes, Buffer.from(kind.rest ?? '')]));
      send(link, kind, after, pieces);
      expect(link.read()).toEqual(expect.arrayContaining([...upTo(4), ...after]));
      expect(
        link.values
          .flatMap(Object.values)
          .filter((value) => typeof value === 'number' && !Number.isFinite(value)),
      ).toEqual([]);
    });
    fc.assert(property, RUNS);
  });

  it('makes nothing of a flood of noise, counts it in bounded memory, and then reads on', () => {
    const [link, random] = [connect(kind), new Random(14)];
    // Lengths that a packet could have are left out: without a checksum, such noise is data.
    for (let i = 0; i < 100; i++)
      link.receive(Uint8Array.from({ length: 501 }, () => random.uniform(0, 256)));
    for (let i = 0; i < 100; i++) link.receive(Buffer.alloc(501, 0x55));
    link.receive(Buffer.from(kind.rest ?? ''));
    send(link, kind, following(link, kind));
    expect(link.read()).toEqual(following(link, kind));
    expect(
      link.diagnostics
        .summary()
        .diagnostics.map(({ code }) => code)
        .sort(),
    ).toEqual(kind.rest ? ['junk', 'too-long'] : ['junk']);
  });
});

it('a LinkTrack parser holds less than one frame, whatever the lengths in its input say', () => {
  const header = fc
    .tuple(fc.nat(9), fc.nat(0xffff))
    .map(([type, length]) => [0x55, type, length & 0xff, length >> 8]);
  const property = fc.property(fc.array(header, { minLength: 1 }), (headers) => {
    let held = 0;
    const parser = new LinkTrackParser((junk) => (held -= junk.length));
    for (const start of headers) {
      held += 2000;
      parser.push(Buffer.alloc(2000, 0x55).fill(Buffer.from(start), 0, 4));
      expect(held).toBeLessThan(4096);
    }
  });
  fc.assert(property, RUNS);
});
