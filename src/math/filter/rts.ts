import type { Gaussian, Smooth } from './models.js';
import { dot } from './rows.js';

/**
 * The backward pass of the Rauch-Tung-Striebel smoother over an `UnscentedFilter`'s marks, from its distribution at the
 * last one. Each step is x = offset + G x and P = covariance + G P G'.
 */
export function rtsFrom(last: Gaussian): Smooth {
  return (marks, count, visit) => {
    if (marks.length === 1) {
      visit(0, last);
      return;
    }
    const n = last.mean.length;
    const [x, P] = [Float64Array.from(last.mean), Float64Array.from(last.covariance)];
    const [moved, GP] = [new Float64Array(n), new Float64Array(n * n)];
    for (let index = marks.length - 1; index >= 0; index--) {
      if (index < count) visit(index, { mean: x, covariance: P });
      if (index === 0) break;
      const G = marks[index]!;
      for (let a = 0; a < n; a++) {
        moved[a] = G[n * n + a]! + dot(G, a * n, x, 0, n);
        for (let i = 0; i < n; i++) GP[a * n + i] = dot(G, a * n, P, i * n, n);
      }
      x.set(moved);
      for (let a = 0, at = n * (n + 1); a < n; a++) {
        for (let b = 0; b <= a; b++) P[a * n + b] = P[b * n + a] = G[at++]! + dot(GP, a * n, G, b * n, n);
      }
    }
  };
}
