import { badge } from './badge.js';
import { byId, html, setText } from './dom.js';
import { formatSize } from './format.js';
import type { Match, Player } from './match.js';

interface Row {
  readonly player: Player;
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

/** A player's speed, top speed and distance, as text. */
export function figuresOf(player: Player, time = NaN): string[] {
  return [
    formatSize(player.at(time)?.speed_m_s, 1),
    formatSize(player.topSpeed(time), 1),
    formatSize(player.totals?.distance_m, 0),
  ];
}

function createRow(player: Player): Row {
  const warning = html('span', { class: 'warning', role: 'img', 'aria-label': 'has a problem' }, '!');
  const button = html(
    'button',
    { type: 'button' },
    badge(player),
    html('span', { class: 'name' }, player.name),
    warning,
  );
  const figures = COLUMNS.map(() => html('td'));
  const element = html('tr', { 'data-athlete': player.id }, html('th', { scope: 'row' }, button), ...figures);
  return { player, element, button, warning, figures };
}

/** The table of athletes by team, from which one is selected. */
export class Roster {
  readonly #table = byId('roster', HTMLElement);
  #rows: Row[] = [];

  constructor(readonly onSelect: (player: Player) => void) {}

  start({ players, teams }: Match): void {
    this.#rows = [...players.values()].sort((a, b) => a.team - b.team).map(createRow);
    for (const { element, player } of this.#rows)
      element.addEventListener('click', () => this.onSelect(player));
    const headings = COLUMNS.map(([name, unit]) =>
      html('th', { scope: 'col' }, name, ' ', html('small', {}, unit)),
    );
    const bodies = teams.map((team, index) => {
      const title = html('th', { scope: 'rowgroup', colspan: 4 }, team ?? 'No team');
      const rows = this.#rows.filter(({ player }) => player.team === index).map(({ element }) => element);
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

  /** Selects the player so many rows on, round the ends. The keyboard's focus follows if it is in the table. */
  step(from: Player | undefined, rows: number): void {
    const row = this.#rows.at(
      (this.#rows.findIndex(({ player }) => player === from) + rows) % this.#rows.length,
    );
    if (!row) return;
    if (this.#table.contains(document.activeElement)) row.button.focus();
    row.element.scrollIntoView({ block: 'nearest' });
    this.onSelect(row.player);
  }

  draw({ time, troubles }: Match, selected: Player | undefined): void {
    for (const { player, element, button, warning, figures } of this.#rows) {
      element.classList.toggle('selected', player === selected);
      button.setAttribute('aria-pressed', String(player === selected));
      warning.hidden = !troubles?.some(({ athlete }) => athlete === player.id);
      const texts = figuresOf(player, time);
      figures.forEach((cell, i) => setText(cell, texts[i] ?? ''));
    }
  }
}
