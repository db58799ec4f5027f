import type { Diagnostic } from '../../model/diagnostic.js';
import { setupFault } from '../../model/sample-faults.js';
import { valuesOf } from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';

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
