import { Matrix } from 'ml-matrix';
import { Random } from '../random.js';
import { RIGID_MOTIONS, pairsOf, slopesOf, type Edge } from './network.js';

/** A unit row with less than this left, once the rows before it are taken out, says nothing new. */
const DEPENDENT = 1e-7;

/**
 * The fewest further pairs whose distances would stop the layout from bending: none when it is rigid. This depends
 * only on which pairs were measured, so the rank of the distances' slopes is taken at random places.
 */
export function bracesNeeded(count: number, edges: readonly Edge[]): [number, number][] {
  const random = new Random(1);
  const points = Array.from({ length: count }, () => ({ x: random.uniform(), y: random.uniform() }));
  const basis: Matrix[] = [];

  function stiffens(i: number, j: number): boolean {
    if (basis.length === 2 * count - RIGID_MOTIONS) return false;
    const row = Matrix.zeros(1, 2 * count);
    for (const [index, slope] of slopesOf(points, { i, j, length: 0, rise: 0 })) row.set(0, index, slope);
    for (const known of basis) row.sub(Matrix.mul(known, row.dot(known)));
    if (row.norm() < DEPENDENT) return false;
    basis.push(row.div(row.norm()));
    return true;
  }

  for (const { i, j } of edges) stiffens(i, j);
  return pairsOf(count).filter(([i, j]) => stiffens(i, j));
}
