import { isLocated, type PoseStatus } from '../model/pose.js';
import { badge, teamClass } from './badge.js';
import { ellipseOf } from './chair.js';
import { byId, setText } from './dom.js';
import type { Match, AthleteView } from './match.js';
import { figuresOf } from './roster.js';
import { SpeedChart } from './speed-chart.js';

const STATUS_WORDS: Readonly<Record<PoseStatus, string>> = {
  'ranges+imu+wheels': 'Tracked by UWB, frame and wheels',
  'ranges+wheels': 'Tracked by UWB and wheels',
  'ranges+imu': 'Tracked by UWB and frame sensor',
  'ranges+gyro': 'Tracked by UWB and gyro',
  ranges: 'Tracked by UWB alone',
  'positions+imu+wheels': 'Tracked by UWB, frame and wheels',
  'positions+wheels': 'Tracked by UWB and wheels',
  'positions+imu': 'Tracked by UWB and frame sensor',
  'positions+gyro': 'Tracked by UWB and gyro',
  positions: 'Tracked by UWB alone',
  'two-anchors+imu+wheels': 'Only two anchors, frame and wheels',
  'two-anchors+wheels': 'Only two anchors and wheels',
  'two-anchors+imu': 'Only two anchors and frame sensor',
  'two-anchors+gyro': 'Only two anchors and gyro',
  'two-anchors': 'Only two anchors',
  'imu+wheels': 'UWB is lost: the position may drift',
  wheels: 'UWB is lost: the position may drift',
  predicted: 'No data: the position is an estimate',
  'dead-reckoned': 'No UWB: not shown on the court',
};

/** The card of the selected athlete. */
export class Focus {
  readonly #card = byId('focus', HTMLElement);
  readonly #status = byId('focus-status', HTMLElement);
  readonly #figures = ['speed', 'top', 'distance', 'turn'].map((name) => byId(`focus-${name}`, HTMLElement));
  readonly #chart = new SpeedChart();
  #athlete: AthleteView | undefined;

  draw({ time = NaN }: Match, athlete: AthleteView): void {
    if (athlete !== this.#athlete) {
      this.#athlete = athlete;
      this.#card.className = `card ${teamClass(athlete)}`;
      byId('focus-badge', HTMLElement).replaceChildren(badge(athlete));
      setText(byId('focus-name', HTMLElement), athlete.name);
    }
    const pose = athlete.at(time);
    const doubt = pose && isLocated(pose.status) ? ellipseOf(pose)?.long : undefined;
    const within = doubt === undefined ? '' : ` · ±${doubt.toFixed(1)} m`;
    setText(this.#status, pose ? STATUS_WORDS[pose.status] + within : 'Position unknown');
    const texts = figuresOf(athlete, time);
    this.#figures.forEach((figure, i) => setText(figure, texts[i] ?? ''));
    this.#chart.draw(athlete, time);
  }
}
