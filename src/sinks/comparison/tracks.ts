import { areaAround, type Area } from '../../model/area.js';
import type { Line } from '../../model/comparison.js';
import { drawCourt, svgPath, svgViewBox } from '../../format/court-drawing.js';
import type { Venue } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import { numberAxis } from '../html/axis.js';
import { html, type Markup } from '../html/markup.js';
import { pathData } from '../html/path-data.js';

/** A picture's width over its height. */
const ASPECT = 1.5;

/** The view is this much larger than the track, so that its errors stay in the picture. */
const ROOM = 1.25;

/** Metres across the smallest view, as for an athlete who stands still. */
const NARROWEST = 2;

/** One track to draw. */
export interface TrackPanel {
  readonly title: string;
  readonly className: string;
  readonly track: Line;
}

/** The part of the floor that shows a line. */
export function viewAround(line: Line, venue: Venue): Area {
  const points = line.filter((point) => point !== undefined);
  const { minX, minY, maxX, maxY } = points.length > 0 ? areaAround(points) : drawCourt(venue).view;
  const half = Math.max(NARROWEST, ROOM * (maxX - minX), ROOM * ASPECT * (maxY - minY)) / 2;
  const [x, y] = [(minX + maxX) / 2, (minY + maxY) / 2];
  return { minX: x - half, maxX: x + half, minY: y - half / ASPECT, maxY: y + half / ASPECT };
}

const drawn = (line: Line): string =>
  pathData(
    line.map((point) => point && { x: point.x, y: -point.y }),
    3,
  );

/** The court's lines, which the page holds once for all its pictures. */
export function courtDefinition(venue: Venue): Markup {
  return html`<svg class="definitions" aria-hidden="true">
    <defs><path id="court" class="court" d="${svgPath(drawCourt(venue).lines)}" /></defs>
  </svg>`;
}

/** A track over the true one, with a bar for scale. */
export function trackFigure({ title, className, track }: TrackPanel, truth: Line, view: Area): Markup {
  const width = view.maxX - view.minX;
  const metres = numberAxis(0, width, '', 10).ticks[1]?.value ?? 1;
  const [x, y] = [roundTo(view.minX + 0.03 * width, 3), roundTo(-view.minY - 0.03 * width, 3)];
  return html`<figure class="floor ${className}">
    <figcaption>${title}</figcaption>
    <svg viewBox="${svgViewBox(view)}" role="img" aria-label="Track: ${title}">
      <use href="#court" />
      <path class="truth" d="${drawn(truth)}" />
      <path class="track" d="${drawn(track)}" />
      <path class="scale" d="M${x} ${y}h${metres}" />
      <text transform="translate(${x} ${y}) scale(${width / 340})" y="-6">${metres} m</text>
    </svg>
  </figure>`;
}
