import { expect, it } from 'vitest';
import { pozyxSerial } from 'wheeltrack';
import { PozyxEmulator } from '../../support/devices/pozyx.js';
import { cable } from '../../support/devices/pty.js';
import {
  RADIOS,
  SETUP,
  capturePath,
  expectSamePlayback,
  rises,
  sixAxes,
  until,
  watch,
} from '../../support/devices/watch.js';
import { describeWith } from '../../support/needs.js';

const TAGS = { '4': 0x6e11, '7': 0x6e12, '9': 0x6e00 };

/** Each pair of radios has a range of its own, so a reply that reaches the wrong request shows. */
const millimetres = (tag, anchor) => (tag & 0xff) * 1000 + (anchor & 0xff);
const isRight = ({ athlete, anchor, range }) => range === millimetres(TAGS[athlete], RADIOS[anchor]) / 1000;

async function start({ tags, fault = () => undefined, timeout = 20, ...options }) {
  const wire = await cable().plug();
  // The tags' clocks are days apart.
  const measure = (tag, anchor) => {
    const faulty = fault(tag, anchor);
    if (faulty === 'never') return undefined;
    return faulty ?? { ms: (tag & 0xff) * 1e8 + performance.now(), mm: millimetres(tag, anchor) };
  };
  const pozyx = new PozyxEmulator(wire, { tags: [0x6e11, 0x6e12], measure });
  const run = watch(
    pozyxSerial({ setup: SETUP, path: wire.path, anchors: RADIOS, tags, timeout, ...options }),
  );
  return { wire, pozyx, run };
}

