import { describe, expect, it } from 'vitest';
import { bridgeSerial } from 'wheeltrack';
import { parseBridgeLine } from '../../../src/sources/bridge/parse-line.js';
import { cable, untilReading } from '../../support/devices/pty.js';
import { SETUP, until, watch } from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

describe('parseBridgeLine', () => {
  it('checks a checksum where there is one', () => {
    // 'S' ^ '1' ^ 'a' ^ '0' ^ ',' is 0x1F: two of the three commas cancel.
    expect(parseBridgeLine('S,1,a,0*1F').sample).toEqual({
      kind: 'sync',
      time: 0.001,
      channel: 'a',
      level: 0,
    });
    expect(parseBridgeLine('S,1,a,1*1F')).toBeUndefined();
  });

  it('takes spaces, UTF-8 ids and an empty time', () => {
    const line = Buffer.from('R, , 4 , Süd, 7.35').toString('latin1');
    expect(parseBridgeLine(line)).toMatchObject({ stamped: false, sample: { athlete: '4', anchor: 'Süd' } });
  });

  it.each(['R,1,4,A1', 'R,1,4,A1,', 'R,1,4,A1,7,35', 'R,x,4,A1,7', 'G,1,4,wheel,7', 'R,1,4,A1,nan', 'X,1,4'])(
    'takes %s for junk',
    (line) => expect(parseBridgeLine(line)).toBeUndefined(),
  );
});

describeWith(['socat'], 'bridgeSerial', () => {
  async function start(options) {
    const wire = await cable().plug();
    const run = watch(bridgeSerial({ setup: SETUP, path: wire.path, ...options }));
    await untilReading(wire, run);
    return { wire, run };
  }

  it('gives every kind of sample in SI units, across the wrap of millis(), less the latency', async () => {
    let now = 1000.5;
    const { wire, run } = await start({ now: () => now, latency: 0.5 });
    wire.send(`# my bridge\r\nR,${2 ** 32 - 20},4,A1,7.35\r\n`);
    await run.more(1);
    now += 1;
    wire.send(
      'R,0,4,A1,7.4\r\nG,10,4,left,180\r\nP,20,7,4,3\r\nO,30,7,-1.5,90\r\nS,40,led,1\r\nS,,button,0\r\n',
    );
    await run.more(6);
    expect(run.values).toEqual([
      { kind: 'range', time: 1000, athlete: '4', anchor: 'A1', range: 7.35 },
      { kind: 'range', time: 1000.02, athlete: '4', anchor: 'A1', range: 7.4 },
      { kind: 'gyro', time: 1000.03, athlete: '4', sensor: 'left', rate: Math.PI },
      { kind: 'position', time: 1000.04, athlete: '7', x: 4, y: 3 },
      { kind: 'odometry', time: 1000.05, athlete: '7', speed: -1.5, yawRate: Math.PI / 2 },
      { kind: 'sync', time: 1000.06, channel: 'led', level: 1 },
      { kind: 'sync', time: 1001, channel: 'button', level: 0 },
    ]);
  });

  it('counts and drops what the setup lacks and what cannot be', async () => {
    const { wire, run } = await start();
    const lines = {
      'unknown-athlete': 'R,1,__proto__,A1,5',
      'unknown-anchor': 'R,1,4,B1,5',
      'no-chair': 'G,1,9,left,5',
      'impossible-range': 'R,1,4,A1,4294967.295',
      'impossible-gyro': 'G,1,4,left,1e30',
      'repeated-sample': 'R,2,4,A1,5\nR,2,4,A1,6',
    };
    wire.send(`${Object.values(lines).join('\n')}\n`);
    await until(() => run.count('repeated-sample') && run.values.length);
    for (const code of Object.keys(lines)) expect(run.count(code), code).toBe(1);
    expect(run.values.map(({ range }) => range)).toEqual([5]);
  });
});
