import { Epoch } from './epoch.js';

/** Seconds between two samples of a stream that would otherwise share a time or swap places. */
export const SMALLEST_STEP = 1e-5;
/** Messages in a row that must agree on a jump. Fewer may be a garbled stamp. */
const WITNESSES = 3;
/** Seconds. A smaller jump is a correction that nobody needs to hear of. */
const NOTABLE_JUMP = 1;
/** While the line moves to earlier times, a stream's time runs at no less than this share of its pace. */
const SLOWEST_PACE = 0.5;

interface Mapped {
  readonly epoch: Epoch;
  readonly stamp: number;
  readonly time: number;
}

/** Options of a `DeviceClock`. */
export interface DeviceClockOptions {
  /** Seconds after which the device's counter starts again at zero. Default: it never does. */
  readonly wrap?: number | undefined;
  /** Called when the device has restarted or its clock was set. */
  readonly onJump?: () => void;
}

/**
 * Maps one device's stamps to our time as they come, through offset, drift, wrap, restart and late batches.
 * A stream is one series of samples, such as a gyro's. Where its stamps rise, its times rise strictly.
 */
export class DeviceClock {
  readonly #options: DeviceClockOptions;
  readonly #stamps = new Map<string, number>();
  readonly #mapped = new Map<string, Mapped>();
  #current: Epoch | undefined;
  /** Follows the stamps that do not fit the current epoch, until they prove to be a jump or a mishap. */
  #candidate: Epoch | undefined;

  constructor(options: DeviceClockOptions = {}) {
    this.#options = options;
  }

  /**
   * Learns from a stamp and the time of its arrival, both in seconds. Returns the function that gives its time,
   * or undefined if the stream has just had this stamp. Observe a whole batch before asking for its times, once
   * each and in order: its last sample was the promptest and places all the others.
   */
  observe(stream: string, stamp: number, arrival: number): (() => number) | undefined {
    if (this.#stamps.get(stream) === stamp) return undefined;
    this.#stamps.set(stream, stamp);
    const epoch = this.#epochOf(stream, stamp, arrival);
    const unwrapped = epoch.unwrap(stamp, arrival);
    return () => this.#map(stream, epoch, unwrapped, arrival);
  }

  #epochOf(stream: string, stamp: number, arrival: number): Epoch {
    const fits = (epoch: Epoch): boolean => epoch.accept(stream, epoch.unwrap(stamp, arrival), arrival);
    const current = (this.#current ??= new Epoch(stamp, arrival, this.#options.wrap));
    if (fits(current)) {
      this.#candidate = undefined;
      return current;
    }
    if (!this.#candidate || !fits(this.#candidate)) {
      this.#candidate = new Epoch(stamp, arrival, this.#options.wrap);
      fits(this.#candidate);
    }
    const candidate = this.#candidate;
    if (candidate.count >= WITNESSES) {
      [this.#current, this.#candidate] = [candidate, undefined];
      const jump = current.timeOf(current.unwrap(stamp, arrival)) - arrival;
      if (Math.abs(jump) > NOTABLE_JUMP) this.#options.onJump?.();
    }
    return candidate;
  }

  #map(stream: string, epoch: Epoch, stamp: number, arrival: number): number {
    const last = this.#mapped.get(stream);
    let time = epoch.timeOf(stamp);
    if (last) {
      const step = last.epoch === epoch ? stamp - last.stamp : 0;
      // It was sent out of order, and `mergeByTime` puts it back.
      if (step < 0) return time;
      time = Math.max(time, Math.min(last.time + SLOWEST_PACE * step, arrival), last.time + SMALLEST_STEP);
    }
    this.#mapped.set(stream, { epoch, stamp, time });
    return time;
  }
}
