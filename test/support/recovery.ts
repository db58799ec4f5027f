/** Declares the tests of recovery for a range of seeds. */
import { afterAll, expect, it } from 'vitest';
import { SCENARIOS, recovery } from './scenarios.js';

/** Seconds for which a run that misses may be misleading. */
const MISLEADING_FOR = 3;

function seedsOf(range) {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  if (!(Number(first) <= Number(last))) throw new Error(`SEEDS must be a range like 1-16, not "${range}".`);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(first) + i);
}

const summary = ({ seed, first, share, misleading }) =>
  `seed ${seed}: ${first?.toFixed(2)} m off when due, too far for ${Math.round(100 * share)} % of the next 10 s, ` +
  `misleading for ${misleading.toFixed(1)} s`;

/** `SEEDS=401-500` in the environment chooses other seeds, and prints how many runs missed. */
export function itRecovers(defaultSeeds) {
  const range = process.env.SEEDS ?? defaultSeeds;
  const seeds = seedsOf(range);
  const missesOf = new Map();
  const misses = (name) => {
    if (!missesOf.has(name)) {
      const runs = seeds.map((seed) => recovery(name, seed));
      missesOf.set(
        name,
        runs.filter(({ recovered }) => !recovered),
      );
    }
    return missesOf.get(name);
  };
  const misleads = ({ misleading }) => misleading > MISLEADING_FOR;

  it.each(Object.keys(SCENARIOS))(
    'recovers at lag 0 within 3 s of motion after %s, and stays there',
    (name) => {
      expect.soft(misses(name).map(summary), 'misses').toEqual([]);
      expect.soft(misses(name).filter(misleads).map(summary), 'misses that mislead for over 3 s').toEqual([]);
    },
  );

  afterAll(() => {
    if (process.env.SEEDS === undefined) return;
    const all = [...missesOf.values()].flat();
    process.stderr.write(
      `Seeds ${range}: ${all.length} of ${missesOf.size * seeds.length} runs missed, and ` +
        `${all.filter(misleads).length} of those misled for over ${MISLEADING_FOR} s.\n`,
    );
  });
}
