import type { Timed } from '../../model/samples.js';

/** Values of one stage and time. */
export type Group<T> = readonly [T, ...T[]];

/**
 * Gathers the poses that share a stage and a time. The tracker emits those in one go, so a group is handed on
 * when the next one starts or, at the latest, as soon as the running code is done: it never waits for a timer.
 */
export class PoseGroups<T extends Timed & { readonly stage: string }> {
  readonly #open = new Map<string, [T, ...T[]]>();
  readonly #onGroup: (group: Group<T>) => void;
  readonly #onError: (error: unknown) => void;
  #flushing = false;

  /** `onError` gets what `onGroup` throws outside `add` and `flush`. */
  constructor(onGroup: (group: Group<T>) => void, onError: (error: unknown) => void) {
    this.#onGroup = onGroup;
    this.#onError = onError;
  }

  add(pose: T): void {
    const group = this.#open.get(pose.stage);
    if (group?.[0].time === pose.time) return void group.push(pose);
    if (group) this.flush();
    this.#open.set(pose.stage, [pose]);
    if (this.#flushing) return;
    this.#flushing = true;
    Promise.resolve()
      .then(() => {
        this.#flushing = false;
        this.flush();
      })
      .catch(this.#onError);
  }

  /** Hands on the open groups, in the order in which they began. */
  flush(): void {
    for (const [stage, group] of this.#open) {
      this.#open.delete(stage);
      this.#onGroup(group);
    }
  }
}
