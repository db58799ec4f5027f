import type { PlaybackCommand, PlaybackMessage } from '../format/live-messages.js';
import { byId, html, setText } from './dom.js';
import { formatDuration } from './format.js';

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];
/** Milliseconds between seeks while the slider is dragged. */
const DRAG_INTERVAL = 150;
/** Milliseconds after a seek of ours in which the server's answers may still be to an earlier one. */
const SETTLING = 400;

/** A replay's controls: play and pause, position and speed. */
export class Transport {
  readonly #send: (command: PlaybackCommand) => void;
  readonly #bar = byId('playback', HTMLElement);
  readonly #play = byId('play', HTMLButtonElement);
  readonly #slider = byId('seek', HTMLInputElement);
  readonly #length = byId('length', HTMLElement);
  readonly #speed = byId('speed', HTMLSelectElement);
  #playback: PlaybackMessage | undefined;
  #soughtAt = -Infinity;
  #dragging = false;

  constructor(send: (command: PlaybackCommand) => void) {
    this.#send = send;
    this.#play.onclick = () => this.toggle();
    this.#speed.onchange = () => send({ type: 'speed', speed: Number(this.#speed.value) });
    this.#slider.oninput = () => performance.now() - this.#soughtAt > DRAG_INTERVAL && this.#seek();
    this.#slider.onchange = () => this.#seek();
    this.#slider.onpointerdown = () => (this.#dragging = true);
    for (const end of ['pointerup', 'pointercancel']) addEventListener(end, () => (this.#dragging = false));
  }

  toggle(): void {
    if (this.#playback) this.#send({ type: this.#playback.state === 'playing' ? 'pause' : 'play' });
  }

  /** Jumps forward or back. The slider keeps the result within the recording. */
  skip(seconds: number): void {
    this.#slider.value = String(this.#slider.valueAsNumber + seconds);
    this.#seek();
  }

  /** `time` is the data time on show. */
  draw(playback: PlaybackMessage | undefined, time: number | undefined): void {
    if (playback && playback.speed !== this.#playback?.speed) this.#offerSpeeds(playback.speed);
    this.#playback = playback;
    this.#bar.hidden = !playback;
    if (!playback) return;
    const { state, start_s, end_s, time_s } = playback;
    const length = formatDuration(end_s - start_s);
    setText(this.#play, { playing: 'Pause', paused: 'Play', ended: 'Again' }[state]);
    setText(this.#length, length);
    this.#slider.max = String(end_s - start_s);
    if (this.#dragging || performance.now() - this.#soughtAt < SETTLING) return;
    const position = (state === 'playing' ? (time ?? time_s) : time_s) - start_s;
    this.#slider.value = String(position);
    this.#slider.setAttribute('aria-valuetext', `${formatDuration(position)} of ${length}`);
  }

  #offerSpeeds(current: number): void {
    const speeds = [...new Set([...SPEEDS, current])].sort((a, b) => a - b);
    this.#speed.replaceChildren(...speeds.map((value) => html('option', { value }, `${value}×`)));
    this.#speed.value = String(current);
  }

  #seek(): void {
    if (!this.#playback) return;
    this.#soughtAt = performance.now();
    this.#send({ type: 'seek', time_s: this.#playback.start_s + this.#slider.valueAsNumber });
  }
}
