/** Mistakes in a config that would otherwise end in an empty file and no word of why. */
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { isSample } from '../../model/sample-faults.js';
import { KIND_NAMES, ownerOf, partOf, slowestStep } from '../../model/sample-kinds.js';
import type { Reading } from '../../model/samples.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';

const KNOWN_KINDS = new Set<Reading['kind']>([...KIND_NAMES, 'measurement', 'round', 'acceleration', 'tick']);

/** Steps between a sensor's samples that settle whether the times are seconds, and the fewest that can. */
const STEPS = { enough: 200, least: 5 };

const MILLISECONDS =
  "Each sensor's samples are many seconds apart, so their times look like milliseconds or microseconds. " +
  'Give `time` in seconds: divide milliseconds by 1000.';

/** What the tracker needs of an athlete. */
export const POSE_NEEDS =
  'A pose needs positions or ranges to two anchors or more. Without UWB it needs two gyros, or an IMU on a wheel.';

const show = (value: unknown): string => (typeof value === 'string' ? quote(value) : String(value));

/** Watches the samples that enter `perAthlete`, counts those that cannot be used, and explains an empty result. */
export class SlipCheck {
  readonly #diagnostics: Diagnostics;
  readonly #latest = new Map<string, number>();
  #steps = 0;
  #slowSteps = 0;
  #routed = false;
  #firstDrop: string | undefined;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  /** Whether a value is of a kind that operators know. If not, it is counted. */
  isKnown(value: Reading): boolean {
    const { kind } = (value as Partial<Reading> | undefined) ?? {};
    if (kind !== undefined && KNOWN_KINDS.has(kind)) return true;
    this.#drop(
      'unknown-kind',
      `A sample has the kind ${show(kind)}. Set \`kind\` to one of ${KIND_NAMES.join(', ')}.`,
    );
    return false;
  }

  dropStranger(athlete: unknown): void {
    if (typeof athlete === 'string') {
      const message = `Athlete ${quote(athlete)} is not among the athletes. Add them to track them.`;
      this.#drop('unknown-athlete', message, athlete);
    } else {
      this.#drop(
        'unknown-athlete',
        `A sample's \`athlete\` is ${show(athlete)}. Give the id as a text in quotes.`,
      );
    }
  }

  dropUntimed(time: unknown): void {
    this.#drop(
      'impossible-time',
      `A sample has an impossible time (${show(time)}). Give \`time\` as a number of seconds.`,
    );
  }

  /** Takes note of a sample that goes to an athlete's operators. */
  see(sample: Reading): void {
    this.#routed = true;
    if (this.#steps === STEPS.enough || !isSample(sample)) return;
    const series = `${sample.kind}\n${ownerOf(sample)}\n${partOf(sample)}`;
    const step = sample.time - (this.#latest.get(series) ?? NaN);
    if (this.#latest.size < 10_000) this.#latest.set(series, sample.time);
    if (!(step > 0)) return;
    if (step >= slowestStep(sample.kind)) this.#slowSteps++;
    if (++this.#steps === STEPS.enough) this.#warnIfSlow();
  }

  /** Call at the end. Returns the error for a run whose slip left it without output; other empty runs get a warning. */
  finish(hadOutput: boolean): InputError | undefined {
    if (hadOutput) {
      if (this.#steps < STEPS.enough) this.#warnIfSlow();
      return undefined;
    }
    const slip = this.#isSlow() ? MILLISECONDS : this.#routed ? undefined : this.#firstDrop;
    if (slip !== undefined) return new InputError(`There is not one pose. ${slip}`);
    this.#diagnostics.warn({ code: 'no-poses', message: `There is not one pose. ${this.#cause()}` });
    return undefined;
  }

  #cause(): string {
    const drops = this.#diagnostics.summary().diagnostics.filter(({ kind }) => kind === 'drop');
    const [most] = drops.sort((a, b) => b.count - a.count);
    const dropped = most ? ` The most frequent reason for dropping a sample: ${most.message}` : '';
    if (!this.#routed) return `No sample of any athlete reached the tracker. Check the sources.${dropped}`;
    return `${POSE_NEEDS} In a pipeline of your own, ukf and fixedLagRts make the poses.${dropped}`;
  }

  #isSlow(): boolean {
    return this.#steps >= STEPS.least && this.#slowSteps > 0.9 * this.#steps;
  }

  #warnIfSlow(): void {
    if (this.#isSlow()) this.#diagnostics.warn({ code: 'slow-samples', message: MILLISECONDS });
  }

  #drop(code: string, message: string, athlete?: string): void {
    this.#firstDrop ??= message;
    this.#diagnostics.drop({ code, athlete, message });
  }
}
