import type { PoseStatus } from '../model/pose.js';
import { badge, teamClass } from './badge.js';
import { ellipseOf } from './chair.js';
import { byId, setText } from './dom.js';
import type { Match, Player } from './match.js';
import { figuresOf } from './roster.js';
import { SpeedChart } from './speed-chart.js';

const STATUS_WORDS: Readonly<Record<PoseStatus, string>> = {
  'ranges+wheels': 'Tracked by UWB and wheels',
  ranges: 'Tracked by UWB alone',
  'two-anchors+wheels': 'Two anchors and wheels only',
  'two-anchors': 'Two anchors only',
  'positions+wheels': 'Tracked by UWB and wheels',
  positions: 'Tracked by UWB alone',
  wheels: 'Wheels alone: may drift',
  predicted: 'No data: position estimated',
  'ranges+imu+wheels': 'Tracked by UWB, IMU and wheels',
  'ranges+imu': 'Tracked by UWB and IMU',
  'ranges+gyro': 'Tracked by UWB and gyro',
  'two-anchors+imu+wheels': 'Two anchors, IMU and wheels only',
  'two-anchors+imu': 'Two anchors and IMU only',
  'two-anchors+gyro': 'Two anchors and gyro only',
  'positions+imu+wheels': 'Tracked by UWB, IMU and wheels',
  'positions+imu': 'Tracked by UWB and IMU',
  'positions+gyro': 'Tracked by UWB and gyro',
  'imu+wheels': 'IMU and wheels alone: may drift',
  'dead-reckoned': 'No UWB: speed and distance only',
};

/** The card of the selected athlete. */
export class Focus {
  readonly #card = byId('focus', HTMLElement);
  readonly #status = byId('focus-status', HTMLElement);
  readonly #figures = ['speed', 'top', 'distance'].map((name) => byId(`focus-${name}`, HTMLElement));
  readonly #chart = new SpeedChart();
  #player: Player | undefined;

  draw({ time = NaN }: Match, player: Player): void {
    if (player !== this.#player) {
      this.#player = player;
      this.#card.className = `card ${teamClass(player)}`;
      byId('focus-badge', HTMLElement).replaceChildren(badge(player));
      setText(byId('focus-name', HTMLElement), player.name);
    }
    const pose = player.at(time);
    const doubt = pose && ellipseOf(pose)?.long;
    const within = doubt === undefined ? '' : ` · ±${doubt.toFixed(1)} m`;
    setText(this.#status, pose ? STATUS_WORDS[pose.status] + within : 'Position unknown');
    const texts = figuresOf(player, time);
    this.#figures.forEach((figure, i) => setText(figure, texts[i] ?? ''));
    this.#chart.draw(player, time);
  }
}
