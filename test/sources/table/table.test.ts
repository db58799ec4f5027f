import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { InputError } from '../../../src/model/errors.js';
import { TIME_COLUMN, openTable, readLines, readRawRows } from '../../../src/sources/table/index.js';
import { tempFolder } from '../../support/files.js';

const COLUMNS = { time: TIME_COLUMN, id: { names: ['id'] }, range: { names: ['range'], quantity: 'length' } };
const CLEAN = 'time_s,id,range_m\n1200.125,Zoë,15.928\n1200.258,Š4,-0.512\n1200.391,Zoë,7.001\n';
const ROWS = [
  [1200.125, 'Zoë', 15.928],
  [1200.258, 'Š4', -0.512],
  [1200.391, 'Zoë', 7.001],
];

const saved = (content) => join(tempFolder({ 'table.csv': content }), 'table.csv');

function read(content, options = {}) {
  const diagnostics = new Diagnostics();
  const table = openTable({ path: saved(content), columns: COLUMNS, ...options });
  const { time, id, range } = table.columns;
  const batches = table.read((row) => [row.number(time), row.text(id), row.number(range)], diagnostics);
  return { rows: [...batches].flat(), reported: diagnostics.summary().diagnostics };
}

const eachLine = (change) => CLEAN.replace(/.+/g, change);
const withHeader = (header) => CLEAN.replace(/.+/, header);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replaceAll('Š', '\x8a'), 'latin1');
const european = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const inThousandths = (separator) =>
  withHeader('time_ms,id,range_mm')
    .replaceAll(',', ';')
    .replace(/(\d+)\.(\d+)/g, (_, a, b) =>
      Number(a + b)
        .toLocaleString('en-US')
        .replaceAll(',', separator),
    );

describe('a table gives the clean result with', () => {
  it.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': utf16(`\ufeff${CLEAN}`),
      'big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16 without a mark': utf16(CLEAN),
      'Windows-1252': windows1252(CLEAN),
      'a Windows-1252 byte in UTF-8': Buffer.concat([windows1252('18° '), Buffer.from(`ë\n${CLEAN}`)]),
      'CR LF': CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      'padding after a crash': `${CLEAN}\0\0\0\0`,
      'semicolons and decimal commas': european,
      'tabs and decimal commas': european.replaceAll(';', '\t'),
      'quoted decimal commas': european.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ','),
      'columns aligned by spaces': eachLine(
        (line) => `  ${line.replace(/,/g, line.length > 17 ? ' ' : '   ')}`,
      ),
      'spaces after the commas': CLEAN.replaceAll(',', ', '),
      "Excel's separator line": `sep=;\n${european}`,
      'title rows': `Tuesday, range test\nExported: 4 March;;\n\n${CLEAN}`,
      'empty rows and comments': CLEAN.replace('\n1200.258', '\n\n,,\n  \n# second half\n1200.258'),
      'a repeated header': CLEAN.replace('\n1200.258', '\n\ufefftime_s,id,range_m\n1200.258'),
      'another column order': eachLine((line) => line.split(',').reverse().join()),
      'an extra column': eachLine((line) => `"a, ""b""\nc",${line}`),
      'a trailing delimiter': eachLine('$&,'),
      'headers in words': withHeader(' Time (s), ID ,RANGE [metres]'),
      'a row of units': inThousandths('').replace(/.+/, 'time;id;range\nms;-;mm'),
      'milliseconds and millimetres': inThousandths(''),
      'thousands points': inThousandths('.'),
      'thousands commas': inThousandths(','),
      'thousands spaces': inThousandths('\u202f'),
      'units in the cells': CLEAN.replace(/(\d)\n/g, '$1 m\n'),
      'exponents and minus signs': CLEAN.replace('15.928', '1.5928E+01').replace('-', '−'),
    }),
  )('%s', (_, content) => {
    expect(read(content)).toEqual({ rows: ROWS, reported: [] });
  });
});

describe('a table is refused, with the cause,', () => {
  it.each([
    ['when empty', '', /The file is empty.*time_s,id,range_m/],
    ['without a header', '1,4,5\n', /:1: No header/],
    [
      'without a column',
      'Title\ntime_s,id,range_furlongs\n',
      /:2: There is no column range_m.*"range_furlongs"/,
    ],
    ['with a column twice', 'time_s,id,range_m,Range (m)\n', /Columns 3 and 4 both hold range_m/],
    ['with words for a number', CLEAN.replace('7.001', 'about 7'), /:4: "about 7" in column range_m/],
    ['with bare decimal commas', CLEAN.replace('7.001', '7,001'), /:4: This row has 4 cells/],
    ['with commas that may be either', 'time\tid\trange\n1,250\t4\t15,928\n', /"1,250" may mark decimals or/],
    ['with an open quote', CLEAN.replace('Š4', '"Š4'), /:3: A quote/],
    ['with an endless line', `${CLEAN}${'9'.repeat(1_100_000)}\n`, /:5: This line is longer/],
    ['when it is a workbook', Buffer.from('PK\x03\x04...'), /Excel workbook/],
  ])('%s', (_, content, message) => {
    expect(() => read(content)).toThrow(InputError);
    expect(() => read(content)).toThrow(message);
  });
});

