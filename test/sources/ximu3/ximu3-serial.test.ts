import { describe, expect, it } from 'vitest';
import { ximu3Serial } from 'wheeltrack';
import { parseXimu3Message } from '../../../src/sources/ximu3/parse-message.js';
import { withJunk, ximu3Message } from '../../support/devices/messages.js';
import { cable, untilReading } from '../../support/devices/pty.js';
import { SETUP, rises, until, watch } from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

const latin1 = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex').toString('latin1');
/** 0xDB0A microseconds, both bytes escaped; the floats 1, -2 and 0.5; and 1 g along z. */
const BINARY = `c9 dbdc dbdd 000000000000 0000803f 000000c0 0000003f ${'00'.repeat(8)} 0000803f`;

describe('parseXimu3Message', () => {
  it('reads both forms', () => {
    const message = {
      kind: 'inertial',
      time: 0.056074,
      gyro: { x: 1, y: -2, z: 0.5 },
      acceleration: { x: 0, y: 0, z: 9.80665 },
    };
    expect(parseXimu3Message(latin1(BINARY))).toEqual(message);
    expect(parseXimu3Message('I,56074,1.0000,-2.0000,0.5000,0.0000,0.0000,1.0000')).toEqual(message);
  });

  it.each(['B,1000,80.0,3.9,0.0', '{"ping":{"interface":"USB"}}', latin1('d4 0100000000000000 0000c841')])(
    'passes over %j',
    (frame) => expect(parseXimu3Message(frame)).toEqual({ kind: 'other' }),
  );

  it.each([
    ['a short ASCII message', 'I,56074,1.0,-2.0,0.5,-0.02,0.31'],
    ['an empty field', 'I,56074,,-2.0,0.5,-0.02,0.31,0.95'],
    ['a short binary message', latin1(BINARY).slice(0, -1)],
    ['a bad escape', latin1(BINARY.replace('dbdc', 'db00'))],
    ['a rate that is not a number', latin1(BINARY.replace('0000803f', '0000c07f'))],
  ])('takes %s for junk', (_, frame) => expect(parseXimu3Message(frame)).toBeUndefined());
});

describeWith(['socat'], 'ximu3Serial', () => {
  it.each(['ascii', 'binary'])(
    'reads the mounted axis in %s mode, through junk and a restart',
    async (mode) => {
      const wire = await cable().plug();
      let now = 1000;
      const mount = { athlete: '4', sensor: 'right', axis: '-y' };
      const run = watch(ximu3Serial({ setup: SETUP, path: wire.path, now: () => now, ...mount }));
      await untilReading(wire, run);
      const junk = run.count('junk');
      for (const [batch, start] of [9e8, 9e8 + 1e5, 0, 1e5].entries()) {
        now += 0.1;
        const messages = [0, 1, 2, 3, 4].map((i) =>
          ximu3Message(mode, start + i * 20_000, [1, -90 * (batch + 1), 2]),
        );
        wire.send(withJunk(messages, batch));
        await run.more(5);
      }
      wire.send('F,5000,Battery low\n');
      expect((await until(() => run.report('device-error'))).message).toContain('"Battery low"');

      expect(run.values.map(({ rate }) => rate / (Math.PI / 2))).toEqual(
        [1, 2, 3, 4].flatMap((n) => Array(5).fill(n)),
      );
      expect(run.values[0]).toMatchObject({ kind: 'gyro', athlete: '4', sensor: 'right' });
      expect([9, 19].map((i) => run.values[i].time)).toEqual([1000.2, 1000.4]);
      expect(rises(run.values)).toBe(true);
      expect(run.count('clock-jump')).toBe(1);
      expect(run.count('junk') - junk).toBeGreaterThan(10);
    },
  );
});
