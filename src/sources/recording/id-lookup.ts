import { quoteList, quote } from '../../model/quote.js';
import { unguardFormula } from '../../format/text.js';
import type { Row } from '../table/index.js';

/** What is left of an id after a spreadsheet or a typist has had it: `a1` for `A1`, `7` or `7.0` for `07`. */
function worn(id: string): string {
  const plain = id.normalize('NFKC').trim().toLowerCase();
  return plain.replace(/^0*(\d+)(?:[.,]0+)?$/, '$1');
}

/** The item with an id or, failing that, the only one whose id can have been worn to it. */
export function wornId<T extends { readonly id: string }>(id: string, known: readonly T[]): T | undefined {
  const matches = known.filter((item) => worn(item.id) === worn(id));
  return matches.length === 1 ? matches[0] : matches.find((item) => item.id === id);
}

/** Finds the anchor or athlete that a cell names, and refuses a cell that names none or could name two. */
export function idLookup<T extends { readonly id: string }>(
  what: 'anchor' | 'athlete',
  known: readonly T[],
): (text: string, row: Row) => T {
  const found = new Map<string, T>();
  function search(text: string, row: Row): T {
    const item = wornId(unguardFormula(text), known) ?? wornId(text, known);
    if (!item) {
      const ids = quoteList(known.map(({ id }) => id));
      const cure = `Add it to "${what}s" there, or correct the row.`;
      throw row.error(`Unknown ${what} ${quote(text)}: recording.json has ${ids}. ${cure}`);
    }
    found.set(text, item);
    return item;
  }
  return (text, row) => found.get(text) ?? search(text, row);
}
