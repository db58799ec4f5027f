import fs, { readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { merge } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  bridgeSerial,
  captureSource,
  collect,
  dwm1001Serial,
  movesenseWebSocket,
  samplesWebSocket,
} from 'wheeltrack';
import { ROOT, runCli } from '../support/cli.js';
import { Dwm1001Emulator, tagLines } from '../support/devices/dwm1001.js';
import { movesenseNotification } from '../support/devices/messages.js';
import { cable, untilReading } from '../support/devices/pty.js';
import { addressOf, sender } from '../support/devices/sender.js';
import {
  RADIOS,
  SETUP,
  capturePath,
  every,
  expectSamePlayback,
  sixAxes,
  until,
  watch,
} from '../support/devices/watch.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';

const FIXTURE = join(ROOT, 'test/fixtures/capture-v1.jsonl');
const STORED = readFileSync(FIXTURE, 'utf8');
const SAMPLES = [
  { kind: 'range', time: 1_700_000_001.251, athlete: '4', anchor: 'A1', range: 7.35 },
  { time: 1_700_000_001.255, athlete: '4', sensor: 'frame', ...sixAxes([0, 0, 90, 0, 0, 9.80665]) },
  { kind: 'range', time: 1_700_000_100.5, athlete: '4', anchor: 'A0', range: 7.35 },
  { kind: 'position', time: 1_700_000_200.5, athlete: '4', x: 4, y: 3 },
];

const fileOf = (text) => join(tempFolder({ 'raw.jsonl': text }), 'raw.jsonl');
const range = (range_m) => ({ athlete: '4', anchor: 'A1', range_m });

