/** Careful reading of JSON that a device, or anyone else, may have sent. */
import type { Point3 } from '../../model/setup.js';

/** The value of a JSON text, or undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The value at a path of keys, or undefined where the path ends early. */
export function fieldOf(value: unknown, ...path: readonly string[]): unknown {
  return path.reduce<unknown>(
    (parent, key) =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
        ? (parent as Record<string, unknown>)[key]
        : undefined,
    value,
  );
}

/** A finite number, also from text that spells one. */
export function numberOf(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(value) ? +value : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** An object's x, y and z, if all are finite numbers. */
export function vectorOf(value: unknown): Point3 | undefined {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => numberOf(fieldOf(value, axis)));
  return x === undefined || y === undefined || z === undefined ? undefined : { x, y, z };
}
