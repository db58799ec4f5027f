import type { Diagnostic } from './diagnostic.js';
import { quote } from './quote.js';
import { KIND_NAMES, impossibleValue, type ValueSpec } from './sample-kinds.js';
import type { Sample } from './samples.js';
import type { Setup } from './setup.js';
import { toDegrees } from './units.js';

/** Why a sample is dropped. Its message names the sample: "a range to anchor ...". */
export type SampleFault = Omit<Diagnostic, 'source'>;

const KINDS = new Set<unknown>(KIND_NAMES);

/** Whether a value is a sample of one of the known kinds. */
export const isSample = (value: unknown): value is Sample =>
  KINDS.has((value as Partial<Sample> | undefined)?.kind);

/** A value in the unit of its column. */
const inColumnUnit = (value: number, { quantity }: ValueSpec): number =>
  quantity === 'angularRate' ? toDegrees(value) : value;

/** The fault of a sample with a number that no sensor can have measured. */
export function valueFault(sample: Sample): SampleFault | undefined {
  const spec = impossibleValue(sample);
  if (!spec) return undefined;
  const given = (sample as unknown as Record<string, unknown>)[spec.field];
  const what =
    typeof given === 'number'
      ? `${spec.column} is ${Number(inColumnUnit(given, spec).toPrecision(10))}`
      : `it needs \`${spec.field}\` as a number`;
  return {
    code: `impossible-${sample.kind}`,
    athlete: 'athlete' in sample ? sample.athlete : undefined,
    message: `an impossible ${sample.kind} sample (${what})`,
  };
}

/** Makes the check for a sample whose athlete, anchor or chair the setup lacks. */
export function setupFault(setup: Setup): (sample: Sample) => SampleFault | undefined {
  const athletes = new Map(setup.athletes.map((athlete) => [athlete.id, athlete]));
  const anchors = new Set(setup.anchors.map(({ id }) => id));
  return (sample) => {
    if (!('athlete' in sample)) return undefined;
    const { athlete } = sample;
    const known = athletes.get(athlete);
    if (!known) {
      return {
        code: 'unknown-athlete',
        message: `a sample of athlete ${quote(athlete)}, who is not in the setup`,
      };
    }
    if ('anchor' in sample && !anchors.has(sample.anchor)) {
      return {
        code: 'unknown-anchor',
        message: `a range to anchor ${quote(sample.anchor)}, which is not in the setup`,
      };
    }
    if ('sensor' in sample && sample.sensor !== 'frame' && !known.chair) {
      const message = `a wheel's sample of athlete ${quote(athlete)}, who has no chair in the setup`;
      return { code: 'no-chair', athlete, message };
    }
    return undefined;
  };
}
