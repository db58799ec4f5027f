import { describe, expect, it } from 'vitest';
import { linkTrackSerial } from 'wheeltrack';
import { LinkTrackParser } from '../../../src/sources/linktrack/parser.js';
import {
  anchorFrame0,
  nodeFrame1,
  nodeFrame2,
  nodeFrame3,
  tagFrame0,
} from '../../support/devices/linktrack.js';
import { cable, untilReading } from '../../support/devices/pty.js';
import {
  SETUP,
  capturePath,
  expectSamePlayback,
  sixAxes,
  until,
  watch,
} from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

describe('LinkTrackParser', () => {
  it('reads a frame that was spelt out from the layout, and passes over one with other data', () => {
    const other = '55020b00010000000000' + '63';
    const frame = '55051d00020160ea000060ea0000000000005613010100b61c00aaa095';
    const parser = new LinkTrackParser(() => expect.unreachable('Nothing is junk.'));
    expect(parser.push(Buffer.from(other + frame, 'hex'))).toMatchObject([
      { localTime: 60, ranges: [{ tag: 1, anchor: 0, range: 7.35 }] },
    ]);
  });

  it('gives the frames behind a cut one when the stream ends', () => {
    const parser = new LinkTrackParser();
    const cut = anchorFrame0({ ms: 1, tags: [] }).subarray(0, 100);
    expect(parser.push(Buffer.concat([cut, nodeFrame3({ ms: 2000, id: 1, ranges: { 0: 5 } })]))).toEqual([]);
    expect(parser.end()).toMatchObject([{ localTime: 2 }]);
  });
});

async function read(frames, count, options) {
  const [wire, capture] = [await cable().plug(), capturePath()];
  const anchors = { A1: 0, A2: 1, A3: 2, A4: 3 };
  const run = watch(
    linkTrackSerial({
      setup: SETUP,
      path: wire.path,
      tags: { '4': 0, '7': 'T12' },
      anchors,
      capture,
      ...options,
    }),
  );
  // Junk is shown in hex.
  await untilReading(wire, run, Buffer.from('done').toString('hex'));
  wire.send(Buffer.concat(frames));
  await until(() => run.values.length >= count);
  await expectSamePlayback(run, capture);
  return run;
}

const summary = ({ values }) => values.map(({ athlete, anchor, range }) => `${athlete} ${anchor} ${range}`);

describeWith(['socat'], 'linkTrackSerial', () => {
  it("gives a whole team's ranges from one port, and counts unknown tags and anchors", async () => {
    const tags = [
      { id: 0, ranges: [3.64, 0, 30.5] },
      { id: 5, ranges: [1] },
      { id: 12, ranges: [0, 2.98, 0, 5.31, 9] },
    ];
    const run = await read([anchorFrame0({ ms: 1000, tags })], 4);
    expect(summary(run)).toEqual(['4 A1 3.64', '4 A3 30.5', '7 A2 2.98', '7 A4 5.31']);
    expect(['unknown-tag', 'unknown-anchor'].map(run.count)).toEqual([1, 1]);
  });

  it("gives a tag's or an anchor's own ranges, and no IMU unless asked", async () => {
    const run = await read(
      [
        tagFrame0({ ms: 1000, id: 0, ranges: [3.125], imu: [0, 0, 1, 0, 0, 9.8] }),
        nodeFrame2({ ms: 1020, id: 0, ranges: { 3: 4.651 } }),
        nodeFrame3({ ms: 1040, id: 12, ranges: { 1: 6.051 } }),
        nodeFrame3({ ms: 1060, id: 2, from: 'anchor', ranges: { 0: 7, 12: 8 } }),
      ],
      5,
    );
    expect(summary(run)).toEqual(['4 A1 3.125', '4 A4 4.651', '7 A2 6.051', '4 A3 7', '7 A3 8']);
  });

  it.each([tagFrame0, nodeFrame2])("gives a tag's IMU from %o", async (make) => {
    const run = await read(
      [make({ ms: 1000, id: 0, ranges: [], imu: [0, -Math.PI, Math.PI / 2, 0.25, 9.75, -1] })],
      1,
      { imu: true },
    );
    expect(run.values).toMatchObject([
      { athlete: '4', sensor: 'frame', ...sixAxes([0, -180, 90, 0.25, 9.75, -1]) },
    ]);
  });

  it('gives positions where a frame has no ranges, without failed fixes', async () => {
    const tags = [
      { id: 0, position: [0, 0, 0] },
      { id: 12, position: [2.451, -2.373, 0] },
    ];
    const run = await read([nodeFrame1({ ms: 1000, tags })], 1);
    expect([run.values, run.count('no-fix')]).toMatchObject([
      [{ kind: 'position', athlete: '7', x: 2.451, y: -2.373 }],
      1,
    ]);
  });
});
