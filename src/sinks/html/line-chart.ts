import type { Point } from '../../model/setup.js';
import { chart, legend, seriesClass, type ChartFrame, type Scale } from './chart.js';
import { html, type Content, type Markup } from './markup.js';
import { pathData } from './path-data.js';

/** One line of a chart. */
export interface Series {
  readonly label: string;
  /** In the axes' units. The line breaks at an undefined point. Every point is drawn, so thin them first. */
  readonly points: readonly (Point | undefined)[];
  /** Default: the `seriesClass` of its place in the list. */
  readonly className?: string;
}

/** Options of `lineChart`. */
export interface LineChartOptions extends ChartFrame {
  readonly series: readonly Series[];
  /** Draws behind the lines. */
  readonly backdrop?: (x: Scale, y: Scale) => Content;
}

/** Lines that differ in both colour and dash pattern, with a legend when there are several. */
export function lineChart({ series, backdrop, ...frame }: LineChartOptions): Markup {
  const lines = series.map((line, i) => ({ ...line, className: line.className ?? seriesClass(i) }));
  const draw = (x: Scale, y: Scale): Content => [
    backdrop?.(x, y),
    lines.map(({ points, className }) => {
      const placed = points.map((point) => point && { x: x(point.x), y: y(point.y) });
      return html`<path class="line ${className}" d="${pathData(placed)}" />`;
    }),
  ];
  return chart({ ...frame, draw, footer: lines.length > 1 && legend(lines) });
}
