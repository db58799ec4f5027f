/** A spreadsheet takes the id `0022` for 22, and `12E3` for 1.20E+04. Any spelling that keeps ids apart will do. */
function idOf(cell: string): string {
  const [, first, second = '', power = ''] = /^(\d)\.(\d)0E\+(\d\d)$/.exec(cell) ?? [];
  if (first === undefined) return cell.replace(/^\d{1,3}$/, (digits) => digits.padStart(4, '0'));
  return second === '0' ? `${first}E${power}` : `${first}${second}E${Number(power) - 1}`;
}

/** A node's line as it was before a spreadsheet changed its delimiter, its decimal mark, its zeros and its ids. */
export function fromSpreadsheet(text: string): string {
  const cells = text.split(/[;\t]/.test(text) ? /[;\t]/ : ',').map((cell) => cell.replace(',', '.'));
  if (text.includes('[')) return cells.join().replace(/,-?\d+(?=,[^x])/g, '$&.0');
  // In a line's shape, `i` is an id and `m` is metres.
  const anchors = '-immmm'.repeat(Math.min(parseInt(cells[1] ?? '') || 0, cells.length));
  const shape = cells[0] === 'DIST' ? `--${anchors}-mmm` : cells.length > 5 ? '--immm' : '-mmm';
  // Where only the last number lacks its decimals, the line was cut.
  if (
    cells
      .slice(0, -1)
      .every((cell, i) => (shape[i] === 'i' ? cell.length === 4 : shape[i] !== 'm' || /\.\d\d$/.test(cell)))
  )
    return cells.join();
  return cells
    .map((cell, i) =>
      shape[i] === 'i' ? idOf(cell) : shape[i] === 'm' ? cell.replace(/^-?\d{1,3}$/, '$&.0') : cell,
    )
    .join();
}
