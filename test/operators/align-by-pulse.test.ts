import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { alignByPulse } from '../../src/operators/align-by-pulse.js';
import { marbles } from '../../src/testing.js';

const level = (time, value, channel = 'led') => ({ kind: 'sync', time, channel, level: value });
const gyro = (time) => ({ kind: 'gyro', time, athlete: '4', sensor: 'frame', rate: 0 });

/** The stream sees the pulse at 101 s and the reference at 11 s. */
const OWN = { a: level(100, 0), b: level(101, 1), c: gyro(102), d: gyro(103) };
const REFERENCE = {
  x: level(10, 0),
  y: level(11, 1),
  z: level(12, 1),
  p: level(0, 0, 'wire'),
  q: level(1, 1, 'wire'),
};
const SHIFTED = Object.fromEntries(
  Object.entries(OWN).map(([key, each]) => [key, { ...each, time: each.time - 90 }]),
);

function check({ stream, reference, output, error, unsubscribe, subscriptions, ...options }) {
  return marbles(({ cold, expectObservable, expectSubscriptions }) => {
    const sources = [cold(stream, OWN), cold(reference, REFERENCE)];
    const aligned = sources[0].pipe(alignByPulse({ reference: sources[1], ...options }));
    expectObservable(aligned, unsubscribe).toBe(output, SHIFTED, error);
    subscriptions?.forEach((marble, i) => expectSubscriptions(sources[i].subscriptions).toBe(marble));
  });
}

const noPulse = (which) =>
  new InputError(`The ${which} ended without a sync pulse. Check its channel and levels.`);

describe('alignByPulse', () => {
  it('holds readings until both have seen the pulse, and then lets go of the reference', () => {
    check({
      stream: '   a-b-c------d|',
      reference: 'x-y-z-------',
      output: '   ----(abc)--d|',
      subscriptions: ['^-----------!', '^---!'],
    });
  });

  it('waits for a reference that is slower, even after the stream has ended', () => {
    check({ stream: 'abcd|', reference: '-----xyz', output: '-------(abcd|)' });
  });

  it('uses the channel that is named', () => {
    check({ stream: 'abc|', reference: 'pqxyz', output: '----(abc|)', referenceChannel: 'led' });
  });

  it('drops and counts the oldest readings past its bound', () => {
    const { diagnostics } = check({
      stream: 'abcd|',
      reference: '---xyz',
      output: '-----(bcd|)',
      maxHeld: 3,
    });
    expect(diagnostics).toMatchObject([{ code: 'before-pulse', kind: 'drop', count: 1 }]);
  });

  it('fails when either ends without a pulse', () => {
    check({ stream: 'a-c|', reference: '-', output: '---#', error: noPulse('stream') });
    check({ stream: '--abc', reference: 'x|', output: '--#', error: noPulse('reference') });
  });

  it('passes on empty, never and errors', () => {
    check({ stream: '|', reference: '-', output: '|' });
    check({ stream: '-', reference: 'xyz', output: '-' });
    check({ stream: 'ab#', reference: 'xyz', output: '--#' });
    check({ stream: 'abc', reference: '-#', output: '-#' });
  });

  it('unsubscribes from both', () => {
    check({
      stream: 'abcd',
      reference: 'x---y',
      output: '--',
      unsubscribe: '^-!',
      subscriptions: ['^-!', '^-!'],
    });
  });
});
