import { areaAround, type Area } from '../../../model/area.js';
import { drawCourt, svgPath, svgViewBox, type Strip } from '../../../format/court-drawing.js';
import type { HeatMap, Pieces, Report } from '../../../model/report.js';
import type { Point } from '../../../model/setup.js';
import { roundTo } from '../../../model/units.js';
import { numberAxis } from '../../html/axis.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { pathData } from '../../html/path-data.js';
import { heatContours } from './contours.js';

/** The shares of the time that the heat map outlines, from its palest shade to its darkest. */
const HEAT_SHARES = [0.95, 0.75, 0.5, 0.25, 0.1];
/** Tracks are drawn on a grid of this many steps along the picture's longer side. */
const RESOLUTION = 1000;
/** Past this many, the anchors' names would hide the floor. */
const MAX_NAMED_ANCHORS = 16;

/** Metres shown round a track, so that one of a chair that never moved still has a picture. */
const LEAST_MARGIN = 0.25;

const longerSide = ({ minX, minY, maxX, maxY }: Area): number => Math.max(maxX - minX, maxY - minY);

/** Without a court, the athletes may well have left the anchors' area. */
function viewOf({ setup, athletes }: Report): Area {
  const { view } = drawCourt(setup);
  if (setup.court) return view;
  const visited = areaAround(athletes.flatMap(({ track }) => track.flat()));
  const margin = Math.max(0.04 * longerSide(visited), LEAST_MARGIN);
  const box = setup.anchors.length > 0 || visited.minX > visited.maxX ? view : visited;
  return {
    minX: Math.min(box.minX, visited.minX - margin),
    minY: Math.min(box.minY, visited.minY - margin),
    maxX: Math.max(box.maxX, visited.maxX + margin),
    maxY: Math.max(box.maxY, visited.maxY + margin),
  };
}

/** Draws on the floor of one report. */
export class Maps {
  readonly #view: Area;
  /** Metres per step of the drawing grid. */
  readonly #unit: number;

  constructor(private readonly report: Report) {
    this.#view = viewOf(report);
    this.#unit = longerSide(this.#view) / RESOLUTION;
  }

  /** The floor and its markings, which the page holds once for all its maps. */
  definitions(): Markup {
    const { setup } = this.report;
    const { lines, zones } = drawCourt(setup);
    const anchors = setup.anchors.map(({ id, ...place }) => {
      const { x, y } = this.#place(place);
      const onLeft = place.x < (this.#view.minX + this.#view.maxX) / 2;
      const name =
        setup.anchors.length <= MAX_NAMED_ANCHORS &&
        html`<text x="${x + (onLeft ? 12 : -12)}" y="${y + 5}" text-anchor="${onLeft ? 'start' : 'end'}"
          >${id}</text
        >`;
      return html`<path d="M${x} ${y - 8}l7 13h-14z" />${name}`;
    });
    return html`<svg class="definitions" aria-hidden="true">
      <defs>
        <g id="floor">
          <path class="floor" d="${svgPath(lines.slice(0, 1))}" />
          <path class="paint" d="${svgPath(zones)}" />
        </g>
        <g id="markings">
          <path class="markings" stroke-width="${roundTo(2 * this.#unit, 4)}" d="${svgPath(lines)}" />
          <g class="anchors" transform="scale(${this.#unit})">
            ${anchors}${!setup.court && this.#scaleBar()}
          </g>
        </g>
      </defs>
    </svg>`;
  }

  /** Where one athlete, or several together, spent their time. */
  heatMap(title: string, maps: readonly HeatMap[], className: string): Markup {
    const shades = heatContours(maps, HEAT_SHARES).map(
      (loops, i) => html`<path class="heat heat-${i}" d="${this.#path(loops)}" />`,
    );
    const key = HEAT_SHARES.map((share, i) => html`<li><i class="heat-${i}"></i>${100 * share} %</li>`);
    const footer = html`<ul class="legend">
      ${key.toReversed()}
      <li>of the time</li>
    </ul>`;
    return this.#figure(title, className, shades, footer);
  }

  /** The path that an athlete took, from a ring to a dot. */
  track(title: string, track: Pieces<Point>, className: string): Markup {
    const end = (point: Point | undefined, name: string): Content =>
      point &&
      html`<circle class="${name}" cx="${this.#place(point).x}" cy="${this.#place(point).y}" r="8" />`;
    // The more there is to draw, the finer the line, so that a whole match does not turn into a blot.
    const width = roundTo(Math.min(2.6, 1100 / Math.sqrt(RESOLUTION + this.#length(track) * 20)), 1);
    const drawing = [
      html`<path class="track" stroke-width="${width}" d="${this.#path(track)}" />`,
      end(track[0]?.[0], 'first'),
      end(track.at(-1)?.at(-1), 'last'),
    ];
    return this.#figure(
      title,
      className,
      drawing,
      html`<ul class="legend">
        <li>○ start</li>
        <li>● end</li>
      </ul>`,
    );
  }

  #figure(title: string, className: string, drawing: Content, footer: Markup): Markup {
    return html`<figure class="map ${className}">
      <figcaption>${title}</figcaption>
      <svg viewBox="${svgViewBox(this.#view)}" role="img" aria-label="${title}">
        <use href="#floor" />
        <g transform="scale(${this.#unit})">${drawing}</g>
        <use href="#markings" />
      </svg>
      ${footer}
    </figure>`;
  }

  #scaleBar(): Markup {
    const metres = numberAxis(0, this.#view.maxX - this.#view.minX, '', 8).ticks[1]?.value ?? 1;
    const { x, y } = this.#place({ x: (this.#view.minX + this.#view.maxX - metres) / 2, y: this.#view.minY });
    const length = Math.round(metres / this.#unit);
    return html`<path d="M${x} ${y - 8}h${length}v3h${-length}z" />
      <text x="${x + length / 2}" y="${y - 15}">${metres} m</text>`;
  }

  #place({ x, y }: Point): Point {
    return { x: Math.round(x / this.#unit), y: Math.round(-y / this.#unit) };
  }

  #path(strips: readonly Strip[]): string {
    return pathData(
      strips.flatMap((strip) => [...strip.map((point) => this.#place(point)), undefined]),
      0,
    );
  }

  /** In steps of the drawing grid. */
  #length(track: Pieces<Point>): number {
    const steps = track.flatMap((piece) =>
      piece.map(({ x, y }, i) => Math.hypot(x - (piece[i - 1]?.x ?? x), y - (piece[i - 1]?.y ?? y))),
    );
    return steps.reduce((total, metres) => total + metres, 0) / this.#unit;
  }
}
