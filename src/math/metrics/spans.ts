import type { Span } from '../../model/report.js';

export const ALL_TIME: Span = { start: -Infinity, end: Infinity };

/** Whether a moment is in a span. One on the edge between two spans is in the later one. */
export function isWithin({ start, end }: Span, time: number): boolean {
  return time >= start && time < end;
}

/** The parts of some spans that lie inside another. */
export function clipped(spans: readonly Span[], to: Span): Span[] {
  return spans
    .map(({ start, end }) => ({ start: Math.max(start, to.start), end: Math.min(end, to.end) }))
    .filter(({ start, end }) => end > start);
}

/** The parts of some spans that lie outside all the holes. */
export function without(spans: readonly Span[], holes: readonly Span[]): readonly Span[] {
  return holes.reduce(
    (left, hole) =>
      left.flatMap((span) =>
        clipped(
          [
            { start: -Infinity, end: hole.start },
            { start: hole.end, end: Infinity },
          ],
          span,
        ),
      ),
    spans,
  );
}

/** The same time in order, with spans that overlap made into one. */
export function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const open = start <= (result.at(-1)?.end ?? -Infinity) ? result.pop() : undefined;
    result.push({ start: open?.start ?? start, end: Math.max(end, open?.end ?? end) });
  }
  return result;
}
