/** What the main thread and a tracking thread tell each other. Each request gets one reply. */
import type { PooledEvidence } from '../../math/tracking/fusion/anchor-pool.js';
import type { Calibration } from '../../model/calibration.js';
import type { Diagnostic, DiagnosticSubject } from '../../model/diagnostic.js';
import { InputError } from '../../model/errors.js';
import type { Athlete } from '../../model/setup.js';
import type { LaneFailure } from '../../operators/parts/route-to-lanes.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import type { TrackOptions } from '../track-poses.js';
import type { Numbers, PackedSamples } from './packing.js';

/** What a thread is started with. */
export interface Assignment {
  readonly options: TrackOptions;
  /** Its own share of the setup's athletes. */
  readonly athletes: readonly Athlete[];
}

/** Any number of `samples`; then `share`; then `complete`, with what all threads have shared. */
export type Request =
  | { readonly type: 'samples'; readonly batch: PackedSamples }
  | { readonly type: 'share' }
  | { readonly type: 'complete'; readonly evidence: PooledEvidence };

/** A call on the run's diagnostics, and the tick during which it was made. */
export type Report = { readonly tick: number } & (
  | {
      readonly method: 'note' | 'warn' | 'raise' | 'drop';
      readonly diagnostic: Diagnostic;
      readonly count?: number;
    }
  | { readonly method: 'clear'; readonly subject: DiagnosticSubject }
  | { readonly method: 'learn'; calibration: Calibration }
);

export interface Reply {
  /** For each of its athletes. */
  readonly poses: readonly Numbers[];
  readonly reports: readonly Report[];
  /** In the reply to `share`: what its athletes' first passes have learnt. */
  readonly evidence: PooledEvidence;
  /** In the reply to `complete`. */
  readonly failure: LaneFailure | undefined;
}

/** Keeps a thread's reports for the main thread. */
export class RelayedDiagnostics extends Diagnostics {
  tick = 0;
  #reports: Report[] = [];
  readonly #learnt = new Map<string, Extract<Report, { method: 'learn' }>>();

  override note(diagnostic: Diagnostic): void {
    this.#reports.push({ tick: this.tick, method: 'note', diagnostic });
  }

  override warn(diagnostic: Diagnostic): void {
    this.#reports.push({ tick: this.tick, method: 'warn', diagnostic });
  }

  override drop(diagnostic: Diagnostic, count = 1): void {
    this.#reports.push({ tick: this.tick, method: 'drop', diagnostic, count });
  }

  override raise(diagnostic: Diagnostic): void {
    this.#reports.push({ tick: this.tick, method: 'raise', diagnostic });
  }

  override clear(subject: DiagnosticSubject): void {
    this.#reports.push({ tick: this.tick, method: 'clear', subject });
  }

  override learn(calibration: Calibration): void {
    const report = this.#learnt.get(calibration.athlete) ?? { tick: this.tick, method: 'learn', calibration };
    report.calibration = calibration;
    if (!this.#learnt.has(calibration.athlete)) this.#reports.push(report);
    this.#learnt.set(calibration.athlete, report);
  }

  take(): Report[] {
    const reports = this.#reports;
    this.#reports = [];
    this.#learnt.clear();
    return reports;
  }
}

/** Makes the call that a thread reported. */
export function relay(report: Report, diagnostics: Diagnostics): void {
  if (report.method === 'learn') diagnostics.learn(report.calibration);
  else if (report.method === 'clear') diagnostics.clear(report.subject);
  else diagnostics[report.method](report.diagnostic, report.count);
}

/** An error loses its class on its way between threads. */
export const revived = (error: Error): Error =>
  error.name === 'InputError' ? new InputError(error.message) : error;
