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

/** Past this many subjects, new ones are counted by their code alone, so junk cannot grow memory. */
const MAX_SUBJECTS = 2000;

const keyOf = ({ code, source, athlete, anchor, sensor }: DiagnosticSubject): string =>
  [code, source, athlete, anchor, sensor].join('\n');

/** Counts what a run drops, warns of and learns. Sources, operators and sinks find it in the run's context. */
export class Diagnostics {
  readonly #samples = new Map<Sample['kind'], number>();
  readonly #counted = new Map<string, CountedDiagnostic>();
  readonly #troubles = new Map<string, Diagnostic>();
  readonly #calibrations = new Map<string, Calibration>();
  readonly #listeners = new Set<(diagnostic: CountedDiagnostic) => void>();

  /** Tells the user something, such as the viewer's address. It is not kept. */
  note(diagnostic: Diagnostic): void {
    this.#tell({ ...diagnostic, kind: 'note', count: 1 });
  }

  /** Counts something suspicious that lost no data. */
  warn(diagnostic: Diagnostic): void {
    this.#count('warning', diagnostic, 1);
  }

  /** Counts samples, lines or frames that were left out. */
  drop(diagnostic: Diagnostic, count = 1): void {
    this.#count('drop', diagnostic, count);
  }

  /** Starts a trouble that lasts, such as an unplugged port. Raising it again only updates its message. */
  raise(diagnostic: Diagnostic): void {
    const key = keyOf(diagnostic);
    const known = this.#troubles.has(key);
    if (known || this.#troubles.size < MAX_SUBJECTS) this.#troubles.set(key, diagnostic);
    if (!known) this.#count('raised', diagnostic, 1);
  }

  /** Ends the trouble that was raised about a subject, if there is one. */
  clear(subject: DiagnosticSubject): void {
    const key = keyOf(subject);
    const trouble = this.#troubles.get(key);
    this.#troubles.delete(key);
    if (trouble) this.#tell({ ...trouble, kind: 'cleared', count: 1 });
  }

  /** @internal Counts a sample that reached an athlete's operators. */
  countSample(kind: Sample['kind']): void {
    this.#samples.set(kind, (this.#samples.get(kind) ?? 0) + 1);
  }

  /** @internal Keeps the latest calibration of an athlete. */
  learn(calibration: Calibration): void {
    this.#calibrations.set(calibration.athlete, calibration);
  }

  /** Calls the listener for every report from now on. Returns the function that ends this. */
  listen(listener: (diagnostic: CountedDiagnostic) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Everything so far. */
  summary(): RunSummary {
    return {
      samples: Object.fromEntries(this.#samples),
      diagnostics: [...this.#counted.values()],
      troubles: [...this.#troubles.values()],
      calibrations: [...this.#calibrations.values()],
    };
  }

  #count(kind: DiagnosticKind, diagnostic: Diagnostic, added: number): void {
    const own = keyOf(diagnostic);
    const key = this.#counted.has(own) || this.#counted.size < MAX_SUBJECTS ? own : diagnostic.code;
    const earlier = this.#counted.get(key);
    const count = (earlier?.count ?? 0) + added;
    this.#counted.set(key, { ...(earlier ?? diagnostic), kind, count });
    this.#tell({ ...diagnostic, kind, count });
  }

  #tell(diagnostic: CountedDiagnostic): void {
    for (const listener of this.#listeners) listener(diagnostic);
  }
}
