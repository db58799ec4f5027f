import type { Calibration } from '../model/calibration.js';
import type {
  CountedDiagnostic,
  Diagnostic,
  DiagnosticKind,
  DiagnosticSubject,
  RunSummary,
} from '../model/diagnostic.js';
import type { Sample } from '../model/samples.js';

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