describeWith(['socat'], 'pozyxSerial', () => {
  it('ranges locally with the requests of the protocol', async () => {
    const { pozyx, run } = await start({ tags: { '9': 'local' } });
    await run.more(8);
    expect(pozyx.requests.slice(0, 5)).toEqual(['R,00,1', 'R,05,1', 'F,b5,016a,1', 'R,05,1', 'F,c7,016a,11']);
    expect(run.values.slice(0, 5).map(({ anchor }) => anchor)).toEqual(['A1', 'A2', 'A3', 'A4', 'A1']);
    expect(run.values.every(isRight)).toBe(true);
  });

  it('has remote tags and its own range in turn, each on its own clock', async () => {
    const { pozyx, run } = await start({ tags: TAGS });
    await run.more(36);
    const call = (name, answer) => [
      `F,b2,00${name}016a,1`,
      'R,05,1',
      'F,b3,116e08,1',
      'R,05,1',
      'R,82,3',
      answer,
    ];
    const requests = [
      'R,05,1',
      ...call('b5', 'F,b4,0001,2'),
      'R,05,1',
      'R,82,3',
      ...call('c7', 'F,b4,000b,12'),
    ];
    expect(pozyx.requests.slice(2, 17)).toEqual(requests);
    expect(
      run.values
        .slice(0, 13)
        .map(({ athlete }) => athlete)
        .join(''),
    ).toBe('4444777799994');
    expect(run.values.every(isRight)).toBe(true);
    expect(run.values.every(({ time }) => Math.abs(time - Date.now() / 1000) < 100)).toBe(true);
    expect(run.reports.filter(({ kind }) => kind === 'drop')).toEqual([]);
  });

  it.each(['R,82', 'F,b4'])('takes the range of a tag that finishes just before %s', async (request) => {
    const { pozyx, run } = await start({ tags: { '4': 0x6e11 } });
    pozyx.finishesBefore = request;
    await run.more(8);
    expect(run.values.every(isRight)).toBe(true);
    expect(run.count('ranging-failed')).toBe(0);
  });

  it("waits for the distance, and does not take the tag's answer to the call for it", async () => {
    const { pozyx, run } = await start({ tags: { '4': 0x6e11 } });
    pozyx.rangingPolls = 5;
    await until(() => run.values.length >= 8 || run.count('tag-failed'));
    expect(run.reports.filter(({ kind }) => kind === 'drop')).toEqual([]);
  });

  it('gives a tag up to a second to answer', async () => {
    const wire = await cable().plug();
    const pozyx = new PozyxEmulator(wire, {
      tags: [0x6e11],
      measure: () => ({ ms: performance.now(), mm: 5000 }),
    });
    pozyx.answerDelay = 300;
    const run = watch(pozyxSerial({ setup: SETUP, path: wire.path, anchors: RADIOS, tags: { '4': 0x6e11 } }));
    await run.more(1);
  });

  it("reads each tag's own IMU in turn, by radio and on the port", async () => {
    const capture = capturePath();
    const { pozyx, run } = await start({ tags: TAGS, imu: true, capture });
    pozyx.imu = (radio) => [100, -200, 1000, 1.5, -2, radio & 0xff];
    await run.more(9, ({ kind }) => kind === 'imu');
    await expectSamePlayback(run, capture);
    const expected = (athlete) => ({
      athlete,
      sensor: 'frame',
      ...sixAxes([1.5, -2, TAGS[athlete] & 0xff, 0.980665, -1.96133, 9.80665]),
    });
    expect(run.values.filter(({ kind }) => kind === 'imu').slice(0, 9)).toMatchObject(
      [...'479479479'].map(expected),
    );
    expect(run.values.filter(({ kind }) => kind === 'range').every(isRight)).toBe(true);
    expect(pozyx.requests).toEqual(
      expect.arrayContaining(['R,54,18', 'F,b2,005412,1', 'F,b3,116e02,1', 'F,b4,0012,19']),
    );
    expect(run.reports.filter(({ kind }) => kind === 'drop')).toEqual([]);
  });

  it('ignores flags that were left from earlier', async () => {
    const { pozyx, run } = await start({ tags: TAGS });
    pozyx.deliver = (request, send) => {
      if (/^(R,00|F,c7|F,b4,000b)/.test(request)) pozyx.flags = 0x19;
      send();
    };
    await run.more(24);
    expect(run.reports.filter(({ kind }) => kind === 'drop')).toEqual([]);
  });

  it('drops a stored range that it has had before, and garbage', async () => {
    let calls = 0;
    const faults = { 5: 'stale', 6: { ms: 0, mm: 0xffffffff } };
    const { run } = await start({ tags: { '9': 'local' }, fault: () => faults[++calls] });
    await run.more(12);
    expect([run.count('repeated-sample'), run.count('impossible-range')]).toEqual([1, 1]);
    expect(run.values.every(isRight)).toBe(true);
  });

  it.each([
    [{ error: 0x12 }, 'ranging timed out, error 0x12', 20],
    ['never', 'it took too long', 0.1],
  ])(
    'names an anchor whose ranging gives %j, goes on with the rest, and takes it back',
    async (failure, why, timeout) => {
      let dead = true;
      const fault = (_, anchor) => (dead && anchor === RADIOS.A2 ? failure : undefined);
      const { run } = await start({ tags: { '4': 0x6e11 }, fault, timeout });
      const trouble = await until(() => run.trouble('anchor-unreachable'));
      expect(trouble).toMatchObject({ athlete: '4', anchor: 'A2', message: expect.stringContaining(why) });
      await run.more(6);
      expect(run.values.some(({ anchor }) => anchor === 'A2')).toBe(false);
      dead = false;
      await run.more(1, ({ anchor }) => anchor === 'A2');
      expect(run.trouble('anchor-unreachable')).toBeUndefined();
    },
  );

  it('names a tag that does not answer, spares the others its turns, and takes it back', async () => {
    const { pozyx, run } = await start({ tags: TAGS });
    pozyx.tags.delete(0x6e12);
    const trouble = await until(() => run.trouble('tag-unreachable'));
    expect(trouble.message).toContain(
      "Athlete 7's tag 0x6E12 does not answer (no acknowledgement came, error 0x17)",
    );
    const before = run.count('tag-failed');
    await run.more(20, ({ athlete }) => athlete === '4');
    expect(run.count('tag-failed') - before).toBeLessThan(10);
    pozyx.tags.add(0x6e12);
    await run.more(1, ({ athlete }) => athlete === '7');
    expect(run.trouble('tag-unreachable')).toBeUndefined();
  });

  it('never takes a late, cut or lost reply for the next one', async () => {
    const capture = capturePath();
    const { pozyx, run } = await start({ tags: { '9': 'local' }, timeout: 0.1, capture });
    let [results, held] = [0, undefined];
    pozyx.deliver = (request, send) => {
      const result = request.startsWith('F,c7') ? ++results : 0;
      if (result === 3) held = [];
      if (held) held.push(send);
      else if (result === 6) send('D,01c0d4');
      else if (result === 9) send('\x00\xffgarbage');
      else send();
      // The range and two requests after it are answered together.
      if (held?.length !== 3) return;
      held.forEach((late) => late());
      held = undefined;
    };
    await run.more(20);
    expect(run.values.every(isRight)).toBe(true);
    expect(run.count('no-reply')).toBeGreaterThanOrEqual(3);
    expect(run.count('junk')).toBe(1);
    await expectSamePlayback(run, capture);
  });

  it('starts again after unplugging', async () => {
    const { wire, run } = await start({ tags: { '4': 0x6e11 }, timeout: 0.5 });
    await run.more(4);
    await wire.unplug();
    await until(() => run.trouble('disconnected'));
    await wire.plug();
    await run.more(8);
    expect(run.values.every(isRight)).toBe(true);
    expect(rises(run.values.filter(({ anchor }) => anchor === 'A1'))).toBe(true);
  });
});
