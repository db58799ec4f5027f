import { describe, expect, it } from 'vitest';
import * as wheeltrack from 'wheeltrack';
import { RADIOS, SETUP } from '../../support/devices/watch.js';

const [path, url] = ['/nowhere/tty', 'mqtt://127.0.0.1:1'];
const mount = { athlete: '4', sensor: 'left', axis: 'z' };
const GOOD = {
  pozyxSerial: { path, anchors: RADIOS, tags: { '4': 0x6e11 } },
  dwm1001Serial: { path, anchors: RADIOS, athlete: '4' },
  dwm1001ListenerSerial: { path, tags: { '4': '5A6B' } },
  ximu3Serial: { path, ...mount },
  bridgeSerial: { path },
  pozyxMqtt: { url, tags: { '4': 10_001_009 } },
  dwm1001Mqtt: { url, tags: { '4': '0x5a6b' } },
  movesenseMqtt: { url, gyros: { '2001': mount } },
  movesenseWebSocket: { port: 0, gyros: { '2001': mount } },
  samplesMqtt: { url },
  samplesWebSocket: { url: 'ws://127.0.0.1:1' },
};

function refusal(make) {
  try {
    make();
  } catch (error) {
    expect(error).toBeInstanceOf(wheeltrack.InputError);
    return error.message;
  }
  return expect.unreachable('The options were accepted.');
}

const make = (name, changes) => () => wheeltrack[name]({ setup: SETUP, ...GOOD[name], ...changes });

describe("a live source's options", () => {
  it.each(Object.keys(GOOD))('%s takes good ones, and refuses them without a setup', (name) => {
    expect(make(name)).not.toThrow();
    expect(refusal(make(name, { setup: undefined }))).toContain('needs the option setup');
  });

  it.each([
    ['ximu3Serial', { athlete: '5' }, 'no athlete "5". Add it, or use one that it has: "4", "7", "9"'],
    ['ximu3Serial', { athlete: 4 }, 'no athlete 4.'],
    ['ximu3Serial', { athlete: '9' }, 'Athlete "9" has a wheel gyro but no chair'],
    ['ximu3Serial', { sensor: 'wheel' }, 'sensor must be one of frame, left, right, not "wheel"'],
    ['ximu3Serial', { axis: 'up' }, 'axis must be one of'],
    ['bridgeSerial', { path: '' }, 'path must be text'],
    ['bridgeSerial', { baudRate: 0 }, 'baudRate must be a whole number'],
    ['bridgeSerial', { latency: NaN }, 'latency must be a number'],
    ['pozyxSerial', { tags: {} }, "tags must give an athlete's tag"],
    ['pozyxSerial', { tags: { '4': 0x16e11 } }, '93713 is not the 16-bit radio id of "4"'],
    ['pozyxSerial', { tags: { '4': 0x6e11, '7': '6E11' } }, '"4" and "7" both have the radio 0x6E11'],
    ['pozyxSerial', { tags: { '4': 'local', '7': 'local' } }, "only one tag can be 'local'"],
    ['pozyxSerial', { tags: { '4': 0x6a01 } }, '0x6A01 is both a tag and an anchor'],
    ['pozyxSerial', { anchors: undefined }, 'Which radio is the anchor "A1"?'],
    ['pozyxSerial', { anchors: { B1: 0x6a01 } }, 'no anchor "B1"'],
    ['pozyxSerial', { timeout: 0 }, 'timeout must be a number above zero'],
    ['pozyxMqtt', { tags: { '4': '6E11F' } }, 'Give a number such as 0x6e11 or 28177'],
    ['dwm1001Serial', { command: 'lep' }, 'command must be one of lec, les'],
    ['movesenseMqtt', { gyros: [mount] }, 'by its serial number'],
    ['movesenseMqtt', { gyros: { a: mount, b: mount } }, 'two sensors are the left gyro of athlete "4"'],
    ['samplesMqtt', { topic: 'a/#/b' }, 'Cannot subscribe to the topic "a/#/b"'],
    ['samplesMqtt', { stamps: 'raw' }, 'stamps must be one of'],
    ['samplesWebSocket', { port: 0 }, 'Give either url'],
    ['samplesWebSocket', { url: undefined }, 'Give either url'],
    ['movesenseWebSocket', { token: '' }, 'token is empty'],
  ])('%s refuses %j', (name, changes, message) => {
    expect(refusal(make(name, changes))).toContain(message);
  });

  it.each([
    '127.0.0.1',
    'http://u:secret@localhost',
    'mqtt://u:secret#@localhost',
    'mqtt://u:1/secret@localhost',
  ])('refuses the broker %s without showing it', (bad) => {
    for (const refused of [make('samplesMqtt', { url: bad }), () => wheeltrack.mqttSink({ url: bad })]) {
      expect(refusal(refused)).toMatch(/^url (?!.*secret)/);
    }
  });
});
