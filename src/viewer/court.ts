import { drawCourt, grown, svgPath, svgViewBox } from '../format/court-drawing.js';
import type { Area } from '../model/area.js';
import type { Anchor } from '../model/setup.js';
import { clamp } from '../model/units.js';
import { Chair, type Framing, type Layers } from './chair.js';
import { byId, setText, svg } from './dom.js';
import type { Match, AthleteView } from './match.js';

/** The chair is drawn 34 units wide, for a real one's 0.9 m. */
const TRUE_SCALE = 0.9 / 34;
/** Pixels per unit of the chair's drawing: it is true to scale only where its number stays legible. */
const CHAIR_ZOOM = { min: 0.8, max: 1.3 };
/** The longest scale bar, in pixels. */
const SCALE_BAR = 100;
/** Pixels beyond the view, for the marks of the anchors at its edge. */
const RIM = 22;

function anchorMark({ id }: Anchor): SVGElement {
  return svg(
    'g',
    { class: 'anchor', 'data-anchor': id },
    svg('path', { class: 'mark', d: 'M0-6l6 6l-6 6l-6-6z' }),
    svg('g', { class: 'alarm' }, svg('path', { d: 'M0-10l10 17h-20z' }), svg('text', { y: 5 }, '!')),
    svg('text', { class: 'name', y: 4 }, id),
  );
}

/** The round number, such as 2, 5 or 10, at or below a length. */
function roundLength(length: number): number {
  const decade = 10 ** Math.floor(Math.log10(length));
  return decade * ([5, 2].find((factor) => factor * decade <= length) ?? 1);
}

/** The floor from above, in metres, with the anchors and the chairs on it. */
export class Court {
  readonly #element = byId('court', SVGSVGElement);
  readonly #scaleBar = byId('scale', HTMLElement);
  #view: Area | undefined;
  #chairs: Chair[] = [];
  #anchors = new Map<Anchor, SVGElement>();
  #framing: Framing | undefined;

  constructor(readonly onSelect: (athlete: AthleteView) => void) {
    new ResizeObserver(() => this.#fit()).observe(byId('floor', HTMLElement));
  }

  start({ venue, athletes }: Match): void {
    const { bounds, view, lines, zones } = drawCourt(venue);
    // Without a court, athletes often go beyond the anchors.
    this.#view = venue.court ? bounds : view;
    this.#anchors = new Map(venue.anchors.map((anchor) => [anchor, anchorMark(anchor)]));
    this.#chairs = [...athletes.values()].map((athlete) => new Chair(athlete));
    for (const { body, athlete } of this.#chairs)
      body.addEventListener('pointerdown', () => this.onSelect(athlete));
    this.#element.dataset.court = venue.court ?? 'none';
    this.#element.replaceChildren(
      svg('path', { class: 'surface', d: svgPath(lines.slice(0, 1)) }),
      svg('path', { class: 'zones', d: svgPath(zones) }),
      svg('path', { class: 'lines', d: svgPath(lines) }),
      ...this.#anchors.values(),
      ...(['under', 'body', 'over'] as const).flatMap((layer) => this.#chairs.map((chair) => chair[layer])),
    );
    this.#fit();
  }

  draw({ time = NaN, troubles }: Match, selected: AthleteView | undefined, layers: Layers): void {
    this.#element.classList.toggle('inspecting', layers.truth || layers.uncertainty);
    for (const chair of this.#chairs) {
      if (this.#framing) chair.draw(time, this.#framing, layers);
      for (const part of [chair.under, chair.body])
        part.classList.toggle('selected', chair.athlete === selected);
    }
    for (const [{ id }, mark] of this.#anchors) {
      mark.classList.toggle('troubled', troubles?.some(({ anchor }) => anchor === id) ?? false);
    }
  }

  /** Keeps marks and text the same size on the screen, whether the venue is a table or a field. */
  #fit(): void {
    if (!this.#view) return;
    const { minX, minY, maxX, maxY } = this.#view;
    const { width, height } = this.#element.getBoundingClientRect();
    const pixel = Math.max((maxX - minX) / (width - 2 * RIM), (maxY - minY) / (height - 2 * RIM));
    if (!(pixel > 0 && pixel < Infinity)) return;
    const spare = { x: (width * pixel - maxX + minX) / 2, y: (height * pixel - maxY + minY) / 2 };
    const whole = grown(this.#view, spare);
    this.#element.setAttribute('viewBox', svgViewBox(whole));
    this.#element.style.setProperty('--pixel', `${pixel}px`);
    this.#framing = {
      scale: clamp(TRUE_SCALE, CHAIR_ZOOM.min * pixel, CHAIR_ZOOM.max * pixel),
      visible: grown(whole, { x: -RIM * pixel, y: -RIM * pixel }),
    };
    for (const [{ x, y }, mark] of this.#anchors) {
      mark.setAttribute('transform', `translate(${x} ${-y}) scale(${pixel})`);
      mark.classList.toggle('far-side', x > (minX + maxX) / 2);
    }
    const length = roundLength(SCALE_BAR * pixel);
    setText(this.#scaleBar, `${Number(length.toPrecision(1))} m`);
    this.#scaleBar.style.width = `${length / pixel}px`;
  }
}
