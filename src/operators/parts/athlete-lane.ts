import { Subject, type Observer, type OperatorFunction, type Subscription } from 'rxjs';
import { InputError, messageOf } from '../../model/errors.js';
import { withContext, type RunContext } from '../../runtime/run-context.js';
import type { Reading, Sample, Tick } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import { quote } from '../../model/quote.js';

/** Seconds of data time after which operators that failed are started afresh. */
const RESTART_AFTER = 1;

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
    this.#now = tick.time;
    if (tick.time >= this.#restartAt) this.start();
    this.#input.next(tick);
  }

  send(sample: Sample): void {
    const { diagnostics } = this.#context;
    if (this.#restartAt === Infinity) {
      diagnostics.countSample(sample.kind);
      this.#input.next(sample);
    } else {
      const message = `Athlete ${quote(this.id)}: a sample came while tracking was restarting after a failure.`;
      diagnostics.drop({ code: 'athlete-restarting', athlete: this.id, message });
    }
  }

  complete(): void {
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
