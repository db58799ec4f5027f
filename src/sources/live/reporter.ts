import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { Diagnostic, DiagnosticSubject } from '../../model/diagnostic.js';
import type { Peer } from '../../net/keep-connected.js';
import { quote } from '../../model/quote.js';

/** A source's diagnostics. It adds the source's subject, and ends its troubles when its connection ends. */
export class Reporter {
  /** Starts a sentence about the device. */
  readonly name: string;
  readonly #subject: Omit<DiagnosticSubject, 'code'>;
  readonly #diagnostics: Diagnostics;
  readonly #troubles = new Set<Diagnostic>();

  constructor({ name, ...subject }: Peer, diagnostics: Diagnostics) {
    this.name = name;
    this.#subject = subject;
    this.#diagnostics = diagnostics;
  }

  note(diagnostic: Diagnostic): void {
    this.#diagnostics.note({ ...this.#subject, ...diagnostic });
  }

  warn(diagnostic: Diagnostic): void {
    this.#diagnostics.warn({ ...this.#subject, ...diagnostic });
  }

  drop(diagnostic: Diagnostic): void {
    this.#diagnostics.drop({ ...this.#subject, ...diagnostic });
  }

  /** Counts something that was dropped. `what` completes "The device sent ...". */
  dropSent(code: string, what: string, about?: Omit<DiagnosticSubject, 'code'>): void {
    this.drop({ ...about, code, message: `${this.name} sent ${what}.` });
  }

  /** Counts a banner, a cut line or garbage. */
  junk(text: string): void {
    this.dropSent('junk', `something that is not data: ${quote(text)}`);
  }

  /** Starts a trouble. Returns the function that ends it. */
  raise(diagnostic: Diagnostic): () => void {
    const trouble = { ...this.#subject, ...diagnostic };
    this.#troubles.add(trouble);
    this.#diagnostics.raise(trouble);
    return () => {
      if (this.#troubles.delete(trouble)) this.#diagnostics.clear(trouble);
    };
  }

  /** Ends every trouble that was raised here. */
  clearAll(): void {
    for (const trouble of this.#troubles) this.#diagnostics.clear(trouble);
    this.#troubles.clear();
  }
}
