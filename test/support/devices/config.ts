import { expect } from 'vitest';

/** A config's text with a user's edits. Each text to replace must be there. */
export function edited(text, edits) {
  return Object.entries(edits).reduce((result, [from, to]) => {
    expect(result).toContain(from);
    return result.replaceAll(from, to);
  }, text);
}

/** Metres from an antenna to an anchor. */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
