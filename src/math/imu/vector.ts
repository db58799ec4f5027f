import type { Point3 } from '../../model/setup.js';

/** A vector in space that is changed in place, so that per-sample code allocates nothing. */
export class Vector implements Point3 {
  x = 0;
  y = 0;
  z = 0;

  get length(): number {
    return Math.sqrt(this.dot(this));
  }

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(a: Point3, factor = 1): this {
    return this.set(factor * a.x, factor * a.y, factor * a.z);
  }

  add(a: Point3, factor = 1): this {
    return this.set(this.x + factor * a.x, this.y + factor * a.y, this.z + factor * a.z);
  }

  scale(factor: number): this {
    return this.copy(this, factor);
  }

  /** Moves this share of the way to `a`. */
  approach(a: Point3, share: number): this {
    return this.scale(1 - share).add(a, share);
  }

  /** A zero vector stays zero. */
  normalize(): this {
    return this.scale(1 / (this.length || 1));
  }

  /** Removes the part along a unit vector. */
  reject(unit: Point3): this {
    return this.add(unit, -this.dot(unit));
  }

  /** Becomes a x b. */
  cross(a: Point3, b: Point3): this {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  /** Turns about a unit vector by the angle with this cosine and sine (Rodrigues' formula). */
  rotate(axis: Point3, cos: number, sin: number): this {
    const along = this.dot(axis) * (1 - cos);
    return this.set(
      cos * this.x + sin * (axis.y * this.z - axis.z * this.y) + along * axis.x,
      cos * this.y + sin * (axis.z * this.x - axis.x * this.z) + along * axis.y,
      cos * this.z + sin * (axis.x * this.y - axis.y * this.x) + along * axis.z,
    );
  }

  dot(a: Point3): number {
    return this.x * a.x + this.y * a.y + this.z * a.z;
  }

  distanceTo(a: Point3): number {
    return Math.sqrt((this.x - a.x) ** 2 + (this.y - a.y) ** 2 + (this.z - a.z) ** 2);
  }
}
