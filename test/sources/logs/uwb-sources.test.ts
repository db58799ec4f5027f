import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { recognise } from '../../../src/sources/logs/recognise.js';
import { dwm1001LogSource, pozyxLogSource, rangeTableSource } from '../../../src/sources/logs/uwb-sources.js';
import { tempFolder } from '../../support/files.js';
import { lecLine, pozyxMessage } from '../../support/log-files.js';

async function read(source, lines, options) {
  const path = join(tempFolder({ log: Array.isArray(lines) ? `${lines.join('\r\n')}\r\n` : lines }), 'log');
  const diagnostics = new Diagnostics();
  const samples = await collect(source({ path, ...options }), { diagnostics });
  const counts = Object.fromEntries(
    diagnostics.summary().diagnostics.map(({ code, count }) => [code, count]),
  );
  return {
    samples,
    counts,
    format: recognise(path).format,
    times: [...new Set(samples.map(({ time }) => time))],
  };
}

const UNIX = Date.UTC(2026, 2, 5, 13, 30) / 1000;
const near = (times) => times.map((time) => expect.closeTo(time, 5));

describe('dwm1001LogSource', () => {
  const LEC = lecLine([
    { id: '1A2B', x: 0, y: 0, z: 2.5, range: 5.42 },
    { id: '1C3D', x: 28, y: 0, z: 2.5, range: 24.28 },
  ]);
  const LES = '1A2B[0.00,0.00,2.50]=5.42 1C3D[28.00,0.00,2.50]=24.28 le_us=2800 est[4.00,3.00,0.40,82]';
  const readTag = (lines, options) => read(dwm1001LogSource, lines, { athlete: '4', ...options });

  it.each([LEC, LES])('counts the lines of %s, a garbled one too, and says that it did', async (line) => {
    const log = await readTag([
      'DWM1001 TWR Real Time Location System',
      'dwm> lec',
      `dwm> ${line}`,
      line.slice(0, 35),
      line,
    ]);
    expect(log.samples.slice(0, 2)).toEqual([
      { kind: 'range', time: 0, athlete: '4', anchor: '1A2B', range: 5.42 },
      { kind: 'range', time: 0, athlete: '4', anchor: '1C3D', range: 24.28 },
    ]);
    expect(log).toMatchObject({ format: 'DWM1001 log', times: [0, 0.2] });
    expect(log.counts).toEqual({ 'bad-line': 1, 'no-stamps': 1 });
  });

  it('takes the rate that it is given, without a warning', async () => {
    const { times, counts } = await readTag([LEC, LEC], { rate: 5 });
    expect({ times, counts }).toEqual({ times: [0, 0.2], counts: {} });
  });

  it.each([
    ['[2026-03-05 14:30:00.100] ', '[2026-03-05 14:30:00.350] ', UNIX],
    ['2026-03-05T13:30:00.1Z\t', '2026-03-05T13:30:00.35Z\t', UNIX],
    [`${UNIX}.100,`, `${UNIX}.350,`, UNIX],
    [`${UNIX}100: `, `${UNIX}350: `, UNIX],
    ['14:30:00.100 -> ', '14:30:00.350 -> ', 52_200],
    ['Mar 05 14:30:00.100000 ', 'Mar 05 14:30:00.350000 ', 52_200],

    ['9100;', '9350;', 9],
  ])("reads a logger's stamp such as %j", async (first, second, zero) => {
    const { times } = await readTag([first + LEC, second + LES], { timeZone: 'Europe/Amsterdam' });
    expect(times).toEqual(near([zero + 0.1, zero + 0.35]));
  });

  it('asks for dates where times of day run through midnight', async () => {
    await expect(readTag([`23:59:59.950 ${LEC}`, `00:00:00.050 ${LEC}`])).rejects.toThrow(
      /log:2: .*midnight/,
    );
  });

  it('spreads the lines that share a whole second', async () => {
    const { times } = await readTag([7, 7, 8, 8, 9].map((second) => `[00:00:0${second}] ${LEC}`));
    expect(times).toEqual([7, 7.5, 8, 8.5, 9]);
  });

  it("gives a listener's positions to the tags' athletes, by its own log's times", async () => {
    const heard = (time, x) => [
      `[000123.${time} INF] loc_data: 2`,
      ` 0) 5A6B[${x},3.00,0.40,82,x0D]`,
      ' 1) 0C11[1.00,1.00,0.40,82,x0D]',
    ];
    const log = await read(dwm1001LogSource, [...heard(450, '4.00'), ...heard(550, 'nan')], {
      tags: { 7: '5A6B' },
    });
    expect(log.samples).toEqual([{ kind: 'position', time: 123.45, athlete: '7', x: 4, y: 3 }]);
    expect(log.counts).toEqual({ 'no-fix': 1, 'unknown-tag': 2 });
  });

  it("asks whose a tag's own log is", async () => {
    await expect(read(dwm1001LogSource, [LEC])).rejects.toThrow(/Give the option athlete/);
  });
});

