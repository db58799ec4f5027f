import { readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { merge } from 'rxjs';
import { expect, it } from 'vitest';
import { bridgeSerial } from 'wheeltrack';
import { cable, untilReading } from '../../support/devices/pty.js';
import { SETUP, every, rises, until, watch } from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

const source = ({ path }) => bridgeSerial({ setup: SETUP, path });
const stream = (wire, athlete) => every(10, () => wire.send(`R,${performance.now()},${athlete},A1,5\n`));
const of = (id) => (sample) => sample.athlete === id;

function isOpenHere(path) {
  return readdirSync('/dev/fd').some((fd) => {
    try {
      return readlinkSync(`/dev/fd/${fd}`) === realpathSync(path);
    } catch {
      return false;
    }
  });
}

describeWith(['socat'], 'a serial source', () => {
  it('waits for a missing port, survives unplugging, and lets the others go on', async () => {
    const [loose, firm] = [cable(), await cable().plug()];
    stream(loose, '4');
    stream(firm, '7');
    const run = watch(merge(source(loose), source(firm)));
    const missing = await until(() => run.trouble('disconnected'));
    expect(missing.message).toContain(`The bridge on ${loose.path} is not connected: there is no such port`);

    for (let round = 0; round < 3; round++) {
      await loose.plug();
      await run.more(5, of('4'));
      expect(run.trouble('disconnected')).toBeUndefined();
      await loose.unplug();
      expect((await until(() => run.trouble('disconnected'))).source).toBe(loose.path);
      await run.more(5, of('7'));
    }
    expect(run.count('disconnected')).toBe(4);
    expect(rises(run.values.filter(of('4')))).toBe(true);
    expect(Math.abs(run.values.at(-1).time - Date.now() / 1000)).toBeLessThan(30);
  });

  it('notices a port that goes away in the middle of a flood', async () => {
    const wire = await cable().plug();
    const run = watch(source(wire));
    await untilReading(wire, run);
    wire.send(`R,1,4,A1,5\n${'# flood\n'.repeat(1_000_000)}`);
    await run.more(1);
    await wire.unplug();
    expect((await until(() => run.report('disconnected'))).message).toContain('it was unplugged');
  });

  it('counts a line that is too long or is cut off by unplugging, and never joins it to the next', async () => {
    const wire = await cable().plug();
    const run = watch(source(wire));
    await untilReading(wire, run);
    wire.send(`${'x'.repeat(10_000)}\nR,1,4,A1,5\nR,2,4,A1,1`);
    await run.more(1);
    await wire.unplug();
    await until(() => run.trouble('disconnected'));
    await untilReading(await wire.plug(), run);
    expect(run.values.map(({ range }) => range)).toEqual([5]);
    expect(run.count('too-long')).toBe(1);
  });

  it('says when a port is open but gives no data, until it does', async () => {
    const wire = await cable().plug();
    const run = watch(source(wire));
    expect((await until(() => run.trouble('no-data'))).message).toContain('Check the baud rate');
    stream(wire, '4');
    await run.more(1);
    expect(run.trouble('no-data')).toBeUndefined();
  });

  it('says that a port is in use, and takes it once the first run has stopped', async () => {
    const wire = await cable().plug();
    stream(wire, '4');
    const first = watch(source(wire));
    await first.more(1);
    const second = watch(source(wire));
    expect((await until(() => second.trouble('disconnected'))).message).toContain(
      'another program or source',
    );
    await first.stop();
    await second.more(1);
  });

  it('closes its port on unsubscription', async () => {
    const wire = await cable().plug();
    const subscription = source(wire).subscribe();
    await until(() => isOpenHere(wire.path));
    subscription.unsubscribe();
    await expect.poll(() => isOpenHere(wire.path), { timeout: 30_000 }).toBe(false);
  });
});