describe('a table', () => {
  it('never misreads a last line, wherever it is cut', () => {
    for (const text of [
      CLEAN,
      european,
      inThousandths('').replace('7001', '17001'),
      CLEAN.replace(/(.*),(.*),(.*)/g, '$1,$3,$2'),
    ]) {
      const bytes = Buffer.from(text);
      for (let end = bytes.lastIndexOf('\n', -2) + 2; end < bytes.length - 1; end++) {
        const { rows, reported } = read(bytes.subarray(0, end));
        expect(rows, bytes.toString('utf8', 0, end)).toEqual(ROWS.slice(0, 2));
        expect(reported).toMatchObject([
          { code: 'cut-line', kind: 'drop', message: expect.stringContaining(':4:') },
        ]);
      }
    }
  });

  it('keeps, with a warning, a last number that may only lack a trailing zero', () => {
    const trimmed = CLEAN.replace('15.928', '15.92');
    expect(read(trimmed.replace('7.001\n', '7.01'))).toMatchObject({
      rows: { length: 3 },
      reported: [{ code: 'open-line' }],
    });
    expect(read(trimmed.replace('7.001\n', '7.0'))).toMatchObject({
      rows: { length: 2 },
      reported: [{ code: 'cut-line' }],
    });
  });

  it('counts a footer and a row of totals as dropped', () => {
    const { rows, reported } = read(`${CLEAN}Total,,22.417\nEnd of export\n`);
    expect(rows).toEqual(ROWS);
    expect(reported).toMatchObject([{ code: 'stray-line', count: 2 }]);
  });

  it.each(['', 'NaN', 'n/a', '#N/A', '#DIV/0!', 'null', '-'])('reads %j as no number', (cell) => {
    expect(read(CLEAN.replace('15.928', cell)).rows[0][2]).toBeNaN();
  });

  it.each(['\xc7\xee\xff', '\x83Z\x83G'])('warns of text in a code page that it does not read (%#)', (id) => {
    const { reported } = read(windows1252(CLEAN.replace('Zoë', id)));
    expect(reported).toMatchObject([{ code: 'garbled-text' }]);
  });

  it('knows Unix milliseconds under a header without a unit', () => {
    expect(read('timestamp,id,range\n1772615700125,4,5\n').rows).toEqual([[1772615700.125, '4', 5]]);
  });

  it('gives the very number that Number gives, in any unit', () => {
    const decimals = fc.tuple(fc.integer({ min: -2e9, max: 2e9 }), fc.stringMatching(/^\d{4,12}$/));
    const rows = fc.sample(decimals, { seed: 1, numRuns: 3000 });
    const body = rows.map(([whole, part]) => `${whole}.${part},4,${whole}.${part.slice(0, 2)}\n`).join('');
    expect(read(`time_s,id,range_mm\n${body}`).rows).toEqual(
      rows.map(([whole, part]) => [
        Number(`${whole}.${part}`),
        '4',
        Number(`${whole}.${part.slice(0, 2)}e-3`),
      ]),
    );
  });

  it('counts lines through blocks, quoted line breaks and UTF-16', () => {
    const body = '1.5,"two\r\nlines",2.5\r\n'.repeat(9000);
    expect(() => read(utf16(`\ufefftime,id,range\r\n${body}1.5,4,far\r\n`))).toThrow(':18002: "far"');
  });
});

describe('date-times', () => {
  const timeOf = (cell, options) => read(`time;id;range\n${cell};4;5\n`, options).rows[0][0];

  it.each([
    '2026-03-14T09:15:00.123456Z',
    '2026-03-14T10:15:00.123456+01:00',
    '2026-03-14 14:45:00,123456 +0530',
    '2026/03/14 10:15:00.123456 CET',
    '14.03.2026 10:15:00.123456 Europe/Amsterdam',
    '3/14/2026 5:15:00.123456 AM GMT-4',
    '14 Mar 2026 09:15:00.123456 UTC',
  ])('keep their microseconds in %s', (cell) => {
    expect(timeOf(cell)).toBe(Number(`${Date.UTC(2026, 2, 14, 9, 15) / 1000}.123456`));
  });

  it('without a zone are in the one that is given, summer time included', () => {
    const time = timeOf('2026-07-01 12:00:00', { timeZone: 'Europe/Amsterdam' });
    expect(time).toBe(Date.UTC(2026, 6, 1, 10) / 1000);
  });

  it('without any zone are UTC, with a warning', () => {
    const { rows, reported } = read('time,id,range\n2026-07-01 12:00:00,4,5\n');
    expect(rows[0][0]).toBe(Date.UTC(2026, 6, 1, 12) / 1000);
    expect(reported).toMatchObject([{ code: 'no-time-zone' }]);
  });

  it.each([
    ['03/04/2026 10:00:00', /day or the month first/],
    ['2026-02-30 10:00:00', /does not exist/],
    ['2026-03-29 02:30:00', /does not exist/],
    ['2026-10-25 02:30:00', /happens twice/],
    ['2026-03-04 10:00', /no seconds/],
    ['2026-03-04 10:00:00 IST', /unknown time zone/],
    ['23:59:59.9;4;5\n00:00:00.1', /through midnight/],
  ])('refuse %j', (cell, message) => {
    expect(() => timeOf(cell, { timeZone: 'Europe/Amsterdam' })).toThrow(message);
  });
});

describe('raw access', () => {
  it('splits rows as csv-parse does', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', '1', ',', '"', '\n', ' ', 'é'), minLength: 1 });
    const rows = fc.sample(fc.array(cell, { minLength: 3, maxLength: 3 }), { seed: 2, numRuns: 4000 });
    const text = rows
      .map((row) => `${row.map((each) => `"${each.replaceAll('"', '""')}"`).join()}\n`)
      .join('');
    expect([...readRawRows(saved(text))].flat().map(({ cells }) => cells)).toEqual(parse(text));
  });

  it('numbers lines and marks one that has no end', () => {
    expect([...readLines(saved('a\r\n\rb'))].flat()).toEqual([
      { text: 'a', line: 1, ended: true },
      { text: '', line: 2, ended: true },
      { text: 'b', line: 3, ended: false },
    ]);
  });
});
