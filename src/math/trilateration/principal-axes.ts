/** Jacobi's method needs about five sweeps for a 3 x 3 matrix. The limit is for NaN, which never converges. */
const MAX_SWEEPS = 20;

/**
 * The directions in which weighted points spread, widest first and thinnest last. Points are triples. Points in a
 * plane use the first and last of their three numbers, so that the thinnest axis is the last in both cases.
 */
export class PrincipalAxes {
  /** The weighted mean. */
  readonly centre = new Float64Array(3);
  /** One unit vector after another. */
  readonly axes = new Float64Array(9);
  /** The weighted mean square along each axis. In a plane the middle one repeats the first. */
  readonly spread = new Float64Array(3);
  readonly #scatter = new Float64Array(9);

  /** The weights sum to 1. */
  fit(points: Float64Array, weights: Float64Array, count: number, dimensions: 2 | 3): void {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let j = 0; j < count; j++) {
      x += weights[j]! * points[3 * j]!;
      y += weights[j]! * points[3 * j + 1]!;
      z += weights[j]! * points[3 * j + 2]!;
    }
    this.centre[0] = x;
    this.centre[1] = y;
    this.centre[2] = z;
    if (dimensions === 2) this.#fitPlane(points, weights, count);
    else this.#fitSpace(points, weights, count);
  }

  /** Writes the points as seen from the centre, along the axes. `out` may be `points`. */
  toLocal(points: Float64Array, count: number, out: Float64Array): void {
    const { axes, centre } = this;
    for (let i = 0; i < 3 * count; i += 3) {
      const x = points[i]! - centre[0]!;
      const y = points[i + 1]! - centre[1]!;
      const z = points[i + 2]! - centre[2]!;
      out[i] = axes[0]! * x + axes[1]! * y + axes[2]! * z;
      out[i + 1] = axes[3]! * x + axes[4]! * y + axes[5]! * z;
      out[i + 2] = axes[6]! * x + axes[7]! * y + axes[8]! * z;
    }
  }

  /** Undoes `toLocal` for one point, in place. */
  fromLocal(point: Float64Array): void {
    const { axes, centre } = this;
    const u = point[0]!;
    const v = point[1]!;
    const w = point[2]!;
    for (let k = 0; k < 3; k++) point[k] = centre[k]! + axes[k]! * u + axes[3 + k]! * v + axes[6 + k]! * w;
  }

  #fitPlane(points: Float64Array, weights: Float64Array, count: number): void {
    const { axes, centre, spread } = this;
    let xx = 0;
    let xz = 0;
    let zz = 0;
    for (let j = 0; j < count; j++) {
      const x = points[3 * j]! - centre[0]!;
      const z = points[3 * j + 2]! - centre[2]!;
      xx += weights[j]! * x * x;
      xz += weights[j]! * x * z;
      zz += weights[j]! * z * z;
    }
    const t = jacobiTangent(xx, zz, xz);
    const c = 1 / Math.sqrt(1 + t * t);
    axes[0] = axes[8] = xx >= zz ? c : t * c;
    axes[2] = xx >= zz ? -t * c : c;
    axes[6] = -axes[2];
    axes[1] = axes[3] = axes[5] = axes[7] = 0;
    axes[4] = 1;
    spread[0] = spread[1] = Math.max(xx - t * xz, zz + t * xz);
    spread[2] = Math.max(0, Math.min(xx - t * xz, zz + t * xz));
  }

  #fitSpace(points: Float64Array, weights: Float64Array, count: number): void {
    const { axes, centre, spread } = this;
    const s = this.#scatter;
    for (let p = 0; p < 3; p++) {
      for (let q = p; q < 3; q++) {
        let total = 0;
        for (let j = 0; j < count; j++) {
          total += weights[j]! * (points[3 * j + p]! - centre[p]!) * (points[3 * j + q]! - centre[q]!);
        }
        s[3 * p + q] = s[3 * q + p] = total;
        axes[3 * p + q] = axes[3 * q + p] = p === q ? 1 : 0;
      }
    }
    const negligible = Number.EPSILON * (s[0]! + s[4]! + s[8]!);
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      if (Math.abs(s[1]!) + Math.abs(s[2]!) + Math.abs(s[5]!) <= negligible) break;
      this.#rotate(0, 1);
      this.#rotate(0, 2);
      this.#rotate(1, 2);
    }
    for (let k = 0; k < 3; k++) spread[k] = Math.max(0, s[4 * k]!);
    this.#order(0);
    this.#order(1);
    this.#order(0);
  }

  /** Turns axes p and q so that their entry of the scatter matrix vanishes. */
  #rotate(p: number, q: number): void {
    const s = this.#scatter;
    const { axes } = this;
    const r = 3 - p - q;
    const pq = s[3 * p + q]!;
    const rp = s[3 * r + p]!;
    const rq = s[3 * r + q]!;
    const t = jacobiTangent(s[4 * p]!, s[4 * q]!, pq);
    const c = 1 / Math.sqrt(1 + t * t);
    s[4 * p]! -= t * pq;
    s[4 * q]! += t * pq;
    s[3 * p + q] = s[3 * q + p] = 0;
    s[3 * r + p] = s[3 * p + r] = c * (rp - t * rq);
    s[3 * r + q] = s[3 * q + r] = c * (rq + t * rp);
    for (let k = 0; k < 3; k++) {
      const first = axes[3 * p + k]!;
      const second = axes[3 * q + k]!;
      axes[3 * p + k] = c * (first - t * second);
      axes[3 * q + k] = c * (second + t * first);
    }
  }

  /** Puts the wider of an axis and the next one first. */
  #order(p: number): void {
    if (this.spread[p]! >= this.spread[p + 1]!) return;
    swap(this.spread, p, p + 1);
    for (let k = 0; k < 3; k++) swap(this.axes, 3 * p + k, 3 * p + 3 + k);
  }
}

/** The tangent of the smaller rotation that makes the symmetric matrix [[pp, pq], [pq, qq]] diagonal. */
function jacobiTangent(pp: number, qq: number, pq: number): number {
  if (pq === 0) return 0;
  const half = (qq - pp) / 2;
  const root = Math.sqrt(half * half + pq * pq);
  return root === 0 ? 0 : pq / (half > 0 ? half + root : half - root);
}

function swap(values: Float64Array, i: number, j: number): void {
  const held = values[i]!;
  values[i] = values[j]!;
  values[j] = held;
}
