import { normalFit } from './error-model.js';
import type { MeasurementModel } from './measurement-model.js';
import { PARAMETERS } from './parameters.js';
import { SLIP, SPEED } from './state-layout.js';

/** The wheels read the chair's speed less their slip. Their calibration is applied where the speed moves the chair. */
export const WHEEL_SPEED: MeasurementModel = {
  innovation({ filter: { x } }, { speed }, line) {
    line.add(SPEED, 1).add(SLIP, -1);
    return speed - x[SPEED]! + x[SLIP]!;
  },
  weigh: (_, innovation, spread) => normalFit(innovation, spread + PARAMETERS.motion.wheelSpeed ** 2),
};
