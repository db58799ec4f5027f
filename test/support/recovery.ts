/** Declares the tests of recovery for a range of seeds. */
import { afterAll, expect, it } from 'vitest';
import { SCENARIOS, recovery } from './scenarios.js';

/** Seconds for which a run that misses may be misleading. */
const MISLEADING_FOR = 3;

/** The runs of seeds 1 to 16 that are still short of the bound. A run that comes to pass must leave this list. */
const KNOWN_MISSES = {
  'a start at speed': [1],
  'an anchor that is left half a metre out of place': [1, 16],
};
/** Metres that even those stay within when they are due. */
const NEAR_MISS = 0.4;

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
      const known = (KNOWN_MISSES[name] ?? []).filter((seed) => seeds.includes(seed));
      const missed = misses(name).map(({ seed }) => seed);
      expect.soft(missed, misses(name).map(summary).join('; ')).toEqual(known);
      for (const { first } of misses(name)) expect.soft(first).toBeLessThan(NEAR_MISS);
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
