import { clamp, roundTo } from '../../model/units.js';
import type { Axis } from './axis.js';
import { html, type Content, type Markup } from './markup.js';

/** Turns a value into a place in the drawing. Values past the axis land on its end. */
export type Scale = (value: number) => number;

/** The frame of a chart. */
export interface ChartFrame {
  /** The caption, and the name that a screen reader says. */
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Pixels at full size; the chart scales with the page. Default 1060, a whole panel. */
  readonly width?: number;
  /** Default 200. */
  readonly height?: number;
}

/** Options of `chart`. */
export interface ChartOptions extends ChartFrame {
  /** Draws the data, over the grid. */
  readonly draw: (x: Scale, y: Scale) => Content;
  /** Goes under the drawing, such as a `legend`. */
  readonly footer?: Content;
}

/** How many `series-N` classes the styles have. */
const SERIES_STYLES = 6;

/** The class that gives the series with this number its own colour and dash pattern. */
export function seriesClass(index: number): string {
  return `series-${index % SERIES_STYLES}`;
}

/** A key to lines, each in the style of its `className`. */
export function legend(entries: readonly { readonly label: string; readonly className: string }[]): Markup {
  const items = entries.map(
    ({ label, className }) =>
      html`<li>
        <svg viewBox="0 0 28 8" aria-hidden="true"><path class="line ${className}" d="M1 4H27" /></svg
        >${label}
      </li>`,
  );
  return html`<ul class="legend">
    ${items}
  </ul>`;
}

function scaleOf({ min, max }: Axis, from: number, to: number): Scale {
  return (value) => roundTo(from + (to - from) * clamp((value - min) / (max - min), 0, 1), 1);
}

/** A figure with a caption, two labelled axes and a grid, around whatever `draw` returns. */
export function chart({ title, x, y, width = 1060, height = 200, draw, footer }: ChartOptions): Markup {
  const [left, right, top] = [y.label === undefined ? 36 : 52, width - 18, 8];
  const bottom = height - (x.label === undefined ? 22 : 38);
  const [toX, toY] = [scaleOf(x, left, right), scaleOf(y, bottom, top)];
  const yTicks = y.ticks.map(
    ({ value, label }) =>
      html`<path class="grid" d="M${left} ${toY(value)}H${right}" />
        <text x="${left - 6}" y="${toY(value)}" dy="4" text-anchor="end">${label}</text>`,
  );
  const xTicks = x.ticks.map(
    ({ value, label }) =>
      html`<path class="axis" d="M${toX(value)} ${bottom}v4" />
        <text x="${toX(value)}" y="${bottom + 17}" text-anchor="middle">${label}</text>`,
  );
  return html`<figure>
    <figcaption>${title}</figcaption>
    <svg class="chart" viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">
      ${yTicks}${draw(toX, toY)}${xTicks}
      <path class="axis" d="M${left} ${bottom}H${right}" />
      <text x="${(left + right) / 2}" y="${height - 3}" text-anchor="middle">${x.label}</text>
      <text transform="translate(12 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text>
    </svg>
    ${footer}
  </figure>`;
}
