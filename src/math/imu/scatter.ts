import type { Point3 } from '../../model/setup.js';
import { Vector } from './vector.js';

/** The weighted sum of v v' over many vectors, and the plane through the origin that fits them best. */
export class Scatter {
  readonly #x = new Vector();
  readonly #y = new Vector();
  readonly #z = new Vector();
  readonly #adjugate = [new Vector(), new Vector(), new Vector()] as const;
  /** Set by `fitPlane`: the unit normal, of either sign, and the two smallest eigenvalues. */
  readonly normal = new Vector();
  least = 0;
  middle = 0;

  get trace(): number {
    return this.#x.x + this.#y.y + this.#z.z;
  }

  add(v: Point3, weight: number): void {
    this.#x.add(v, weight * v.x);
    this.#y.add(v, weight * v.y);
    this.#z.add(v, weight * v.z);
  }

  scale(factor: number): void {
    this.#x.scale(factor);
    this.#y.scale(factor);
    this.#z.scale(factor);
  }

  /** Inverse iteration, with the adjugate in place of the inverse, which need not exist. */
  fitPlane(): void {
    const { normal } = this;
    const a = this.#adjugate[0].cross(this.#y, this.#z);
    const b = this.#adjugate[1].cross(this.#z, this.#x);
    const c = this.#adjugate[2].cross(this.#x, this.#y);
    normal.copy(a.x >= b.y && a.x >= c.z ? a : b.y >= c.z ? b : c).normalize();
    for (let i = 0; i < 3; i++) normal.set(a.dot(normal), b.dot(normal), c.dot(normal)).normalize();
    const { x, y, z } = normal;
    this.least = x * this.#x.dot(normal) + y * this.#y.dot(normal) + z * this.#z.dot(normal);
    const product = x * a.dot(normal) + y * b.dot(normal) + z * c.dot(normal);
    const half = (this.trace - this.least) / 2;
    this.middle = half - Math.sqrt(Math.max(0, half * half - product));
  }
}
