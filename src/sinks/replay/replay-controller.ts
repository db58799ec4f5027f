import type { Subscription } from 'rxjs';
import { REPLAY_SPEEDS, TRAIL_SECONDS, type PlaybackMessage } from '../../format/live-messages.js';
import { createContext, withContext } from '../../runtime/run-context.js';
import type { Timed } from '../../model/samples.js';
import { clamp } from '../../model/units.js';
import { pace } from '../../operators/pace.js';
import { toFrame, type Frame } from '../live/audience.js';
import type { ReplayBuffer } from './replay-buffer.js';

/** A frame with the data time at which the live run would have sent it. */
export type TimedFrame = Frame & Timed;

/** Options of `ReplayController`. */
export interface ReplayControllerOptions {
  readonly buffer: ReplayBuffer<TimedFrame>;
  readonly speed: number;
  readonly send: (frame: Frame) => void;
  readonly fail: (error: unknown) => void;
}

const isNumber = (value: unknown): value is number => Number.isFinite(value);

/** Plays a buffer for all the clients at once, as any of them commands. It starts paused. */
export class ReplayController {
  readonly #options: ReplayControllerOptions;
  #state: PlaybackMessage['state'] = 'paused';
  #speed: number;
  /** The place in the buffer of the next frame to send, and the time of the last one sent. */
  #place = 0;
  #time: number | undefined;
  #playing: Subscription | undefined;

  constructor(options: ReplayControllerOptions) {
    this.#options = options;
    this.#speed = options.speed;
  }

  /** Carries out a client's `PlaybackCommand`, and ignores anything else. */
  obey({ type, time_s, speed }: Readonly<Record<string, unknown>>): void {
    const ended = this.#state === 'ended';
    if (type === 'play') {
      if (ended) this.#seek(-Infinity);
      this.#enter('playing');
    } else if (type === 'pause' && !ended) this.#enter('paused');
    else if (type === 'seek' && isNumber(time_s)) {
      this.#seek(time_s);
      this.#enter(ended ? 'playing' : this.#state);
    } else if (type === 'speed' && isNumber(speed)) {
      this.#speed = clamp(speed, REPLAY_SPEEDS.min, REPLAY_SPEEDS.max);
      this.#enter(this.#state);
    }
  }

  /** Tells the clients where it stands. */
  report(): void {
    const { buffer, send } = this.#options;
    const times = { time_s: this.#time ?? buffer.start, start_s: buffer.start, end_s: buffer.end };
    send(toFrame({ type: 'playback', state: this.#state, speed: this.#speed, ...times }));
  }

  stop(): void {
    this.#playing?.unsubscribe();
  }

  /** A time in a hole goes on to the hole's end, so that there is something to see. */
  #seek(wanted: number): void {
    const { buffer, send } = this.#options;
    const place = buffer.find((time) => time >= Math.min(wanted, buffer.end));
    const target = buffer.slice(place, place + 1)[0]?.time;
    if (target === undefined) return;
    [this.#place, this.#time] = [buffer.find((time) => time > target), target];
    const trailStart = buffer.find((time) => time >= target - TRAIL_SECONDS);
    for (const frame of buffer.slice(trailStart, this.#place)) send(frame);
  }

  #enter(state: PlaybackMessage['state']): void {
    const { buffer, send, fail } = this.#options;
    this.stop();
    this.#state = state;
    this.report();
    if (state !== 'playing') return;
    const frames = buffer.read(this.#place).pipe(pace({ speed: this.#speed }));
    const next = (frame: TimedFrame): void => {
      [this.#place, this.#time] = [this.#place + 1, frame.time];
      send(frame);
    };
    // In a context of its own, so that it neither waits for the tracker's valve nor holds it.
    this.#playing = withContext(createContext(), () =>
      frames.subscribe({ next, error: fail, complete: () => this.#enter('ended') }),
    );
  }
}
