import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toRecordingJson } from '../../../src/model/recording-file.js';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { openRecording } from '../../../src/sources/recording/index.js';
import { tempFolder } from '../../support/files.js';

const stored = JSON.parse(
  readFileSync(new URL('../../fixtures/coached/recording.json', import.meta.url), 'utf8'),
);

/** The setup of a recording whose data start at `start`. */
async function setupOf(json, start = 1000, diagnostics = undefined) {
  const rows = Array.from({ length: 50 }, (_, i) => `${start + (49 - i) / 10},4,5,5\n`);
  const folder = tempFolder({
    'recording.json': { version: 1, athletes: [{ id: '4' }], ...json },
    'positions.csv': `time_s,athlete,x_m,y_m\n${rows.join('')}`,
  });
  return (await openRecording({ folder, diagnostics })).setup;
}
const period = (times) => ({ periods: [{ name: 'Q1', ...times }] });
const timesOf = ({ start, end }) => [start, end];

describe("a coach's fields in recording.json", () => {
  it('are read, and written back as they were', async () => {
    const setup = await setupOf(stored);
    expect(setup.periods.map(timesOf)).toEqual([
      [1000, 1004.5],
      [1005, 1060],
      [1100, 1200],
    ]);
    expect(setup).toMatchObject({
      videoOffset: 42,
      athletes: [{ classification: '0.5', topSpeed: 2.4, mass: 85, stints: [{ start: 1002, end: 1009 }] }],
    });
    expect(JSON.parse(JSON.stringify(toRecordingJson(setup)))).toEqual(stored);
  });

  const evening = Date.parse('2026-07-01T19:30:00+02:00') / 1000;
  const clock = period({ start_clock: '19:45', end_clock: '20:00:30' });

  it.each([
    ['hours', period({ start: '75:00', end: '1:20:00' }), 10, [4500, 4800]],
    ['Unix time in a zone', { ...clock, timeZone: 'Europe/Amsterdam' }, evening, [900, 1830]],
    ['stamps that are times of day', clock, 19.5 * 3600, [900, 1830]],
    ['a period that began before the data', { ...clock, date: '2026-07-01T19:50:00+02:00' }, 0, [-300, 630]],
    [
      'midnight',
      { ...period({ start_clock: '23:55', end_clock: '0:05' }), date: '2026-07-01 23:50' },
      0,
      [300, 900],
    ],
  ])('place a period, with %s', async (_, json, start, expected) => {
    expect(timesOf((await setupOf(json, start)).periods[0])).toEqual(expected.map((since) => start + since));
  });

  it.each([
    [clock, 0, /start_clock needs the time of day.*"date"/],
    [clock, evening, /start_clock needs the time of day.*"timeZone"/],
    [period({ start: 600, end: '20:00' }), 0, /periods\[0\]\.start must be minutes and seconds.*start_s/],
    [period({ start: '10:75', end: '20:00' }), 0, /must be minutes and seconds/],
    [period({ start: '10:00', end: '9:00' }), 0, /end must be later than start \(10:00\)/],
    [period({ start: '10:00', end_s: 60 }), 0, /"Q1" does not end after it starts/],
  ])('refuse %j', async (json, start, message) => {
    await expect(setupOf(json, start)).rejects.toThrow(message);
  });

  it.each([
    [period({ start: '19:30', start_s: 0, end_s: 60 }), /start is ignored, because start_s/],
    [period({ start_s: 0, end_s: 9, kind: 'drill' }), /kind is ignored: .*one of .*sprint-test/],
    [{ date: '4 March 2026' }, /date is ignored: date must be like/],
    [{ date: '2026-02-30' }, /date is ignored/],
    [
      { athletes: [{ id: '4', stints: 3, classification: { iwbf: 1 } }] },
      /classification is ignored.*stints is ignored/,
    ],
    [{ athletes: [{ id: '4', top_speed_m_s: 14 }] }, /from 0.5 to 8, in metres per second/],
  ])("may hold a user's own notes, such as %j", async (json, message) => {
    const diagnostics = new Diagnostics();
    expect((await setupOf(json, 0, diagnostics)).athletes).toEqual([{ id: '4' }]);
    expect(diagnostics.summary().diagnostics).toMatchObject([{ message: expect.stringMatching(message) }]);
  });
});
