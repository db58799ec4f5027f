import { Subject, tap } from 'rxjs';
import type { DeviceState } from '../../format/club-messages.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { messageOf } from '../../model/errors.js';
import type { GyroSample, ImuSample, Sample } from '../../model/samples.js';
import { toDegrees } from '../../model/units.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { withoutStandIn, type DeviceCall } from './device-calls.js';

/** Milliseconds over which rates and spins are averaged. Some devices send only once a second. */
const WINDOW = 1500;
/** Milliseconds for which a warning or a drop stays on show. */
const REMARK_LASTS = 10_000;

/** The sum of values, in which older ones fade. */
class FadingSum {
  #sum = 0;
  #at = 0;

  constructor(readonly milliseconds: number) {}

  add(value: number, now: number): number {
    this.#sum = this.#sum * Math.exp((this.#at - now) / this.milliseconds) + value;
    this.#at = now;
    return this.#sum;
  }
}

const spinOf = (sample: GyroSample | ImuSample): number =>
  sample.kind === 'gyro' ? Math.abs(sample.rate) : Math.hypot(sample.gx, sample.gy, sample.gz);

/** Keeps one device connected, whatever is done with its samples, and knows how it is doing. */
export class RunningDevice {
  /** Its samples as they come. It never ends. */
  readonly samples = new Subject<Sample>();
  readonly key: string;
  readonly #diagnostics = new Diagnostics();
  readonly #stopping = new AbortController();
  readonly #ended: Promise<unknown>;
  readonly #count = new FadingSum(WINDOW);
  readonly #sensors;
  #heardAt = -Infinity;
  #remark = { message: '', until: -Infinity };

  constructor({ key, open, seats }: DeviceCall) {
    this.key = key;
    this.#sensors = Object.entries(seats).map(([serial, { athlete, sensor }]) => {
      return { serial, athlete, sensor, spin: new FadingSum(WINDOW / 3), count: new FadingSum(WINDOW / 3) };
    });
    this.#diagnostics.listen(({ kind, message }) => {
      if (kind === 'note') this.#remark = { message, until: Infinity };
      else if (kind === 'warning' || kind === 'drop')
        this.#remark = { message, until: performance.now() + REMARK_LASTS };
    });
    this.#ended = runPipeline(
      () => ({ source: open().pipe(tap((sample) => this.#take(sample))), sinks: [] }),
      {
        diagnostics: this.#diagnostics,
        signal: this.#stopping.signal,
      },
    ).catch((error: unknown) =>
      this.#diagnostics.raise({ code: 'device-failed', message: messageOf(error) }),
    );
  }

  get troubles(): readonly Diagnostic[] {
    return this.#diagnostics.summary().troubles;
  }

  get state(): DeviceState {
    const [now, [trouble]] = [performance.now(), this.troubles];
    const message = trouble?.message ?? (now < this.#remark.until ? this.#remark.message : null);
    const isHeard = now - this.#heardAt < 2 * WINDOW;
    // The added sample lets the mean fade when a sensor falls silent.
    const spins = this.#sensors.map(({ serial, spin, count }) => {
      return [serial, Math.round(toDegrees(spin.add(0, now) / (count.add(0, now) + 1)))] as const;
    });
    return {
      rate: isHeard ? Math.ceil((this.#count.add(0, now) * 1000) / WINDOW) : 0,
      message: message && withoutStandIn(message),
      faulty: trouble !== undefined,
      spins: Object.fromEntries(spins),
    };
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#ended;
  }

  #take(sample: Sample): void {
    if (this.#stopping.signal.aborted) return;
    const now = (this.#heardAt = performance.now());
    this.#count.add(1, now);
    if (sample.kind === 'gyro' || sample.kind === 'imu') {
      const own = this.#sensors.find(
        ({ athlete, sensor }) => athlete === sample.athlete && sensor === sample.sensor,
      );
      own?.spin.add(spinOf(sample), now);
      own?.count.add(1, now);
    }
    this.samples.next(sample);
  }
}
