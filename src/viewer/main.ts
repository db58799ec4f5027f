/** Connects the stream, the keys and the parts of the page. */
import { Board } from './board.js';
import type { Layers } from './chair.js';
import { Connection } from './connection.js';
import { Court } from './court.js';
import { byId, setText } from './dom.js';
import { Focus } from './focus.js';
import { formatDuration, formatTime } from './format.js';
import { Health } from './health.js';
import { Match, type AthleteView } from './match.js';
import { Roster } from './roster.js';
import { situationOf } from './situation.js';
import { Transport } from './transport.js';

/** Milliseconds between updates of figures and the chart: faster ones cannot be read. */
const PANEL_INTERVAL = 100;
/** Seconds that an arrow key skips in a replay. */
const SKIP = 5;

// The club's page shows this one in a frame.
document.body.classList.toggle('framed', window.parent !== window);

const layers: Layers = { trails: true, uncertainty: false, truth: false };
let match: Match | undefined;
let selected: AthleteView | undefined;

const select = (athlete: AthleteView): void => void (selected = athlete);
const [court, roster, focus, health] = [new Court(select), new Roster(select), new Focus(), new Health()];
const board = new Board(select);
const transport = new Transport((command) => connection.send(command));
const element = (id: string): HTMLElement => byId(id, HTMLElement);

const connection = new Connection((message) => {
  if (message.type !== 'hello') return match?.take(message);
  match = new Match(message);
  selected = match.athletes.get(selected?.id ?? '') ?? [...match.athletes.values()][0];
  setText(element('title'), match.name ?? 'wheeltrack');
  document.title = match.name === null ? 'wheeltrack' : `${match.name} · wheeltrack`;
  court.start(match);
  roster.start(match);
  board.start(match);
  health.start(match);
});

function toggle(layer: keyof Layers): void {
  const button = element(`show-${layer}`);
  if (button.hidden) return;
  layers[layer] = !layers[layer];
  button.setAttribute('aria-pressed', String(layers[layer]));
  const legend = [layers.uncertainty && '◯ 95 % uncertainty', layers.truth && '+ true position'];
  setText(element('legend'), legend.filter(Boolean).join('  ·  '));
}

for (const layer of ['trails', 'uncertainty', 'truth'] as const) {
  element(`show-${layer}`).onclick = () => toggle(layer);
}

const KEYS = new Map<string, () => void>([
  ['t', () => toggle('trails')],
  ['u', () => toggle('uncertainty')],
  ['g', () => toggle('truth')],
  ['arrowup', () => roster.step(selected, -1)],
  ['arrowdown', () => roster.step(selected, 1)],
  [' ', () => transport.toggle()],
  ['arrowleft', () => transport.skip(-SKIP)],
  ['arrowright', () => transport.skip(SKIP)],
]);

/** Whether the focused control has its own use for a key. */
function isTaken({ key, target }: KeyboardEvent): boolean {
  if (target instanceof HTMLSelectElement) return true;
  if (target === element('health')) return key === 'ArrowUp' || key === 'ArrowDown';
  return key === ' ' && target instanceof HTMLButtonElement;
}

addEventListener('keydown', (event) => {
  const action = KEYS.get(event.key.toLowerCase());
  if (!action || event.ctrlKey || event.metaKey || event.altKey || isTaken(event)) return;
  event.preventDefault();
  action();
});

function drawPanels(): void {
  const situation = situationOf(connection.state, match);
  setText(element('status'), situation.label);
  element('status').dataset.tone = situation.tone;
  setText(element('notice'), situation.notice ?? '');
  element('notice').hidden = situation.notice === undefined;
  if (!match) return;
  const { time, playback } = match;
  if (time !== undefined) {
    setText(element('clock'), playback ? formatDuration(time - playback.start_s) : formatTime(time));
  }
  element('show-truth').hidden = !match.hasTruth;
  transport.draw(playback, time);
  roster.draw(match, selected);
  board.draw(match, selected);
  health.draw(match, situation);
  if (selected) focus.draw(match, selected);
}

let [frameAt, panelsAt] = [performance.now(), -Infinity];

function drawFrame(now: number): void {
  requestAnimationFrame(drawFrame);
  match?.advance(Math.max(0, now - frameAt) / 1000);
  frameAt = now;
  if (match) court.draw(match, selected, layers);
  if (now - panelsAt < PANEL_INTERVAL) return;
  panelsAt = now;
  drawPanels();
}

requestAnimationFrame(drawFrame);
