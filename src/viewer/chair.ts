import { distanceOutside, type Area } from '../model/area.js';
import { svgPath } from '../format/court-drawing.js';
import { TRAIL_SECONDS } from '../format/live-messages.js';
import type { PoseRecord } from '../format/pose-record.js';
import { isLocated, type PoseStatus } from '../model/pose.js';
import { clamp, toDegrees } from '../model/units.js';
import { shirt, teamClass } from './badge.js';
import { svg } from './dom.js';
import { unbroken, type Place } from './history.js';
import type { AthleteView } from './match.js';

/** What is drawn on demand. */
export interface Layers {
  trails: boolean;
  uncertainty: boolean;
  truth: boolean;
}

/** How the court lies on the screen. */
export interface Framing {
  /** Metres that one unit of a chair's drawing takes. */
  readonly scale: number;
  /** Where a chair can be seen. */
  readonly visible: Area;
}

/** Standard deviations to the rim of the ellipse that holds 95 % of a two-dimensional normal distribution. */
const SIGMAS_95 = Math.sqrt(-2 * Math.log(0.05));
/** Shares of the trail's length. They are drawn over each other, so that it fades with age. */
const TRAIL_PARTS = [1, 0.75, 0.5, 0.25];

const WITHOUT_UWB = new Set<PoseStatus>(['wheels', 'imu+wheels', 'predicted']);

/** The half axes in metres of the 95 % ellipse, and the direction of the long one in degrees. */
export function ellipseOf(pose: PoseRecord): { long: number; short: number; degrees: number } | undefined {
  if (pose.sd_x_m === null || pose.sd_y_m === null) return undefined;
  const [xx, yy, xy] = [pose.sd_x_m ** 2, pose.sd_y_m ** 2, (pose.corr_xy ?? 0) * pose.sd_x_m * pose.sd_y_m];
  const [mean, spread] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  return {
    long: SIGMAS_95 * Math.sqrt(mean + spread),
    short: SIGMAS_95 * Math.sqrt(Math.max(0, mean - spread)),
    degrees: toDegrees(Math.atan2(2 * xy, xx - yy) / 2),
  };
}

const moveTo = ({ x_m, y_m }: Pick<Place, 'x_m' | 'y_m'>): string => `translate(${x_m} ${-y_m})`;

/** Shows an element with a transform, or hides it without one. */
function place(element: SVGElement, transform: string | false | undefined): void {
  element.style.display = transform ? '' : 'none';
  if (transform) element.setAttribute('transform', transform);
}

/** One athlete on the court: the chair, what lies under all chairs, and what lies over them. */
export class Chair {
  readonly under: SVGElement;
  readonly body: SVGElement;
  readonly over: SVGElement;
  readonly #trail = TRAIL_PARTS.map(() => svg('path', { class: 'trail' }));
  readonly #ellipse = svg('ellipse', { class: 'uncertainty' });
  readonly #truth = svg('path', { class: 'truth', d: 'M-7 0h14M0-7v14' });
  readonly #frame = svg(
    'g',
    { class: 'frame' },
    svg('path', { class: 'nose', d: 'M7-10.5L24 0L7 10.5z' }),
    svg('path', { class: 'wheels', d: 'M-10-15.5h20M-10 15.5h20' }),
  );

  constructor(readonly athlete: AthleteView) {
    const attributes = { class: teamClass(athlete), 'data-athlete': athlete.id };
    const halo = svg('circle', { class: 'halo', r: 27 });
    const axle = svg('circle', { class: 'axle', r: 3 });
    this.under = svg('g', attributes, ...this.#trail);
    this.body = svg('g', attributes, svg('title', {}, athlete.name), halo, this.#frame, axle, shirt(athlete));
    this.body.classList.add('chair');
    this.over = svg('g', attributes, this.#ellipse, this.#truth);
  }

  draw(time: number, { scale, visible }: Framing, layers: Layers): void {
    const pose = this.athlete.isOffMap(time) ? undefined : this.athlete.at(time);
    const { x_m: x = 0, y_m: y = 0 } = pose ?? {};
    const shown = { x_m: clamp(x, visible.minX, visible.maxX), y_m: clamp(y, visible.minY, visible.maxY) };
    place(this.body, pose && `${moveTo(shown)} scale(${scale})`);
    this.body.classList.toggle('beyond', distanceOutside(visible, { x, y }) > 0);
    place(this.#frame, typeof pose?.heading_deg === 'number' && `rotate(${-pose.heading_deg})`);
    this.body.classList.toggle('unsure', pose !== undefined && WITHOUT_UWB.has(pose.status));

    const ellipse = layers.uncertainty && pose && ellipseOf(pose);
    place(this.#ellipse, ellipse && `${moveTo(pose)} rotate(${-ellipse.degrees})`);
    if (ellipse) {
      this.#ellipse.setAttribute('rx', String(ellipse.long));
      this.#ellipse.setAttribute('ry', String(ellipse.short));
    }

    const truth = layers.truth && this.athlete.truth.at(time);
    place(this.#truth, truth && `${moveTo(truth)} scale(${scale})`);

    const trail = layers.trails && pose ? [...this.athlete.between(time - TRAIL_SECONDS, time), pose] : [];
    this.#trail.forEach((path, i) => {
      const start = time - TRAIL_SECONDS * (TRAIL_PARTS[i] ?? 0);
      const part = trail.filter(({ time_s, status }) => time_s >= start && isLocated(status));
      const strips = unbroken(part).map((run) => run.map(({ x_m, y_m }) => ({ x: x_m, y: y_m })));
      path.setAttribute('d', svgPath(strips));
    });
  }
}
