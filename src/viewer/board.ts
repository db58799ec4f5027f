import { badge } from './badge.js';
import { byId, html, setText } from './dom.js';
import type { AthleteView, Match } from './match.js';
import { figuresOf } from './roster.js';

interface Tile {
  readonly athlete: AthleteView;
  readonly element: HTMLElement;
  readonly figures: Readonly<Record<'speed' | 'turning' | 'distance', HTMLElement>>;
}

function createTile(athlete: AthleteView): Tile {
  const figures = { speed: html('b'), turning: html('b'), distance: html('b') };
  const entry = (name: string, figure: HTMLElement, unit: string): HTMLElement =>
    html('div', {}, html('dt', {}, name), html('dd', {}, figure, ` ${unit}`));
  const element = html(
    'li',
    { 'data-athlete': athlete.id },
    html('h3', {}, badge(athlete), html('span', {}, athlete.name)),
    html(
      'dl',
      {},
      entry('Speed', figures.speed, 'm/s'),
      entry('Turning', figures.turning, '°/s'),
      entry('Distance', figures.distance, 'm'),
    ),
  );
  return { athlete, element, figures };
}

/** A tile for each athlete without UWB. Where there are only such athletes, the tiles replace the court. */
export class Board {
  readonly #element = byId('board', HTMLElement);
  readonly #stage = byId('stage', HTMLElement);
  #tiles: Tile[] = [];

  constructor(readonly onSelect: (athlete: AthleteView) => void) {}

  start({ athletes }: Match): void {
    this.#tiles = [...athletes.values()].map(createTile);
    for (const { element, athlete } of this.#tiles)
      element.addEventListener('click', () => this.onSelect(athlete));
    byId('tiles', HTMLElement).replaceChildren(...this.#tiles.map(({ element }) => element));
  }

  draw({ time = NaN }: Match, selected: AthleteView | undefined): void {
    for (const { athlete, element, figures } of this.#tiles) {
      element.hidden = !athlete.isOffMap(time);
      element.classList.toggle('selected', athlete === selected);
      const [speed = '', , distance = '', turning = ''] = figuresOf(athlete, time);
      setText(figures.speed, speed);
      setText(figures.turning, turning);
      setText(figures.distance, distance);
    }
    this.#element.hidden = this.#tiles.every(({ element }) => element.hidden);
    const nobodyOnCourt = this.#tiles.every(({ athlete }) => athlete.isOffMap(time) || !athlete.at(time));
    this.#stage.classList.toggle('no-court', !this.#element.hidden && nobodyOnCourt);
  }
}
