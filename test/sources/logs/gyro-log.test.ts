import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { toDegrees } from '../../../src/model/units.js';
import { Scratch } from '../../../src/sources/logs/channel.js';
import { sixAxes, studySensor } from '../../../src/sources/logs/inertial.js';
import { Log } from '../../../src/sources/logs/log.js';
import { recognise } from '../../../src/sources/logs/recognise.js';
import { chairImu } from '../../support/chair-imu.js';
import { tempFolder } from '../../support/files.js';
import {
  androidCsv,
  movesenseBatches,
  movesenseLogbook,
  ngimuCsv,
  showcaseCsv,
  showcaseJson,
  ximu3Csv,
} from '../../support/log-files.js';
import { dataPath, describeWith } from '../../support/needs.js';

/** A nominal 104 Hz that is really 106.9. */
const ROWS = chairImu({ sensor: 'left', from: 52, hertz: 106.9, seconds: 48 / 106.9 });

function readAt(path, options) {
  const [reader, diagnostics, scratch] = [recognise(path, options), new Diagnostics(), new Scratch()];
  if (typeof reader === 'string') throw new Error(reader);
  const log = new Log(path, scratch, diagnostics);
  reader.read(log);
  const sensor = studySensor(log.parts[0].channel, log);
  const [rates, forces] = [[...sensor.readings.rows()], [...sixAxes(sensor)]];
  scratch.close();
  const [x, y, z] = [0, 1, 2].map((axis) => rates.map(({ values }) => values[axis]));
  return {
    format: reader.format,
    sensors: log.parts.map(({ device }) => device),
    gyro: { time: rates.map(({ time }) => time), x, y, z },
    acceleration: { z: forces.map(({ values }) => values[5] / 9.81) },
    startedAt: log.wallClock?.texts[0],
    counts: Object.fromEntries(diagnostics.summary().diagnostics.map(({ code, count }) => [code, count])),
  };
}

const read = (content, options) => readAt(join(tempFolder({ log: content }), 'log'), options);

function expectRows({ gyro }, rows) {
  expect(gyro.time).toHaveLength(rows.length);
  rows.forEach((row, i) => {
    expect(Math.abs(gyro.time[i] - row.time)).toBeLessThan(0.0013);
    expect([gyro.x[i], gyro.y[i], gyro.z[i]].map(toDegrees)).toEqual(
      row.gyro.map((rate) => expect.closeTo(rate, 3)),
    );
  });
}

const decimalCommas = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const notifications = (serial) =>
  movesenseBatches(ROWS)
    .map((Body) => `${JSON.stringify({ Body, Uri: `${serial}/Meas/IMU6/104`, Method: 'PUT' })}\n`)
    .join('');

