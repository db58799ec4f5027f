import type { Impact, Span } from '../../model/report.js';
import type { ImuSample } from '../../model/samples.js';
import type { Thresholds } from '../../model/thresholds.js';
import { isWithin } from './spans.js';

/** Seconds over which the acceleration is averaged: as long as a collision, and longer than a rattle of the frame. */
const WINDOW = 0.06;
/** Seconds over which gravity is averaged. It shows which way is level, however the sensor is mounted. */
const GRAVITY_MEMORY = 5;
/** Seconds after an impact in which a rebound is part of it. */
const DEAD_TIME = 0.5;

/** Finds jolts along the floor in the samples of one frame IMU. The result hardly depends on the sample rate. */
export class Impacts {
  readonly #found: Impact[] = [];
  /** The stretches in which the IMU was heard. */
  readonly #heard: { start: number; end: number }[] = [];
  readonly #gravity = { x: 0, y: 0, z: 0 };
  #recent: ImuSample[] = [];
  #samples = 0;

  constructor(private readonly thresholds: Thresholds) {}

  add(sample: ImuSample): void {
    const { time, ax, ay, az } = sample;
    let heard = this.#heard.at(-1);
    if (!Number.isFinite(ax + ay + az) || (heard && time <= heard.end)) return;
    if (!heard || time - heard.end > this.thresholds.maxGap) {
      this.#heard.push((heard = { start: time, end: time }));
      [this.#recent, this.#samples] = [[], 0];
    }
    const gain = Math.max(1 / ++this.#samples, (time - heard.end) / GRAVITY_MEMORY);
    heard.end = time;
    const gravity = this.#gravity;
    gravity.x += gain * (ax - gravity.x);
    gravity.y += gain * (ay - gravity.y);
    gravity.z += gain * (az - gravity.z);
    this.#recent.push(sample);
    while (this.#recent[1] && this.#recent[1].time <= time - WINDOW) this.#recent.shift();

    const acceleration = this.#levelAcceleration(time);
    if (acceleration < this.thresholds.impactAcceleration) return;
    const last = this.#found.at(-1);
    if (!last || time - last.time > DEAD_TIME) this.#found.push({ time, acceleration });
    else if (acceleration > last.acceleration)
      this.#found[this.#found.length - 1] = { ...last, acceleration };
  }

  /** Undefined if the IMU was not heard in the span. */
  during(span: Span): Impact[] | undefined {
    if (!this.#heard.some(({ start, end }) => start < span.end && end > span.start)) return undefined;
    return this.#found.filter(({ time }) => isWithin(span, time));
  }

  /** The size of the mean over the window, at right angles to gravity. */
  #levelAcceleration(now: number): number {
    let [x, y, z] = [0, 0, 0];
    for (let i = 1; i < this.#recent.length; i++) {
      const { time, ax, ay, az } = this.#recent[i]!;
      const share = (time - Math.max(this.#recent[i - 1]!.time, now - WINDOW)) / WINDOW;
      x += share * ax;
      y += share * ay;
      z += share * az;
    }
    const up = this.#gravity;
    const vertical = (x * up.x + y * up.y + z * up.z) ** 2 / (up.x ** 2 + up.y ** 2 + up.z ** 2 || 1);
    return Math.sqrt(Math.max(0, x * x + y * y + z * z - vertical));
  }
}
