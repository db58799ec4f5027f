import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { tap, type Observable } from 'rxjs';
import type { TakePurpose, TakeState } from '../../format/club-messages.js';
import { messageOf } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { toPeriodRecord, type PeriodKind } from '../../model/session.js';
import type { Period, Setup } from '../../model/setup.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { writeOutput } from '../../sinks/atomic-file.js';
import { recorderSink } from '../../sinks/recorder-sink.js';
import { updateRecording } from '../update-recording.js';
import { RequestError } from './http.js';

/** Holds the period that has no end yet, so that it outlives a crash. */
export const OPEN_PERIOD_FILE = 'open-period.json';

/** Milliseconds without a sample after which the page says that nothing is being saved. */
const SILENCE = 3000;

/** Options of `Take`. */
export interface TakeOptions {
  readonly purpose: TakePurpose;
  /** An empty folder. */
  readonly folder: string;
  readonly setup: Setup;
  readonly samples: Observable<Sample>;
}

/** A recording while it is being made. It is a run of its own, so nothing that happens to the tracker ends it. */
export class Take {
  /** Resolves when the recording has ended, with the reason if that went badly. */
  readonly ended: Promise<string | undefined>;
  readonly #options: TakeOptions;
  readonly #diagnostics = new Diagnostics();
  readonly #stopping = new AbortController();
  readonly #startedAt = performance.now();
  readonly #periods: Period[] = [];
  #open: Omit<Period, 'end'> | undefined;
  #heardAt = this.#startedAt;
  /** The data time of the latest sample. */
  #time: number | undefined;

  constructor(options: TakeOptions) {
    this.#options = options;
    this.ended = this.#record().then(() => undefined, messageOf);
  }

  get state(): TakeState {
    const { purpose, folder } = this.#options;
    const now = performance.now();
    const silence = now - this.#heardAt > SILENCE ? 'No data are coming, so nothing is being saved.' : null;
    return {
      purpose,
      id: basename(folder),
      seconds: Math.floor((now - this.#startedAt) / 1000),
      periods: [...this.#periods, ...(this.#open ? [this.#open] : [])].map(({ name }) => name),
      inPeriod: this.#open !== undefined,
      problem: this.#diagnostics.summary().troubles[0]?.message ?? silence,
    };
  }

  /** Ends the period that is going on, and starts the next if there is one. */
  async mark(next?: { readonly name: string; readonly kind: PeriodKind }): Promise<void> {
    const [{ folder }, time, open] = [this.#options, this.#time, this.#open];
    if (time === undefined)
      throw new RequestError(409, 'No data have come yet, so there is nothing to mark.');
    this.#open = next && { ...next, start: time };
    if (open && time > open.start) {
      this.#periods.push({ ...open, end: time });
      await updateRecording(folder, [{ path: ['periods'], value: this.#periods.map(toPeriodRecord) }]);
    }
    const path = join(folder, OPEN_PERIOD_FILE);
    if (this.#open) await writeOutput({ path, text: JSON.stringify(this.#open) });
    else rmSync(path, { force: true });
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #record(): Promise<void> {
    const { folder, setup, samples } = this.#options;
    const source = samples.pipe(
      tap(({ time }) => void ([this.#time, this.#heardAt] = [time, performance.now()])),
    );
    try {
      await runPipeline(() => ({ source, sinks: [recorderSink({ folder, setup })] }), {
        diagnostics: this.#diagnostics,
        signal: this.#stopping.signal,
      });
    } finally {
      if (this.#time === undefined) rmSync(folder, { recursive: true, force: true });
      else await this.mark();
    }
    if (this.#time === undefined)
      throw new Error('No data came, so there is no recording. Check the devices.');
  }
}
