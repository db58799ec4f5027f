/** A last line without a line end is either whole or cut short. Only the rows above it can tell which. */

/** A number cut after this many decimals has lost less than any of our sensors resolves. */
const ENOUGH_DECIMALS = 6;

/** What is lost when a number's or a date-time's end is cut off. */
function shapeOf(cell: string): { digits: number; decimals: number; suffix: number } {
  const [, whole = '', decimals = '', suffix = ''] = /^[+-]?([^.,]*)(?:[.,](\d*)(.*))?$/s.exec(cell) ?? [];
  return { digits: whole.length, decimals: decimals.length, suffix: suffix.length };
}

/** Whether a number is written out as far as those above it, so that nothing can be missing from its end. */
export function isWholeNumber(cell: string, above: readonly string[]): boolean {
  const shapes = above.filter((other) => /\d/.test(other)).map(shapeOf);
  if (!/\d/.test(cell)) return cell === '' ? shapes.length === 0 : isWholeText(cell, above);
  const most = (part: keyof ReturnType<typeof shapeOf>): number =>
    shapes.reduce((max, shape) => Math.max(max, shape[part]), 0);
  const { digits, decimals, suffix } = shapeOf(cell);
  if (shapes.length > 0 && shapes.every((shape) => shape.suffix > 0)) return suffix >= most('suffix');
  if (suffix > 0) return /e[+-]?\d+$/i.test(cell);
  if (most('decimals') === 0) return decimals > 0 || digits >= most('digits');
  return decimals >= Math.min(most('decimals'), ENOUGH_DECIMALS);
}

/**
 * Whether a number lacks only the last decimal, in a column that leaves trailing zeros off. It is then either whole
 * or wrong by less than ten in that decimal, and keeping it loses less than dropping it.
 */
export function isNearlyWhole(cell: string, above: readonly string[]): boolean {
  const { decimals, suffix } = shapeOf(cell);
  const isAlike = (other: string): boolean => shapeOf(other).decimals === decimals;
  return decimals > 0 && suffix === 0 && isWholeNumber(`${cell}0`, above) && above.some(isAlike);
}

/** Whether a text is not just the start of one above it. */
export function isWholeText(cell: string, above: readonly string[]): boolean {
  // A cut in the middle of a character leaves another one.
  const start = above.includes(cell) ? cell : cell.replace(/\P{ASCII}+$/u, '');
  return !above.some((other) => other !== cell && other.startsWith(start));
}
