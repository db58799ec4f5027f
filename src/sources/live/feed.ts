import { InputError } from '../../model/errors.js';
import { ownerOf, partOf } from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import { roundTo } from '../../model/units.js';
import { DeviceClock, SMALLEST_STEP } from './clock/device-clock.js';
import { faultOf } from './fault-of.js';
import type { Emitter, Protocol, Session } from './connection.js';
import { requireSetup, type LiveOptions } from './options.js';
import type { Reporter } from './reporter.js';

/** Streams and clocks that a source remembers. Past this it forgets them all, so junk cannot grow memory. */
const MAX_STREAMS = 20_000;

/** Names a clock among those of one source. */
export interface ClockName {
  /** Default: the source's only clock. */
  readonly id?: string | undefined;
  /** Seconds after which its counter starts again at zero. Default: it never does. */
  readonly wrap?: number;
}

/** Seconds after which a clock of 32 bits of milliseconds starts again. */
export const U32_MILLISECONDS = 2 ** 32 / 1000;

const streamOf = (sample: Sample): string => `${sample.kind}\n${ownerOf(sample)}\n${partOf(sample)}`;

/** Where a driver puts its samples. They are checked, moved to the pipeline's time and emitted. */
export class Feed {
  readonly report: Reporter;
  /** The pipeline's time in seconds at which the bytes that are being read arrived. */
  readonly arrival: () => number;
  readonly #emitter: Emitter<Sample>;
  readonly #faultOf: ReturnType<typeof faultOf>;
  readonly #latency: number;
  readonly #clocks = new Map<string, { clock: DeviceClock; streams: Set<string> }>();
  readonly #arrivals = new Map<string, number>();
  #streams = 0;
  #firstArrival: number | undefined;
  #batch: { sample: Sample; time: () => number }[] = [];

  constructor({ setup, latency = 0 }: LiveOptions, emitter: Emitter<Sample>) {
    this.report = emitter.report;
    this.#emitter = emitter;
    this.#faultOf = faultOf(setup);
    this.arrival = emitter.arrival;
    this.#latency = latency;
  }

  /** Takes a sample whose time is a stamp on a device's clock. */
  stamped(sample: Sample, name: ClockName = {}): void {
    if (!this.#admits(sample)) return;
    const stream = streamOf(sample);
    const time = this.#clockOf(name, stream).observe(stream, sample.time, this.arrival());
    if (time) this.#batch.push({ sample, time });
    else this.report.dropSent('repeated-sample', 'a sample with the same stamp as the one before');
  }

  /** Takes a sample from a device without a clock. Its time counts from its arrival: it is zero, or below. */
  unstamped(sample: Sample): void {
    if (!this.#admits(sample)) return;
    const stream = streamOf(sample);
    const earliest = (this.#arrivals.get(stream) ?? -Infinity) + SMALLEST_STEP;
    // What came together shares one reading of the clock, so that a round of ranges has one time.
    const time = Math.max((this.#firstArrival ??= this.arrival()) + sample.time, earliest);
    this.#arrivals.set(stream, time);
    this.#batch.push({ sample, time: () => time });
  }

  /** Takes a sample whose time is the pipeline's already. */
  timed(sample: Sample): void {
    if (this.#admits(sample)) this.#batch.push({ sample, time: () => sample.time });
  }

  /** Emits what has been taken. */
  flush(): void {
    const batch = this.#batch;
    this.#batch = [];
    this.#firstArrival = undefined;
    for (const { sample, time } of batch) {
      this.#emitter.emit({ ...sample, time: roundTo(time() - this.#latency, 6) });
    }
  }

  #admits(sample: Sample): boolean {
    if (this.#streams + this.#arrivals.size > MAX_STREAMS) {
      this.#clocks.clear();
      this.#arrivals.clear();
      this.#streams = 0;
    }
    const fault = this.#faultOf(sample);
    if (fault) this.report.dropSent(fault.code, fault.message, fault);
    return !fault;
  }

  #clockOf({ id = '', wrap }: ClockName, stream: string): DeviceClock {
    let known = this.#clocks.get(id);
    if (!known) {
      const message = `${this.report.name} restarted, or its clock was set. Its times are mapped anew.`;
      const onJump = (): void => this.report.warn({ code: 'clock-jump', message });
      known = { clock: new DeviceClock({ wrap, onJump }), streams: new Set() };
      this.#clocks.set(id, known);
    }
    if (!known.streams.has(stream)) this.#streams++;
    known.streams.add(stream);
    return known.clock;
  }
}

/** A protocol that gives samples. `start` runs once for each subscription, and what it returns for each connection. */
export function sampleProtocol(
  options: LiveOptions,
  device: Omit<Protocol<Sample>, 'start'>,
  start: (feed: Feed) => () => Session,
): Protocol<Sample> {
  const { setup, latency = 0 } = options;
  requireSetup(setup);
  if (!Number.isFinite(latency)) throw new InputError(`latency must be a number of seconds, not ${latency}.`);
  return {
    ...device,
    start(emitter) {
      const feed = new Feed(options, emitter);
      return { session: start(feed), flush: () => feed.flush() };
    },
  };
}