describe('captureSource', () => {
  it('reads a stored file of version 1, also with Windows line ends', async () => {
    for (const path of [FIXTURE, fileOf(`\uFEFF${STORED.replaceAll('}\n', '}\r\n')}`)]) {
      expect(await collect(captureSource({ path }))).toEqual(SAMPLES);
    }
  });

  it('plays in the example', async () => {
    const { code, stdout } = await runCli(['run', join(ROOT, 'examples/playback.config.ts')], {
      cwd: tempFolder({ 'fault.jsonl': STORED }),
    });
    expect([code, stdout.trim().split('\n').map(JSON.parse)]).toEqual([0, SAMPLES]);
  });

  it('counts a damaged line by its number, and reads the rest', async () => {
    const run = watch(captureSource({ path: fileOf(STORED.replace('"hex":"55', '"hex":"5z')) }));
    await run.ended;
    expect(run.values).toEqual(SAMPLES.toSpliced(2, 1));
    expect(run.report('damaged-line').message).toContain('raw.jsonl:18');
  });

  it.each([
    ['another file', 'time_s,athlete\n', 'It is not a capture'],
    ['an empty file', '', 'It is not a capture'],
    ['a cut header', STORED.slice(0, 80), ':1: The header is damaged'],
    ['a newer version', STORED.replace('"version":1', '"version":2'), 'Update wheeltrack'],
    [
      'an unknown protocol',
      STORED.replace('"linktrack"', '"toString"'),
      ':16: This capture has a version or a protocol',
    ],
    ['bad options', STORED.replace('{"4":"local"}', '{"5":"local"}'), ':1: The setup has no athlete "5"'],
    ['poses', STORED.replace('"pozyx"', '"poses"'), "Give of: 'poses'"],
  ])('refuses %s', async (_, text, message) => {
    await expect(collect(captureSource({ path: fileOf(text) }))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  it('refuses a missing file', async () => {
    await expect(collect(captureSource({ path: capturePath() }))).rejects.toThrow('There is no such file');
  });
});

describe('the option capture', () => {
  it('keeps the token and the names of athletes out of the file', async () => {
    const capture = capturePath();
    const setup = { ...SETUP, athletes: [{ id: '4', name: 'Secret Name' }] };
    const run = watch(samplesWebSocket({ setup, port: 0, token: 'open sesame', capture }));
    const url = await addressOf(run);
    (await sender(url)).sendJson({ ...range(5), via: url, token: 'open sesame' });
    await until(() => run.values.length);
    await expectSamePlayback(run, capture);
    expect(readFileSync(capture, 'utf8')).not.toMatch(/sesame|Secret/);
  });

  it('adds each run to the file, also after one that was killed in the middle of a line', async () => {
    const capture = fileOf(`${STORED}{"time_s":17`);
    const gyros = { 2001: { athlete: '4', sensor: 'left' } };
    const run = watch(movesenseWebSocket({ setup: SETUP, port: 0, gyros, capture }));
    const phone = await sender(await addressOf(run));
    phone.sendJson(movesenseNotification('2001', 1000, [90]));
    phone.sendJson(movesenseNotification('2001', 1020, [90], { x: 1, y: 2, z: 3 }));
    await until(() => run.values.length);
    await run.stop();
    expect([run.values, run.count('no-imu')]).toMatchObject([[sixAxes([1.4, -0.7, 90, 1, 2, 3])], 1]);
    expect(await collect(captureSource({ path: capture }))).toEqual([...SAMPLES, ...run.values]);
  });

  it('ends with a warning when the disk is full, and the source goes on', async () => {
    const run = watch(samplesWebSocket({ setup: SETUP, port: 0, capture: capturePath() }));
    const program = await sender(await addressOf(run));
    const append = vi.spyOn(fs, 'appendFileSync').mockImplementationOnce(() => {
      throw new Error('no space left on device');
    });
    syncBuiltinESMExports();
    onTestFinished(() => {
      append.mockRestore();
      syncBuiltinESMExports();
    });
    for (const metres of [1, 2]) await Promise.all([run.more(1), program.sendJson(range(metres))]);
    expect(run.report('capture-failed').message).toContain('no space left on device');
    expect(run.count('capture-failed')).toBe(1);
  });

  it("refuses another kind of file, a folder, and another source's file", async () => {
    const source = (capture) => samplesWebSocket({ setup: SETUP, port: 0, capture });
    const path = capturePath();
    await expect(collect(merge(source(path), source(path)))).rejects.toThrow('Two sources capture');
    writeFileSync(path, 'notes');
    await expect(collect(source(path))).rejects.toThrow('it holds something else');
    expect(readFileSync(path, 'utf8')).toBe('notes');
    await expect(collect(source(tempFolder()))).rejects.toThrow('Cannot capture to this file');
  });
});

describeWith(['socat'], 'a capture of a serial port', () => {
  it('gives the same times on the real clock, through unplugging', async () => {
    const [wire, capture] = [await cable().plug(), capturePath()];
    const run = watch(bridgeSerial({ setup: SETUP, path: wire.path, capture, latency: 0.02 }));
    await untilReading(wire, run);
    every(1, () => wire.send(`I,${performance.now()},4,left,1,2,90,0,0,9.8\nR,,4,A1,5\n`));
    await run.more(100);
    await wire.unplug();
    await until(() => run.trouble('disconnected'));
    await wire.plug();
    await run.more(100);
    await expectSamePlayback(run, capture);
    expect(run.values[0]).toMatchObject({ sensor: 'left', ...sixAxes([1, 2, 90, 0, 0, 9.8]) });
  });

  it('holds what was sent to the device', async () => {
    const [wire, capture] = [await cable().plug(), capturePath()];
    new Dwm1001Emulator(wire, { shell: true, lines: tagLines({ '6A01': 5.42 }) });
    const run = watch(
      dwm1001Serial({ setup: SETUP, path: wire.path, athlete: '4', anchors: RADIOS, capture }),
    );
    await run.more(2);
    await expectSamePlayback(run, capture);
    expect(readFileSync(capture, 'utf8')).toContain('"event":"out","text":"lec\\r"');
  });
});
