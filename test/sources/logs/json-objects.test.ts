import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JsonObjects } from '../../../src/sources/logs/json-objects.js';

function scan(text, size = text.length) {
  const objects = new JsonObjects('t');
  const found = [];
  for (let i = 0; i < text.length; i += size) found.push(...objects.push(text.slice(i, i + size)));
  return { found, unfinished: objects.unfinished };
}

describe('JsonObjects', () => {
  it('finds the same objects in any layout and in pieces of any size', () => {
    const messages = fc.array(
      fc.record({ note: fc.string(), inner: fc.record({ x: fc.integer() }), t: fc.integer() }),
    );
    const layouts = fc.constantFrom(
      (all) => JSON.stringify({ Meas: { all } }),
      (all) => JSON.stringify(all, null, 2),
      (all) => all.map((message) => `tags [${JSON.stringify(message)}]\r\n`).join(''),
    );
    const property = fc.property(messages, layouts, fc.integer({ min: 1, max: 40 }), (all, layout, size) => {
      const { found, unfinished } = scan(layout(all), size);
      expect(found.map((text) => JSON.parse(text))).toEqual(all);
      expect(unfinished).toBe(0);
    });
    fc.assert(property, { seed: 1 });
  });

  it('goes on after a line that was cut inside a string, and counts it', () => {
    expect(scan('{"t":1,"note":"cu\n{"t":2}\n{"t":3,"x', 1)).toEqual({ found: ['{"t":2}'], unfinished: 2 });
  });

  it('takes neither a value nor a longer key for the key', () => {
    expect(scan('{"a":"t"} {"tt":1} {"a":"{\\"t\\":1}"}').found).toEqual([]);
  });

  it('reads a document that is longer than any line may be', () => {
    const { found } = scan(`{"all":[${'{"t":1,"padding":"0123456789"},'.repeat(50_000)}]}`, 65_536);
    expect(found).toHaveLength(50_000);
  });
});
