import { Subject, type Observer, type OperatorFunction, type Subscription } from 'rxjs';
import { InputError, messageOf } from '../../model/errors.js';
import { withContext, type RunContext } from '../../runtime/run-context.js';
import { isSample } from '../../model/sample-faults.js';
import { compareSamples } from '../../model/sample-kinds.js';
import type { Reading, Tick } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import { quote } from '../../model/quote.js';

/** Seconds of data time after which operators that failed are started afresh. */
const RESTART_AFTER = 1;

/** Samples that wait for a tick, so that a clock that stands still cannot grow memory. */
const MAX_WAITING = 2000;

const belongsAfter = (a: Reading, b: Reading): boolean =>
  a.time === b.time && isSample(a) && isSample(b) && compareSamples(a, b) > 0;

/** One athlete's operators inside `perAthlete`. Their failure stays in the lane, unless it is an `InputError`. */
export class AthleteLane<T> {
  readonly id: string;
  /** Whether the operators are subscribed and have not ended. */
  running = false;
  /** The first failure, if there was one. */
  failure: { readonly error: unknown } | undefined;

  readonly #operators: OperatorFunction<Reading, T>;
  readonly #context: RunContext;
  readonly #output: Observer<T>;
  #input = new Subject<Reading>();
  #subscription: Subscription | undefined;
  #waiting: Reading[] = [];
  #now = -Infinity;
  #restartAt = Infinity;

  constructor(
    athlete: Athlete,
    operators: OperatorFunction<Reading, T>,
    context: RunContext,
    output: Observer<T>,
  ) {
    this.id = athlete.id;
    this.#operators = operators;
    this.#context = context;
    this.#output = output;
  }

  start(): void {
    this.running = true;
    this.#restartAt = Infinity;
    this.#input = new Subject();
    const observer = {
      next: this.#output.next,
      error: (error: unknown) => this.#fail(error),
      complete: () => this.#end(),
    };
    this.#subscription = withContext(this.#context, () =>
      this.#input.pipe(this.#operators).subscribe(observer),
    );
  }

  tick(tick: Tick): void {
    this.#flush();
    this.#now = tick.time;
    if (tick.time >= this.#restartAt) this.start();
    this.#input.next(tick);
  }

  /** Samples wait for the next tick, before which nothing leaves `perAthlete`. Those of one moment are sorted. */
  send(sample: Reading): void {
    const waiting = this.#waiting;
    let at = waiting.length;
    for (let before; at > 0 && (before = waiting[at - 1]) && belongsAfter(before, sample); at--)
      waiting[at] = before;
    waiting[at] = sample;
    if (waiting.length >= MAX_WAITING) this.#flush();
  }

  #flush(): void {
    const samples = this.#waiting;
    if (samples.length === 0) return;
    this.#waiting = [];
    for (const sample of samples) this.#pass(sample);
  }

  #pass(sample: Reading): void {
    const { diagnostics } = this.#context;
    if (this.#restartAt === Infinity) {
      this.#input.next(sample);
    } else {
      const message = `Athlete ${quote(this.id)}: a sample came while tracking was restarting after a failure.`;
      diagnostics.drop({ code: 'athlete-restarting', athlete: this.id, message });
    }
  }

  complete(): void {
    this.#flush();
    this.#input.complete();
  }

  close(): void {
    this.#subscription?.unsubscribe();
  }

  #end(): void {
    this.running = false;
    this.#output.complete();
  }

  #fail(error: unknown): void {
    if (error instanceof InputError) {
      this.#output.error(error);
      return;
    }
    this.failure ??= { error };
    this.#restartAt = this.#now + RESTART_AFTER;
    const message = `Tracking athlete ${quote(this.id)} failed and starts afresh: ${messageOf(error)}`;
    this.#context.diagnostics.warn({ code: 'athlete-failed', athlete: this.id, message });
    this.#end();
  }
}
