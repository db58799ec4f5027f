import type { Timed } from '../../model/samples.js';

/** Values of one stage and time. */
export type Group<T> = readonly [T, ...T[]];

/** Options of `PoseGroups`. */
export interface PoseGroupsOptions<T> {
  /** The size of a complete group. */
  readonly athletes: number;
  readonly onGroup: (group: Group<T>) => void;
  /** Gets what `onGroup` throws outside `add` and `flush`. */
  readonly onError: (error: unknown) => void;
}

/** Smoothed groups that may wait, which bounds memory when there are no live poses. */
const MAX_WAITING = 32;

/**
 * Gathers the poses that share a stage and a time, and never waits for a timer. A live group is handed on once
 * it is complete or the next one starts. Smoothed groups come in batches just ahead of a live one, and wait for
 * it so as not to delay it. Whatever is left goes as soon as the running code is done.
 */
export class PoseGroups<T extends Timed & { readonly stage: string }> {
  readonly #options: PoseGroupsOptions<T>;
  readonly #urgent: [T, ...T[]][] = [];
  readonly #smoothed: [T, ...T[]][] = [];
  #flushQueued = false;
  /** Whether a live group has begun since the waiting smoothed ones did. */
  #overtaken = false;

  constructor(options: PoseGroupsOptions<T>) {
    this.#options = options;
  }

  add(pose: T): void {
    const groups = pose.stage === 'smoothed' ? this.#smoothed : this.#urgent;
    const open = groups.at(-1);
    if (open?.[0].time === pose.time) open.push(pose);
    else {
      if (groups === this.#urgent) this.#handOn(groups);
      else if (this.#overtaken || groups.length >= MAX_WAITING) this.#handOn(groups);
      groups.push([pose]);
      this.#overtaken = groups === this.#urgent;
    }
    if (this.#urgent[0]?.length === this.#options.athletes) this.#handOn(this.#urgent);
    if (this.#flushQueued) return;
    this.#flushQueued = true;
    Promise.resolve()
      .then(() => {
        this.#flushQueued = false;
        this.flush();
      })
      .catch(this.#options.onError);
  }

  /** Hands on every group. */
  flush(): void {
    this.#handOn(this.#urgent);
    this.#handOn(this.#smoothed);
  }

  #handOn(groups: Group<T>[]): void {
    for (const group of groups.splice(0)) this.#options.onGroup(group);
  }
}
