import { quote } from './text.js';

/** Items in a message, past which the rest are only counted. */
const SHOWN = 12;

/** For messages: a user's ids or headings, each in quotes, in a list of readable length. */
export function quoteList(items: readonly string[]): string {
  const more = items.length > SHOWN ? ` and ${items.length - SHOWN} more` : '';
  return items.length === 0 ? 'none' : items.slice(0, SHOWN).map(quote).join(', ') + more;
}
