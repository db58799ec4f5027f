import { setupFault, valueFault, type SampleFault } from '../../model/sample-faults.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';

/** Makes the check that keeps a stranger's or a garbled sample from the pipeline. These links have no checksum. */
export function faultOf(setup: Setup): (sample: Sample) => SampleFault | undefined {
  const strangerFault = setupFault(setup);
  return (sample) => strangerFault(sample) ?? valueFault(sample);
}
