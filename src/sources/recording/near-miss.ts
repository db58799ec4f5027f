/** Whether one added, lost, wrong or swapped letter turns `a` into `b`. */
function oneEditApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const swapped = x.charAt(1) + x.charAt(0) + x.slice(2);
  return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) || swapped === y;
}

/** The known word that a word is most likely a slip for. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  return known.find((candidate) => {
    const meant = candidate.toLowerCase();
    if (Math.min(typed.length, meant.length) < 3) return false;
    return oneEditApart(typed, meant) || meant.startsWith(typed) || meant.endsWith(typed);
  });
}
