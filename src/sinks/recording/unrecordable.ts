import type { Diagnostic } from '../../model/diagnostic.js';
import { setupFault } from '../../model/sample-faults.js';
import { KIND_NAMES, valuesOf } from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';

/** For a value of a kind that a recording has no table for. */
export const NO_TABLE: Diagnostic = {
  code: 'unrecordable-sample',
  message: `The recorder left out a value whose \`kind\` is not one of ${KIND_NAMES.join(', ')}.`,
};

/** Says why a sample cannot be recorded, if so. A live run only drops these, but a folder with one would not open. */
export function unrecordable(setup: Setup): (sample: Sample) => Diagnostic | undefined {
  const faultOf = setupFault(setup);
  return (sample) => {
    const finite = Number.isFinite(sample.time) && valuesOf(sample).every(Number.isFinite);
    const what = finite ? faultOf(sample)?.message : 'a sample that is not a finite number';
    if (what === undefined) return undefined;
    return { code: 'unrecordable-sample', source: what, message: `The recorder left out ${what}.` };
  };
}
