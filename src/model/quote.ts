/** For messages: a user's value in quotes, on one line, cut to a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text);
}

/** Items in a message, past which the rest are only counted. */
const SHOWN = 12;

/** For messages: a user's ids or headings, each in quotes, in a list of readable length. */
export function quoteList(items: readonly string[]): string {
  const more = items.length > SHOWN ? ` and ${items.length - SHOWN} more` : '';
  return items.length === 0 ? 'none' : items.slice(0, SHOWN).map(quote).join(', ') + more;
}
