import { InputError } from '../../model/errors.js';
import { GRAVITY } from '../../model/imu-log.js';
import { toDegrees } from '../../model/units.js';
import type { Column } from '../table/index.js';
import { namesGyro } from './file-names.js';
import type { Log } from './log.js';
import type { TablePlan } from './plan-table.js';
import { ask, askUnit } from './questions.js';

/** Fewer readings do not show their unit. */
const ENOUGH = 100;
/** A chair passes `max` in deg/s, and no gyro passes it in rad/s. The noise of a gyro at rest stays below `min`. */
const PEAK = { min: 1.5, max: 35 };
/** Motion changes little between two readings: its squared steps are under this share of its variance. Noise has 2. */
const SMOOTH = 0.1;
/** Rad/s, or microtesla: the Earth's field is always stronger than this, and a wheel is seldom so fast. */
const FIELD = 20;
/** No chair keeps to such an acceleration in m/s², g or mg, but gravity is more in a chip's own counts. */
const COUNTS = 2000;
/** The share of readings that must look like something else. */
const MOST = 0.6;
/** The share of the squared readings that one axis must have for them to lie along it. */
const ALONG = 0.8;

/** What a table's numbers say about columns that are taken for a gyro's: whether they are rates, and in which unit. */
export class RateEvidence {
  readonly #like = { gravityInDegrees: 0, gravity: 0, field: 0, counts: 0 };
  readonly #sums = { size: 0, square: 0, step: 0, x: 0, y: 0, z: 0 };
  #readings = 0;
  #peak = 0;
  #last = NaN;

  /** Takes three rates and three accelerations, in SI units. Returns whether the rates are there. */
  add([x = NaN, y = NaN, z = NaN, ax = NaN, ay = NaN, az = NaN]: readonly number[]): boolean {
    const size = Math.sqrt(x * x + y * y + z * z);
    if (Number.isNaN(size)) return false;
    const [like, sums] = [this.#like, this.#sums];
    like.gravityInDegrees += Number(Math.abs(toDegrees(size) - GRAVITY) < 1.5);
    like.gravity += Number(Math.abs(size - GRAVITY) < 1.5);
    like.field += Number(size > FIELD);
    like.counts += Number(Math.abs(ax) + Math.abs(ay) + Math.abs(az) > COUNTS);
    sums.size += size;
    sums.square += size ** 2;
    [sums.x, sums.y, sums.z] = [sums.x + x * x, sums.y + y * y, sums.z + z * z];
    sums.step += (size - this.#last) ** 2 || 0;
    [this.#readings, this.#peak, this.#last] = [this.#readings + 1, Math.max(this.#peak, size), size];
    return true;
  }

  /** Refuses numbers that are no rates, and asks for their unit or warns where nothing has named it. */
  check(log: Log, column: Column | undefined, { layout, options }: TablePlan): void {
    const { header = '', unit, unitStated = false } = column ?? {};
    const [file, like] = [log.path, this.#like];
    const mostly = (count: number): boolean => count > MOST * this.#readings;
    if (header.length === 1 && !namesGyro(file)) {
      const isForce = mostly(unit?.name === 'rad/s' ? like.gravity : like.gravityInDegrees);
      if (isForce || mostly(like.field)) {
        const message = `These are ${isForce ? 'accelerations' : 'a magnetic field'}, not rates. Give the gyro's file, or put "gyro" in the name if this is it.`;
        throw new InputError(message, { file });
      }
      if (layout?.lacksGravity && options.holds === undefined) {
        const seen = `Sensor Logger writes rates and accelerations under the same headings, and this file's name does not say which it has.`;
        const question = ask(file, seen, '--holds', ['gyro', 'nothing'], 'Say what it holds with --holds');
        // A chair turns about its vertical and its axles, and accelerates across them.
        const along = (['x', 'y', 'z'] as const).find((axis) => this.#sums[axis] > ALONG * this.#sums.square);
        log.doubt = (axis) => (along && axis?.endsWith(along) ? undefined : question);
      }
    }
    if (unitStated || layout?.units?.gyro !== undefined) return;
    if (mostly(like.counts)) {
      const message = `Its accelerations look like a chip's raw counts, so its rates may be too. Convert them to deg/s. If they are not, give their unit with --gyro-unit.`;
      throw new InputError(message, { file });
    }
    const [peak, { size, square, step }] = [toDegrees(this.#peak), this.#sums];
    const moves = peak > PEAK.min || step < SMOOTH * (square - size ** 2 / this.#readings);
    const seen = `Its rates name no unit and stay below ${Math.ceil(peak)}, as those in rad/s do.`;
    if (moves && peak < PEAK.max && this.#readings >= ENOUGH) throw askUnit(file, seen, '--gyro-unit');
    log.warn(
      'unstated-unit',
      `Column ${header} names no unit, so it is taken as deg/s. Give another with --gyro-unit.`,
    );
  }
}
