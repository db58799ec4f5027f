import { InputError } from './errors.js';
import { isSample } from './sample-faults.js';

/** Refuses a value that is no pose, and names the operator that the pipeline lacks. Config files are not type-checked. */
export function requirePose(value: unknown): void {
  const { athlete, kind } = (value ?? {}) as { athlete?: unknown; kind?: unknown };
  if (typeof athlete === 'string' && kind === undefined) return;
  if (kind === 'estimate' || kind === 'tick') {
    throw new InputError(
      "The filter's estimates arrived where poses are needed. Put fixedLagRts({ lag: 1 }) or livePoses() after ukf.",
    );
  }
  if (isSample(value)) {
    throw new InputError(
      'Samples arrived where poses are needed. Pipe the source through trackPoses({ setup }) or trackLive({ setup }).',
    );
  }
  if (typeof athlete === 'string' && 'x' in (value as object)) return;
  throw new InputError('A value arrived that is no pose: it needs `time`, `athlete` as a text, `x` and `y`.');
}
