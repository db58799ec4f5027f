import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { FrameSplitter, MAX_FRAME } from '../../../src/sources/live/frame-splitter.js';

describe('FrameSplitter', () => {
  it('gives the same frames however the bytes are cut', () => {
    const chunks = fc.array(fc.array(fc.constantFrom(10, 13, 65, 0, 0xc9, 0xff)));
    const property = fc.property(chunks, (pieces) => {
      const splitter = new FrameSplitter('text', () => expect.unreachable());
      const whole = Buffer.from(pieces.flat()).toString('latin1').split(/\r|\n/);
      expect(pieces.flatMap((piece) => splitter.push(Buffer.from(piece)))).toEqual(
        whole.slice(0, -1).filter(Boolean),
      );
      expect(splitter.rest).toBe(whole.at(-1));
    });
    fc.assert(property, { seed: 1 });
  });

  it('keeps a carriage return in a binary frame', () => {
    expect(new FrameSplitter('binary', vi.fn()).push(Buffer.from('a\rb\n'))).toEqual(['a\rb']);
  });

  it('skips an endless frame whole, counts it once and holds none of it', () => {
    const overflow = vi.fn();
    const splitter = new FrameSplitter('text', overflow);
    for (let i = 0; i < 100; i++) {
      expect(splitter.push(Buffer.alloc(1000, 'x'))).toEqual([]);
      expect(splitter.rest.length).toBeLessThanOrEqual(MAX_FRAME);
    }
    expect(splitter.push(Buffer.from('tail\nnext\n'))).toEqual(['next']);
    expect(overflow).toHaveBeenCalledOnce();
  });
});