describe("an inertial sensor's log", () => {
  it.each([
    ['a logbook', 'Movesense JSON', movesenseLogbook(ROWS)],
    [
      'an indented logbook in UTF-16',
      'Movesense JSON',
      utf16(JSON.stringify(JSON.parse(movesenseLogbook(ROWS)), null, 2)),
    ],
    ['a Showcase stream', 'Movesense JSON', showcaseJson(ROWS)],
    ['saved notifications', 'Movesense JSON', notifications('2001')],
    ['a Showcase table that stamps only each batch', 'Movesense CSV', showcaseCsv(ROWS)],
    [
      'a Showcase table with semicolons and decimal commas',
      'Movesense CSV',
      decimalCommas(showcaseCsv(ROWS)),
    ],
    ['an Android table', 'Movesense CSV', androidCsv(ROWS)],
    ['an Android table whose decimal commas split its cells', 'Movesense CSV', androidCsv(ROWS, ',')],
    [
      'an Android table with every cell quoted',
      'Movesense CSV',
      androidCsv(ROWS).replace(/[^,\r\n]+/g, '"$&"'),
    ],
    ["an NGIMU's table", 'NGIMU CSV', ngimuCsv(ROWS)],
    [
      "an NGIMU's table under a title, with decimal commas",
      'NGIMU CSV',
      utf16(`Tuesday\r\n\r\n${decimalCommas(ngimuCsv(ROWS))}`),
    ],
    ["an NGIMU's table with its rows reversed", 'NGIMU CSV', ngimuCsv(ROWS.toReversed())],
    ["an x-IMU3's table", 'x-IMU3 CSV', ximu3Csv(ROWS)],
  ])('recognises %s, and gives each reading its real time', (_, format, content) => {
    const log = read(content);
    expect(log).toMatchObject({ format, counts: {} });
    expectRows(log, ROWS);
  });

  it('takes the units of a home-made table from its headings, and warns where there are none', () => {
    const table = (unit) => `time_ms,gx${unit},gy${unit},gz${unit}\n0,0,0,1.5\n10,0,0,2.5\n`;
    expect(read(table(' (rad/s)')).gyro).toMatchObject({ time: [0, 0.01], z: [1.5, 2.5] });
    expect(read(table('')).counts).toEqual({ 'unstated-unit': 1 });
  });

  it('keeps apart the sensors whose notifications share a file', () => {
    const log = read(notifications('2001') + notifications('2002'));
    expect(log.sensors).toEqual(['2001', '2002']);
    expectRows(log, ROWS);
  });

  it('takes a logbook that was read out twice once', () => {
    const rows = chairImu({ sensor: 'left', hertz: 104, seconds: 10 });
    expectRows(read(movesenseLogbook([...rows, ...rows])), rows);
  });

  it('leaves a lost batch as a gap', () => {
    const rows = ROWS.toSpliced(16, 8);
    expectRows(read(movesenseLogbook(rows)), rows);
  });

  it('keeps the place in its batch of a row that lacks a rate', () => {
    const log = read(showcaseCsv(ROWS).replace(/\n,[^,]+/, '\n,NaN'));
    expectRows(log, ROWS.toSpliced(1, 1));
    expect(log.counts).toEqual({ 'missing-value': 1 });
  });

  it('counts an infinite stamp, an impossible rate, a repeated batch and a cut one', () => {
    expect(read(ngimuCsv(ROWS).replace('52.000000', 'inf')).counts).toEqual({ 'missing-value': 1 });
    expect(read(ngimuCsv(ROWS.with(3, { ...ROWS[3], gyro: [0, 1e9, 0] }))).counts).toEqual({
      'impossible-rate': 1,
    });
    const log = read(showcaseJson([...ROWS.slice(0, 4), ...ROWS]).slice(0, -30));
    expectRows(log, ROWS.slice(0, -4));
    expect(log.counts).toEqual({ 'repeated-sample': 4, 'cut-line': 1 });
  });

  it('does not take the timer of a Movesense that has run for weeks for Unix seconds', () => {
    const rows = ROWS.map((row) => ({ ...row, time: row.time + 1_500_000 }));
    expectRows(read(androidCsv(rows)), rows);
  });

  it("carries on past the wrap of a Movesense's counter", () => {
    const rows = ROWS.map((row) => ({ ...row, time: row.time - 52.2 + 2 ** 32 / 1000 }));
    expectRows(
      read(movesenseLogbook(rows.map((row) => ({ ...row, time: row.time % (2 ** 32 / 1000) })))),
      rows,
    );
  });

  it.each([
    ['json', showcaseJson],
    ['csv', showcaseCsv],
  ])(
    'takes gravity from the %s file of accelerations beside it, and the start from its name',
    (extension, write) => {
      const name = `20260305T133000Z_2001_gyro_stream.${extension}`;
      const folder = tempFolder({
        [name]: write(ROWS),
        [`20260305T133001Z_2001_acc_stream.${extension}`]: write(ROWS, 'acc'),
      });
      const log = readAt(join(folder, name));
      expect(log.acceleration.z[0]).toBeCloseTo(ROWS[0].acceleration[2], 2);
      expect(log.startedAt).toBe('2026-03-05T13:30:00Z');
    },
  );

  it.each([
    [
      'a clock that restarts',
      ngimuCsv([...ROWS, ...ROWS.map((row) => ({ ...row, time: row.time - 52 }))]),
      /log:50: The clock goes back/,
    ],
    [
      'one wild stamp',
      ngimuCsv(ROWS.with(7, { ...ROWS[7], time: 1e9 })),
      /log:9: The time 1000000000 s is far/,
    ],
    [
      'stamps in another unit',
      ngimuCsv(ROWS.map((row) => ({ ...row, time: row.time * 1000 }))),
      /--time-unit/,
    ],
    ['accelerations in place of rates', showcaseCsv(ROWS, 'acc'), /accelerations, not rates/],
    ['a stream without rates', showcaseJson(ROWS, 'acc'), /no gyro readings/],
    ['a single batch', movesenseLogbook(ROWS.slice(0, 8)), /rate is unknown/],
  ])('refuses %s', (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

describeWith(['data'], 'a real Movesense logbook', () => {
  it('has 1,093 batches of 8 at 102.3 Hz, not the nominal 104', () => {
    const { gyro, acceleration, counts } = readAt(dataPath('devices/movesense/MovesenseLog_3_786.json'));
    expect(gyro.time).toHaveLength(8744);
    expect(8743 / (gyro.time.at(-1) - gyro.time[0])).toBeCloseTo(102.3, 1);
    expect(
      gyro.time.every((time, i) => i === 0 || Math.abs(time - gyro.time[i - 1] - 1 / 102.3) < 0.0002),
    ).toBe(true);
    expect(acceleration.z[0]).toBeCloseTo(-0.99, 1);
    expect(counts).toEqual({});
  });
});
