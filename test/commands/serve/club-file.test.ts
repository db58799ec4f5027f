import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openClub, parseClub } from '../../../src/commands/serve/club-file.js';
import { configText } from '../../../src/commands/serve/config-text.js';
import { callOf } from '../../../src/commands/serve/device-calls.js';
import { withSensorOn, withoutAnchor, withoutAthlete } from '../../../src/format/club-edits.js';
import { EMPTY_CLUB } from '../../../src/format/club.js';
import { loadConfig } from '../../../src/pipelines/load-config.js';
import { ROOT } from '../../support/cli.js';
import { tempFolder } from '../../support/files.js';

const TEXT = readFileSync(join(ROOT, 'test/fixtures/club-v1/club.json'), 'utf8');
const STORED = JSON.parse(TEXT);
const parsed = (club) => parseClub(JSON.stringify(club), 'club.json');

describe('club.json', () => {
  it('of version 1 opens whole, and each of its devices gives a source', () => {
    const open = parseClub(TEXT, 'club.json');
    expect(open.club).toEqual(STORED);
    expect(open.setup.athletes[0]).toMatchObject({ topSpeed: 3.6, mass: 85 });
    // Nothing is opened before a subscription.
    for (const device of open.club.devices)
      expect(callOf(device, open).open().subscribe).toBeTypeOf('function');
  });

  it.each([
    [{ version: 2 }, 'Update wheeltrack'],
    [{ athletes: [{ id: '4' }, { id: '4' }] }, 'Two athletes'],
    [{ resting: '5' }, 'resting must be a list'],
    [{ devices: {} }, 'devices must be a list'],
    [{ devices: [{ id: 'd1' }] }, 'devices[0] must have'],
    [{ devices: [{ id: 'd1', source: 'x', gyros: { a: null } }] }, 'devices[0] must have'],
    [{ devices: [STORED.devices[0], STORED.devices[0]] }, 'Two devices'],
  ])('with %j is refused', (change, words) => expect(() => parsed({ ...STORED, ...change })).toThrow(words));

  it('is not made in a file or a recording, and a broken one is left as it is', async () => {
    const folder = tempFolder({
      file: '',
      'one/recording.json': '{}',
      'broken/club.json': '{ "version": 1,, }',
    });
    await expect(openClub(join(folder, 'file'), EMPTY_CLUB)).rejects.toThrow('This is a file');
    await expect(openClub(join(folder, 'one'), EMPTY_CLUB)).rejects.toThrow('This is one recording');
    await expect(openClub(join(folder, 'broken'), EMPTY_CLUB)).rejects.toThrow('club.json:1');
    expect(readFileSync(join(folder, 'broken/club.json'), 'utf8')).toBe('{ "version": 1,, }');
  });
});

describe('an edit of a club', () => {
  it('leaves no mention of a removed athlete or anchor', () => {
    expect(JSON.stringify(parsed(withoutAthlete(STORED, '4')).club)).not.toContain('"4"');
    expect(withoutAnchor(STORED, 'A1').devices[0].anchors).toEqual({ A2: '6A02', A3: '6A03' });
  });

  it('frees the sensor that sat on a seat, and drops its correction', () => {
    const seat = { athlete: '4', sensor: 'left' };
    const { devices, corrections } = withSensorOn(STORED, seat, { device: 'd4', serial: '200000000002' });
    expect([devices[1].athlete, devices[3].gyros['200000000002'], corrections]).toEqual([
      undefined,
      seat,
      [],
    ]);
  });

  it('reconnects a device for a new port, but not for a new name or chair', () => {
    const keyOf = (club) => callOf(club.devices[1], parsed(club)).key;
    const [first, ...rest] = STORED.athletes;
    const athletes = [{ ...first, name: 'New', chair: { ...first.chair, wheelRadius: 0.33 } }, ...rest];
    expect(keyOf({ ...STORED, athletes })).toBe(keyOf(STORED));
    expect(
      keyOf({ ...STORED, devices: STORED.devices.with(1, { ...STORED.devices[1], path: 'COM4' }) }),
    ).not.toBe(keyOf(STORED));
  });
});

it("saves a set-up as a config file that loads, with users' text as text", async () => {
  const name = '`${process.exit(9)}`"\n*/ \u2028';
  const devices = [...STORED.devices, { id: 'd9', source: 'process.exit' }];
  const text = configText(parsed({ ...STORED, name, devices }));
  expect(text.match(/^ {2}\w+(?=\()/gm).map((call) => call.trim())).toEqual([
    'pozyxSerial',
    'ximu3Serial',
    'movesenseMqtt',
    'simulateMatch',
  ]);
  expect(text).toContain("2 of the club's devices");
  const definition = await loadConfig(join(tempFolder({ 'club.config.ts': text }), 'club.config.ts'));
  expect((await definition()).sinks).toHaveLength(1);
});
