/**
 * Back-pressure, which RxJS lacks. Whatever cannot keep up holds the valve; a source that can wait, such as a
 * file, does so between batches. Live sources cannot wait and ignore it.
 */
export class Valve {
  readonly #downstream: Valve | undefined;
  #holds = 0;
  #waiting: (() => void)[] = [];
  #obeyed = false;
  #paced = false;

  /** @internal A valve with a `downstream` one is open only while that one is too. */
  constructor(downstream?: Valve) {
    this.#downstream = downstream;
  }

  /** Whether sources may emit. */
  get open(): boolean {
    return this.#holds === 0 && (this.#downstream?.open ?? true);
  }

  /** @internal Whether a source has said that it waits at this valve. */
  get obeyed(): boolean {
    return this.#obeyed;
  }

  /** @internal A source calls this as it starts, to say that it waits here: its silence is then not a fault. */
  obey(): void {
    this.#obeyed = true;
    this.#downstream?.obey();
  }

  /** @internal Whether values come by the clock, so that someone may be watching and the run cannot simply be repeated. */
  get live(): boolean {
    return this.#paced || !this.#obeyed;
  }

  /** @internal Says that values pass this valve by the clock, even if they come from a file. */
  pace(): void {
    this.#paced = true;
    this.#downstream?.pace();
  }

  /** Closes the valve until the returned function is called. Calling that again does nothing. */
  hold(): () => void {
    let held = true;
    this.#holds++;
    return () => {
      if (!held) return;
      held = false;
      if (--this.#holds === 0) for (const wake of this.#waiting.splice(0)) wake();
    };
  }

  /** Resolves once the valve is open. */
  async opened(): Promise<void> {
    while (!this.open) {
      await (this.#holds > 0
        ? new Promise<void>((wake) => this.#waiting.push(wake))
        : this.#downstream?.opened());
    }
  }
}
