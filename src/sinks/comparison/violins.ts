import type { Outcome } from '../../model/comparison.js';
import { numberAxis } from '../html/axis.js';
import { chart, seriesClass, type Scale } from '../html/chart.js';
import { html, type Content, type Markup } from '../html/markup.js';
import { pathData } from '../html/path-data.js';

/** The axis reaches this quantile of the widest spread, so that a few wild errors do not flatten every violin. */
const SHOWN = 0.98;

/** Points along each side of a violin. */
const STEPS = 60;

/** Half the widest part of a violin, as a share of the room between two. */
const HALF_WIDTH = 0.36;

/** The kernel's width as a share of the interquartile range: Silverman's rule for some hundreds of points. */
const BANDWIDTH = 0.2;

/** A quantile of the error, in millimetres. */
const at = ({ quantiles }: Outcome, share: number): number =>
  1000 * (quantiles[Math.floor(share * (quantiles.length - 1))] ?? 0);

/** A Gaussian kernel estimate from 0 to `top` millimetres, reflected at zero and scaled to a peak of 1. */
function density(outcome: Outcome, top: number): number[] {
  const width = Math.max(BANDWIDTH * (at(outcome, 0.75) - at(outcome, 0.25)), top / STEPS, Number.EPSILON);
  const kernel = (apart: number): number => Math.exp(-0.5 * (apart / width) ** 2);
  const values = Array.from({ length: STEPS + 1 }, (_, step) => {
    const error = (top * step) / STEPS;
    return outcome.quantiles.reduce((sum, q) => sum + kernel(error - 1000 * q) + kernel(error + 1000 * q), 0);
  });
  const peak = Math.max(...values) || 1;
  return values.map((value) => value / peak);
}

function violin(outcome: Outcome, place: number, limit: number, x: Scale, y: Scale): Markup {
  const top = Math.min(limit, at(outcome, 1));
  const widths = density(outcome, top);
  const side = (sign: number) =>
    widths.map((width, step) => ({ x: x(place + sign * HALF_WIDTH * width), y: y((top * step) / STEPS) }));
  const [centre, rmse] = [x(place), 1000 * outcome.score.rmse];
  return html`<g class="violin ${seriesClass(place)}">
    <path class="body" d="${pathData([...side(1), ...side(-1).reverse()])}z" />
    <path class="whisker" d="M${centre} ${y(at(outcome, 0.05))}V${y(at(outcome, 0.95))}" />
    <path class="box" d="M${centre} ${y(at(outcome, 0.25))}V${y(at(outcome, 0.75))}" />
    <circle cx="${centre}" cy="${y(at(outcome, 0.5))}" r="2.5" />
    ${rmse <= limit && html`<path class="whisker" d="M${centre - 14} ${y(rmse)}h28" />`}
  </g>`;
}

export const VIOLIN_NOTE =
  'A violin is wide where errors are common. The bar holds the middle half and the thin line the middle 90 %; ' +
  'the dot is the median and the cross line the RMSE. A long tail is cut off at the top of the chart.';

/** The distribution of each variant's error, side by side on one scale. */
export function violins(
  title: string,
  quantity: string,
  outcomes: readonly Outcome[],
  width: number,
): Markup {
  const y = numberAxis(0, Math.max(...outcomes.map((outcome) => at(outcome, SHOWN))), `${quantity}, mm`, 7);
  const ticks = outcomes.map(({ label }, value) => ({ value, label }));
  const draw = (toX: Scale, toY: Scale): Content =>
    outcomes.map((outcome, k) => outcome.quantiles.length > 0 && violin(outcome, k, y.max, toX, toY));
  return chart({ title, x: { min: -0.5, max: outcomes.length - 0.5, ticks }, y, width, height: 300, draw });
}
