import type { Point } from '../../model/setup.js';

/** Vendors' engines give exactly 0, 0, 0 when they have no fix. A tag on a chair is never there. */
export function isFailedFix({ x, y, z = 0 }: Point & { readonly z?: number | undefined }): boolean {
  return x === 0 && y === 0 && z === 0;
}
