import type { Calibration } from './calibration.js';
import type { GyroSensor, Sample } from './samples.js';

/** What a diagnostic is about. Diagnostics that agree in all of these are counted together. */
export interface DiagnosticSubject {
  /** A stable kebab-case name for programs, such as `late-sample`. */
  readonly code: string;
  /** The file, port or broker. */
  readonly source?: string | undefined;
  readonly athlete?: string | undefined;
  readonly anchor?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
}

/** Something that went wrong, or is worth knowing, and does not end the run. */
export interface Diagnostic extends DiagnosticSubject {
  /** A sentence for people that stands on its own. */
  readonly message: string;
}

/** Which method of `Diagnostics` reported it. */
export type DiagnosticKind = 'note' | 'warning' | 'drop' | 'raised' | 'cleared';

/** A diagnostic with how often it has been reported. */
export interface CountedDiagnostic extends Diagnostic {
  readonly kind: DiagnosticKind;
  readonly count: number;
}

/** The state of a run at one moment. */
export interface RunSummary {
  /** Samples that reached an athlete's operators, by kind. Some of these may be dropped further on. */
  readonly samples: Readonly<Partial<Record<Sample['kind'], number>>>;
  /** Drops, warnings and raised troubles, each with its first message. */
  readonly diagnostics: readonly CountedDiagnostic[];
  /** Troubles that are raised and not yet cleared. */
  readonly troubles: readonly Diagnostic[];
  readonly calibrations: readonly Calibration[];
}
