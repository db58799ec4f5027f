import type { Pieces, Report, TracePoint } from '../../../model/report.js';
import type { Point } from '../../../model/setup.js';
import { roundTo } from '../../../model/units.js';
import { timeAxis, type Axis } from '../../html/axis.js';
import type { Scale } from '../../html/chart.js';
import { lineChart, type LineChartOptions } from '../../html/line-chart.js';
import { html, type Content, type Markup } from '../../html/markup.js';

/** Pixels that a letter of a period's name takes at most, give or take. */
const LETTER_WIDTH = 7;
/** Pixels between the marks of the time axis at least. */
const TICK_SPACING = 70;

/** A trace as the points of a line, lifted at its gaps. Each is the mean of the `count` points round it. */
export function tracePoints(pieces: Pieces<TracePoint>, count = 1): (Point | undefined)[] {
  const smoothed = ({ time }: TracePoint, i: number, piece: readonly TracePoint[]): Point => {
    const near = piece.slice(Math.max(0, i - Math.floor(count / 2)), i + Math.ceil(count / 2));
    return { x: time, y: near.reduce((sum, { mean }) => sum + mean, 0) / near.length };
  };
  return pieces.flatMap((piece) => [...piece.map(smoothed), undefined]);
}

/** Shades the periods, and names those that are wide enough. */
function periodBands({ periods }: Report, axis: Axis, x: Scale, y: Scale): Content {
  return periods.map(({ name, start, end }) => {
    const [left, width, top] = [x(start), roundTo(x(end) - x(start), 1), y(axis.max)];
    const fits = name.length * LETTER_WIDTH < width;
    return html`<rect class="period" x="${left}" y="${top}" width="${width}" height="${y(axis.min) - top}" />
      ${fits && html`<text x="${left + 4}" y="${top + 12}">${name}</text>`}`;
  });
}

/** Lines over the whole time of a report, with its periods behind them. */
export function timeChart(report: Report, options: Omit<LineChartOptions, 'x'> & { width: number }): Markup {
  return lineChart({
    ...options,
    x: timeAxis(report.origin, report.end, options.width / TICK_SPACING),
    backdrop: (x, y) => [periodBands(report, options.y, x, y), options.backdrop?.(x, y)],
  });
}
