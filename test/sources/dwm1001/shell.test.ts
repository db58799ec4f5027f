import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Dwm1001Shell } from '../../../src/sources/dwm1001/shell.js';
import { Dwm1001Emulator, tagLines } from '../../support/devices/dwm1001.js';

const LINES = tagLines({ '6A01': 5.42 });

/** Joins the driver straight to the emulator, in virtual time. `play` gives the rounds read in so many seconds. */
function connect(state) {
  vi.useFakeTimers();
  const closing = new AbortController();
  onTestFinished(() => {
    closing.abort();
    vi.useRealTimers();
  });
  let [onCommand, rounds] = [undefined, 0];
  const shell = new Dwm1001Shell({
    command: 'lec',
    report: { junk: vi.fn() },
    wants: (line) => line.ranges?.length > 0,
    take: (lines) => (rounds += lines.length),
  });
  const send = (text) => shell.receive(Buffer.from(text, 'latin1'));
  function write(text) {
    shell.sent(Buffer.from(text));
    text.split('\r').slice(0, -1).forEach(onCommand);
  }
  const node = new Dwm1001Emulator(
    { send, onCommand: (listener) => (onCommand = listener) },
    { lines: LINES, ...state },
  );
  void shell.drive({ signal: closing.signal, write });
  async function play(seconds) {
    rounds = 0;
    await vi.advanceTimersByTimeAsync(seconds * 1000);
    return rounds;
  }
  return { node, play };
}

describe('Dwm1001Shell', () => {
  it.each([
    ['in binary mode', {}, ['lec']],
    ['asleep in low-power mode', { lowPower: true }, ['lec']],
    ['at the prompt', { shell: true }, ['si', 'lec']],
    ['streaming lec', { streams: ['lec'] }, []],
    ['streaming les', { streams: ['les'] }, []],
    ['streaming both', { streams: ['les', 'lec'] }, []],
    ['streaming positions alone', { streams: ['lep'] }, ['si', 'lec']],
  ])('gets each round once from a node that it finds %s', async (_, state, commands) => {
    const { node, play } = connect(state);
    await play(4);
    expect(await play(60)).toBe(600);
    expect(node.commands).toEqual(commands);
  });

  it('starts the stream again within five seconds of a power cut', async () => {
    const { node, play } = connect({ streams: ['lec'] });
    await play(3);
    node.restart();
    await play(5);
    expect(await play(10)).toBe(100);
  });

  it('leaves a tag alone that rests for ten seconds between rounds', async () => {
    const { node, play } = connect({ streams: ['lec'] });
    for (let rest = 0; rest < 3; rest++) {
      node.lines = LINES;
      expect(await play(0.1)).toBe(1);
      node.lines = {};
      await play(9.9);
    }
    expect(new Set(node.commands)).toEqual(new Set(['si']));
  });

  it.each([5, 20, 33, 47])(
    'ends with the stream on after a tag was found on but silent for %s s',
    async (seconds) => {
      const { node, play } = connect({ streams: ['lec'], lines: {} });
      await play(seconds);
      node.lines = LINES;
      await play(15);
      expect(await play(30)).toBe(300);
    },
  );
});
