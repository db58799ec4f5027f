import type { MonoTypeOperatorFunction } from 'rxjs';
import { Likelihood, collectorFor, judge } from '../math/check/index.js';
import type { Diagnostic } from '../model/diagnostic.js';
import type { Measurement } from '../model/measurement.js';
import type { Sample } from '../model/samples.js';
import { SETUP_MISTAKE, type SetupCheck, type SetupFinding } from '../model/setup-check.js';
import type { Setup } from '../model/setup.js';
import { clamp } from '../model/units.js';
import { stateful } from './stateful.js';

/** Options of `checkSetup`. */
export interface CheckSetupOptions {
  readonly setup: Setup;
  /** Check the last two minutes of play again and again, and raise troubles. Default: warn once, at completion. */
  readonly live?: boolean | undefined;
  /** Gets the result of every check, with the corrections. */
  readonly onCheck?: ((check: SetupCheck) => void) | undefined;
}

/** Seconds of data from the end of a live check to the next. They grow by a step while checks take more work a second. */
const INTERVAL = { step: 10, longest: 30, work: 6000 };
/** A live check does this much work, a few milliseconds of it, after each of these many seconds of data. */
const SLICE = { work: 30_000, seconds: 0.025 };

function diagnosticOf({ causes, message }: SetupFinding, advice: string): Diagnostic {
  const only = (ids: string[]): string | undefined => (ids.length === 1 ? ids[0] : undefined);
  return {
    code: SETUP_MISTAKE,
    source: causes.map(({ kind, athletes, anchors }) => [kind, ...athletes, ...anchors].join(' ')).join(', '),
    athlete: only(causes.flatMap(({ athletes }) => athletes)),
    anchor: only(causes.flatMap(({ anchors }) => anchors)),
    message: `${message} ${advice}`,
  };
}

/**
 * Passes samples on unchanged and at once, and looks for mistakes in the set-up, such as swapped anchors or a
 * reversed gyro. It keeps a sample of the data in fixed memory, and at completion warns of each finding.
 *
 * With `live`, it checks every 10 to 30 s of data time, a few milliseconds at a time. A finding is then a trouble,
 * which ends when the newest data no longer show it.
 *
 * @example
 * recordingSource({ recording }).pipe(checkSetup({ setup }), trackPoses({ setup }));
 */
export function checkSetup<T extends Sample | Measurement = Sample>({
  setup,
  live,
  onCheck,
}: CheckSetupOptions): MonoTypeOperatorFunction<T> {
  return stateful((emit, { diagnostics }) => {
    const collector = collectorFor(setup, live ? 'newest' : 'spread');
    let running: { likelihood: Likelihood; steps: Iterator<undefined, SetupCheck> } | undefined;
    let raised: Diagnostic[] = [];
    let due = Infinity;
    let interval = INTERVAL.step;

    function report(check: SetupCheck): void {
      if (live) {
        const troubles = check.findings.map((each) =>
          diagnosticOf(each, each.causes.map(({ cure }) => cure).join(' Or: ')),
        );
        for (const old of raised)
          if (!troubles.some(({ source }) => source === old.source)) diagnostics.clear(old);
        for (const trouble of (raised = troubles)) diagnostics.raise(trouble);
      } else {
        for (const each of check.findings) {
          const advice = each.fixable
            ? 'see the evidence, and add `--fix` to correct it'
            : 'see the evidence and the cure';
          diagnostics.warn(diagnosticOf(each, `Run \`wheeltrack check\` on the recording to ${advice}.`));
        }
      }
      onCheck?.(check);
    }

    /** Starts a check if none is running, and works on it. Returns all the work that it took once it has ended. */
    function advance(work: number): number | undefined {
      if (!running) {
        const likelihood = new Likelihood(collector.evidence());
        running = { likelihood, steps: judge(likelihood) };
      }
      const { likelihood, steps } = running;
      for (const until = likelihood.work + work; likelihood.work < until;) {
        const step = steps.next();
        if (!step.done) continue;
        running = undefined;
        report(step.value);
        return likelihood.work;
      }
      return undefined;
    }

    return {
      next(sample) {
        if (sample.kind !== 'measurement') collector.add(sample);
        emit(sample);
        if (!live || !Number.isFinite(sample.time)) return;
        // A stamp far in the future must not put off the next check until then.
        if (due > sample.time + 2 * INTERVAL.longest) due = sample.time + interval;
        if (sample.time < due) return;
        const work = advance(SLICE.work);
        if (work === undefined) due = sample.time + SLICE.seconds;
        else {
          due = sample.time + clamp(work / INTERVAL.work, INTERVAL.step, interval);
          interval = Math.min(interval + INTERVAL.step, INTERVAL.longest);
        }
      },
      flush() {
        running = undefined;
        advance(Infinity);
      },
    };
  });
}
