/** Users' text stays text: one escape for each place that it is shown in. */

/** For HTML and SVG, in content and in quoted attributes. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const spellOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** For terminals: control characters other than a line feed, and direction overrides, are spelled out. */
export function escapeTerminal(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, spellOut);
}

/** For a file's text that may reach a terminal: like `escapeTerminal`, but tabs and CR LF stay. */
export function escapeCommands(text: string): string {
  return text.replace(/[^\t\n\r -~\xa0-\u2029\u202f-\u2065\u206a-\uffff]|\r(?!\n)/g, spellOut);
}

const FORMULA = /^'*[=+\-@\t\r]/;

/** For spreadsheets: an apostrophe goes before text that would be run as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** A text cell of a CSV file: guarded, and quoted where it needs to be. */
export function csvCell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;\t\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Rows as aligned columns for a terminal. The first `textColumns` are aligned left and the rest right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const cells = rows.map((row) => row.map((cell) => escapeTerminal(cell).replaceAll('\n', ' ')));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const pad = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i] ?? 0) : cell.padStart(widths[i] ?? 0);
  return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
