/**
 * A change of the calibration can be hidden by a change of the position, and which change that is depends on where the
 * antenna is. A correction moves the estimate although the antenna has not moved. A plain filter takes that for a new
 * point of view, and so learns calibration from its own noise, even at rest. The cure is an observability constraint:
 * the covariance is carried along with each correction, so that every error means the same for the ranges as before.
 */
import type { Anchor } from '../../../model/setup.js';
import { Linearisation } from '../../filter/linearisation.js';
import type { Hypothesis } from './hypothesis.js';
import { PARAMETERS } from './parameters.js';
import { HEIGHT, MOTION_STATES, RADIO, VX, VY, X, Y } from './state-layout.js';

/** Keeps the least-squares fit finite where the anchors leave a direction open. */
const REGULARISER = 1e-4;
/** The largest change of the slopes that a first-order expansion describes, and the same per second for a velocity. */
const MAX_CHANGE = 0.2;
const MAX_CHANGE_RATE = 1;
const ERRORS = 5;
/** The parts of a long correction. */
const PARTS = 8;

const line = new Linearisation();
/** How a correction changes one range's slopes along x, y, the height, the scale and the logarithmic bias. */
const changes = new Float64Array(ERRORS);
const sums = new Float64Array(2 * ERRORS);

const isNear = ({ filter: { x }, linearisedAt: at }: Hypothesis): boolean =>
  (x[X]! - at[X]!) ** 2 + (x[Y]! - at[Y]!) ** 2 < PARAMETERS.radio.hold ** 2;

/**
 * For a correction (dx, dy, dz) of the position or the velocity, whose first state is `first`. Returns whether it could
 * be done, and then leaves in `sums` what each error adds to that of x and of y.
 */
function transport(
  hypothesis: Hypothesis,
  anchors: readonly Anchor[],
  first: number,
  dx: number,
  dy: number,
  dz: number,
): boolean {
  if (anchors.length < 2) return false;
  const { filter, layout, tag, linearisedAt: at } = hypothesis;
  let a = REGULARISER;
  let b = 0;
  let c = REGULARISER;
  for (let k = 0; k < 2 * ERRORS; k++) sums[k] = 0;
  for (const anchor of anchors) {
    const x = at[X]! - anchor.x;
    const y = at[Y]! - anchor.y;
    const z = at[HEIGHT]! + tag.z - anchor.z;
    const distance = Math.sqrt(x * x + y * y + z * z) + 1e-6;
    const inverse = 1 / distance;
    const ux = x * inverse;
    const uy = y * inverse;
    const along = (x * dx + y * dy + z * dz) * inverse;
    changes[0] = (dx - ux * along) * inverse;
    changes[1] = (dy - uy * along) * inverse;
    changes[2] = (dz - z * inverse * along) * inverse;
    changes[3] = along;
    changes[4] = along / (1 + distance);
    for (let k = 0; k < ERRORS; k++) {
      sums[k] = sums[k]! + ux * changes[k]!;
      sums[ERRORS + k] = sums[ERRORS + k]! + uy * changes[k]!;
    }
    a += ux * ux;
    b += ux * uy;
    c += uy * uy;
  }
  const determinant = a * c - b * b;
  for (let k = 0; k < ERRORS; k++) {
    const forX = sums[k]!;
    const forY = sums[ERRORS + k]!;
    sums[k] = (b * forY - c * forX) / determinant;
    sums[ERRORS + k] = (b * forX - a * forY) / determinant;
  }
  const change = sums[X]! ** 2 + sums[Y]! ** 2 + sums[ERRORS + X]! ** 2 + sums[ERRORS + Y]! ** 2;
  if (change > (first === X ? MAX_CHANGE : MAX_CHANGE_RATE) ** 2) return false;
  for (let axis = 0; axis < 2; axis++) {
    const row = axis * ERRORS;
    line
      .clear()
      .add(first + axis, 1)
      .add(X, sums[row]!)
      .add(Y, sums[row + 1]!)
      .add(HEIGHT, sums[row + 2]!);
    line.add(layout.radio + RADIO.scale, sums[row + 3]!).add(layout.radio + RADIO.log, sums[row + 4]!);
    filter.replace(first + axis, filter.x[first + axis]!, line);
  }
  return true;
}

/** Moves the point of linearisation to the estimate, by a way that the antenna did not go. */
export function relinearise(hypothesis: Hypothesis, anchors: readonly Anchor[]): void {
  const {
    filter: { x },
    linearisedAt: at,
  } = hypothesis;
  transport(hypothesis, anchors, X, x[X]! - at[X]!, x[Y]! - at[Y]!, x[HEIGHT]! - at[HEIGHT]!);
  if (hypothesis.mode !== 'chair') transport(hypothesis, anchors, VX, x[VX]! - at[VX]!, x[VY]! - at[VY]!, 0);
}

/**
 * A correction goes along the tangents of the ranges' circles. A long one would leave them, and the range scale would
 * take up the difference. So it is made in parts, and each part is turned as the covariance is.
 */
export function bendLongCorrection(hypothesis: Hypothesis, anchors: readonly Anchor[]): void {
  const {
    filter: { x },
    linearisedAt: at,
  } = hypothesis;
  if (anchors.length < 3 || isNear(hypothesis)) return;
  let dx = (x[X]! - at[X]!) / PARTS;
  let dy = (x[Y]! - at[Y]!) / PARTS;
  for (let part = 0; part < PARTS; part++) {
    const turned = transport(hypothesis, anchors, X, dx, dy, 0);
    const byX = turned ? sums[X]! * dx + sums[Y]! * dy : 0;
    const byY = turned ? sums[ERRORS + X]! * dx + sums[ERRORS + Y]! * dy : 0;
    x[X] = at[X] = at[X]! + dx + byX / 2;
    x[Y] = at[Y] = at[Y]! + dy + byY / 2;
    dx += byX;
    dy += byY;
  }
  hypothesis.held = false;
}

/**
 * Sets the point of linearisation for a step's ranges: the predicted state. The transport is only of first order, so
 * from the start of a rest the point is held still, until the estimate has clearly left it.
 */
export function chooseLinearisation(hypothesis: Hypothesis, anchors: readonly Anchor[]): void {
  const {
    filter: { x },
    linearisedAt: at,
  } = hypothesis;
  if (hypothesis.held) {
    if (isNear(hypothesis)) return;
    relinearise(hypothesis, anchors);
  }
  for (let i = 0; i < MOTION_STATES; i++) at[i] = x[i]!;
  hypothesis.held = !hypothesis.moving;
  if (!hypothesis.held || hypothesis.mode === 'chair') return;
  transport(hypothesis, anchors, VX, -at[VX]!, -at[VY]!, 0);
  at[VX] = at[VY] = 0;
}
