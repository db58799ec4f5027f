import { expect, it } from 'vitest';
import { dwm1001ListenerSerial, dwm1001Serial } from 'wheeltrack';
import { Dwm1001Emulator, listenerLines, tagLines } from '../../support/devices/dwm1001.js';
import { cable, untilReading } from '../../support/devices/pty.js';
import { RADIOS, SETUP, rises, watch } from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

describeWith(['socat'], 'dwm1001Serial', () => {
  it.each([
    ['lec', false],
    ['les', true],
  ])('starts %s and gives each round one time', async (command, shell) => {
    const wire = await cable().plug();
    new Dwm1001Emulator(wire, {
      shell,
      lines: { [command]: tagLines({ '6A01': 5.42, '6A03': 24.28, BEEF: 3 })[command] },
    });
    const run = watch(
      dwm1001Serial({ setup: SETUP, path: wire.path, athlete: '4', anchors: RADIOS, command }),
    );
    await run.more(6);
    const { time } = run.values[0];
    expect(run.values.slice(0, 2)).toEqual([
      { kind: 'range', time, athlete: '4', anchor: 'A1', range: 5.42 },
      { kind: 'range', time, athlete: '4', anchor: 'A3', range: 24.28 },
    ]);
    expect(rises(run.values.filter(({ anchor }) => anchor === 'A1'))).toBe(true);
    expect(run.report('unknown-anchor').message).toContain('BEEF');
  });

  it("spreads lines that come together, and takes the anchors' ids for their radios'", async () => {
    const wire = await cable().plug();
    const setup = { ...SETUP, anchors: [{ id: '0x0c1a', x: 0, y: 0, z: 2 }] };
    const run = watch(dwm1001Serial({ setup, path: wire.path, athlete: '4', now: () => 1000 }));
    await untilReading(wire, run);
    wire.send([1, 2, 3].map((range) => tagLines({ '0C1A': range }).lec).join(''));
    await run.more(3);
    expect(run.values.map(({ time, anchor }) => `${time} ${anchor}`)).toEqual([
      '999.8 0x0c1a',
      '999.9 0x0c1a',
      '1000 0x0c1a',
    ]);
  });
});

describeWith(['socat'], 'dwm1001ListenerSerial', () => {
  it.each(['lec', 'les'])(
    'reads the positions of known tags from %s, and counts the rest',
    async (stream) => {
      const wire = await cable().plug();
      const lines = listenerLines({ '5A6B': [4, -3], '5C7D': [NaN, NaN], '0001': [1, 1] });
      new Dwm1001Emulator(wire, { streams: [stream], lines });
      const run = watch(
        dwm1001ListenerSerial({ setup: SETUP, path: wire.path, tags: { '4': '5a6b', '7': 0x5c7d } }),
      );
      await run.more(3);
      for (const sample of run.values)
        expect(sample).toMatchObject({ kind: 'position', athlete: '4', x: 4, y: -3 });
      expect(run.report('no-fix').athlete).toBe('7');
      expect(run.report('unknown-tag').message).toContain('0x0001');
    },
  );
});
