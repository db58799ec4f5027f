import { badge } from './badge.js';
import { byId, html, setText } from './dom.js';
import { formatSize } from './format.js';
import type { Match, AthleteView } from './match.js';

interface Row {
  readonly athlete: AthleteView;
  readonly element: HTMLElement;
  readonly button: HTMLElement;
  readonly warning: HTMLElement;
  readonly figures: readonly HTMLElement[];
}

const COLUMNS = [
  ['Speed', 'm/s'],
  ['Top', 'm/s'],
  ['Distance', 'm'],
] as const;

/** An athlete's speed, top speed, distance and rate of turning, as text. */
export function figuresOf(athlete: AthleteView, time = NaN): string[] {
  return [
    formatSize(athlete.at(time)?.speed_m_s, 1),
    formatSize(athlete.topSpeed(time), 1),
    formatSize(athlete.totals?.distance_m, 0),
    formatSize(athlete.at(time)?.yaw_rate_deg_s, 0),
  ];
}

function createRow(athlete: AthleteView): Row {
  const warning = html('span', { class: 'warning', role: 'img', 'aria-label': 'has a problem' }, '!');
  const button = html(
    'button',
    { type: 'button' },
    badge(athlete),
    html('span', { class: 'name' }, athlete.name),
    warning,
  );
  const figures = COLUMNS.map(() => html('td'));
  const element = html(
    'tr',
    { 'data-athlete': athlete.id },
    html('th', { scope: 'row' }, button),
    ...figures,
  );
  return { athlete, element, button, warning, figures };
}

/** The table of athletes by team, from which one is selected. */
export class Roster {
  readonly #table = byId('roster', HTMLElement);
  #rows: Row[] = [];

  constructor(readonly onSelect: (athlete: AthleteView) => void) {}

  start({ athletes, teams }: Match): void {
    this.#rows = [...athletes.values()].sort((a, b) => a.team - b.team).map(createRow);
    for (const { element, athlete } of this.#rows)
      element.addEventListener('click', () => this.onSelect(athlete));
    const headings = COLUMNS.map(([name, unit]) =>
      html('th', { scope: 'col' }, name, ' ', html('small', {}, unit)),
    );
    const bodies = teams.map((team, index) => {
      const title = html('th', { scope: 'rowgroup', colspan: 4 }, team ?? 'No team');
      const rows = this.#rows.filter(({ athlete }) => athlete.team === index).map(({ element }) => element);
      return html(
        'tbody',
        {},
        ...(team || teams.length > 1 ? [html('tr', { class: 'team' }, title)] : []),
        ...rows,
      );
    });
    const head = html('thead', {}, html('tr', {}, html('th', { scope: 'col' }, 'Athletes'), ...headings));
    this.#table.replaceChildren(head, ...bodies);
  }

  /** Selects the athlete so many rows on, round the ends. The keyboard's focus follows if it is in the table. */
  step(from: AthleteView | undefined, rows: number): void {
    const row = this.#rows.at(
      (this.#rows.findIndex(({ athlete }) => athlete === from) + rows) % this.#rows.length,
    );
    if (!row) return;
    if (this.#table.contains(document.activeElement)) row.button.focus();
    row.element.scrollIntoView({ block: 'nearest' });
    this.onSelect(row.athlete);
  }

  draw({ time, troubles }: Match, selected: AthleteView | undefined): void {
    for (const { athlete, element, button, warning, figures } of this.#rows) {
      element.classList.toggle('selected', athlete === selected);
      button.setAttribute('aria-pressed', String(athlete === selected));
      warning.hidden = !troubles?.some((trouble) => trouble.athlete === athlete.id);
      const texts = figuresOf(athlete, time);
      figures.forEach((cell, i) => setText(cell, texts[i] ?? ''));
    }
  }
}
