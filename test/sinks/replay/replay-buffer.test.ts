import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ReplayBuffer } from '../../../src/sinks/replay/replay-buffer.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';

const valuesOf = (length) =>
  Array.from({ length }, (_, number) => ({ time: Math.floor(number / 3), number }));

describe('ReplayBuffer', () => {
  it('finds and slices as a plain array does', () => {
    const place = fc.oneof(fc.nat(800), fc.constantFrom(0, 255, 256, 512));
    const property = fc.property(place, place, place, (length, from, to) => {
      const [buffer, values] = [new ReplayBuffer(), valuesOf(length)];
      for (const value of values) buffer.add(value);
      expect(buffer.slice(from, to)).toEqual(values.slice(from, to));
      expect(buffer.find((time) => time >= from / 3)).toBe(
        values.filter(({ time }) => time < from / 3).length,
      );
    });
    fc.assert(property, { seed: 1 });
  });

  it('lets a reader follow the writer to the end', async () => {
    const [buffer, values] = [new ReplayBuffer(), valuesOf(700)];
    const read = collect(buffer.read(10));
    for (const value of values) {
      buffer.add(value);
      if (value.number % 97 === 0) await new Promise(setImmediate);
    }
    buffer.finish();
    expect(await read).toEqual(values.slice(10));
  });
});