describe('pozyxLogSource', () => {
  const FIXES = [0.125, 0.25].map((time, i) => ({ tag: 28177, time: UNIX + time, x: 14 + i, y: 7.5 }));
  const MESSAGES = FIXES.map(pozyxMessage);

  it.each([
    ['one message a line', MESSAGES],
    ['topics before the messages, out of order', MESSAGES.toReversed().map((message) => `tags ${message}`)],
    [
      'one indented array',
      JSON.stringify(
        MESSAGES.flatMap((message) => JSON.parse(message)),
        null,
        2,
      ),
    ],
    [
      "a logger's envelopes",
      MESSAGES.map((message) => `{"timestamp":1,"topic":"tags","payload":${message}}`),
    ],
    ['stamps in milliseconds', FIXES.map((fix) => pozyxMessage({ ...fix, time: fix.time * 1000 }))],
  ])('reads %s', async (_, lines) => {
    const { samples, counts, format } = await read(pozyxLogSource, lines, { tags: { 4: 0x6e11 } });
    expect(samples).toEqual(FIXES.map(({ time, x, y }) => ({ kind: 'position', time, athlete: '4', x, y })));
    expect({ counts, format }).toEqual({ counts: {}, format: 'Pozyx MQTT dump' });
  });

  it('counts failed, repeated and cut messages', async () => {
    const failed = `[{"tagId":"28177","timestamp":${UNIX},"success":false}]`;
    const { samples, counts } = await read(pozyxLogSource, [
      failed,
      MESSAGES[0],
      MESSAGES[0],
      MESSAGES[1].slice(0, 90),
    ]);
    expect(samples.map(({ athlete }) => athlete)).toEqual(['28177']);
    expect(counts).toEqual({ 'no-fix': 1, 'repeated-sample': 1, 'cut-line': 1 });
  });
});

describe('rangeTableSource', () => {
  const RANGES = [
    [0.1, 'A1', 5.25],
    [0.1, 'A2', 12.5],
    [0.2, 'A2', 12.75],
  ].map(([time, anchor, range]) => ({ kind: 'range', time, athlete: '4', anchor, range }));
  const readTable = (text, options) =>
    read(rangeTableSource, text.split(' / '), { athlete: '4', ...options });

  it.each([
    ['time_s,athlete,anchor,range_m / 0.1,4,A1,5.25 / 0.1,4,A2,12.5 / 0.2,4,A2,12.75'],
    [
      'Distance (cm);Anchor ID;Tag;RSSI;Time [ms] / 1275;A2;4.0;-80;200 / 1250;A2;4.0;-81;100 / 525;A1;4.0;-82;100',
    ],
    ['time,A2 (mm),A1 (mm),A1_rssi,battery / 0.1,12500,5250,-80,99 / 0.2,12750,,,99'],
    ['t;range_A1;range_A2;range_error / 0,1;5,25;12,5;0 / 0,2;NaN;12,75;0'],
    ['time\tA1 distance (m)\tA2 distance (m) / 0.1\t5.25\t12.5 / 0.2\t\t12.75'],
  ])('recognises and reads %j', async (text) => {
    const { samples, format, counts } = await readTable(text);
    expect({ samples, format, counts }).toEqual({ samples: RANGES, format: 'range table', counts: {} });
  });

  it.each([
    [
      'clock,to,far / 100,A1,5250 / 100,A2,12500 / 200,A2,12750',
      { columns: { time: 'clock', anchor: 'to', range: 'far' } },
    ],
    ['time,near,far / 100,5250,12500 / 200,0,12750', { anchorColumns: { A1: 'near', A2: 'far' } }],
    ['time_s,anchor,range_m / 100,A1,5250 / 100,A2,12500 / 200,A2,12750', {}],
  ])('follows a mapping of columns and units for %j', async (text, options) => {
    expect((await readTable(text, { ...options, rangeUnit: 'mm', timeUnit: 'ms' })).samples).toEqual(RANGES);
  });

  it('finds the columns of known anchors, whatever they are called', async () => {
    const anchors = ['North', 'South'].map((id) => ({ id, x: 0, y: 0, z: 2 }));
    const { samples } = await readTable('time,north,SOUTH (m),speed / 0.1,5,6,7', { anchors });
    expect(samples.map(({ anchor, range }) => [anchor, range])).toEqual([
      ['North', 5],
      ['South', 6],
    ]);
  });

  it('knows Unix time in milliseconds, counts impossible ranges, and passes a sync column on', async () => {
    const log = await readTable(
      `timestamp,A1,A2,sync / ${UNIX}100,5,4294967.295,false / ${UNIX}200,-1,6,true`,
    );
    expect(log.times).toEqual(near([UNIX + 0.1, UNIX + 0.2]));
    expect(log.samples.map((sample) => sample.range ?? `level ${sample.level}`)).toEqual([
      'level 0',
      5,
      'level 1',
      6,
    ]);
    expect(log.counts).toEqual({ 'impossible-range': 2 });
  });

  it.each([
    [
      'millimetres under a metres heading',
      'time_s,anchor,range_m / 0.1,A1,5250 / 0.2,A1,5260',
      /look like millimetres.*--range-unit/,
    ],
    [
      'metres under a millimetres heading',
      'time_s,anchor,range_mm / 0.1,A1,5.25 / 0.2,A1,5.26',
      /look like metres/,
    ],
    ['milliseconds without a unit', 'time,A1,A2 / 100,5,6 / 200,5,6', /100 s apart.*--time-unit/],
    ['a wild stamp', 'time,A1 / 0.1,5 / 0.2,5 / 1e12,5 / 0.3,5', /log:4: The time 1000000000000 s is far/],
    [
      'a clock that restarts',
      `time,A1 / ${[50, 51, 52, 53, 0, 1, 2].map((time) => `${time},5`).join(' / ')}`,
      /log:6: The clock goes back/,
    ],
    ['two columns for one anchor', 'time,range_A1,dist_A1 / 0.1,5,5', /Two columns .* anchor A1/],
    [
      'a table without ranges',
      'time,speed / 0.1,5',
      /No ranges were found under "time", "speed".*option columns/,
    ],
  ])('refuses %s', async (_, text, message) => {
    await expect(readTable(text)).rejects.toThrow(message);
  });
});
