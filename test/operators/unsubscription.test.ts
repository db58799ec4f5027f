import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NEVER, Subject, from, identity, take, takeUntil } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackLive, trackPoses } from '../../src/pipelines/track-poses.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { ROOT } from '../support/cli.js';

const { setup } = matchBatches({ athletes: 1 });
const options = { setup, venue: setup, athlete: setup.athletes[0], lag: 1, reference: NEVER };

/** How to make the operators that take something other than options. */
const MAKERS = {
  failIfInterrupted: (make) => make(new AbortController().signal, ''),
  mergeByTime: (make) => (source) => make([from([]), source]),
  perAthlete: (make) => make(setup.athletes, () => identity),
  stateful: (make) => make((emit) => ({ next: emit })),
  writeTo: (make) => make([]),
};

// Each file in the folder is named after its operator, so a new one is tested without being listed.
const operators = [
  ['trackPoses', trackPoses],
  ['trackLive', trackLive],
];
for (const file of readdirSync(join(ROOT, 'src/operators')).filter((name) => name.endsWith('.ts'))) {
  const name = file.slice(0, -3).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  operators.push([name, (await import(join(ROOT, 'src/operators', file)))[name]]);
}

describe('a source that emits while it is being subscribed', () => {
  it.each(operators)('is stopped when %s is unsubscribed', async (name, make) => {
    const stop = new Subject();
    let pulled = 0;
    function* values() {
      stop.next(undefined);
      while (++pulled < 100) yield { kind: 'tick', time: pulled };
    }
    await collect(from(values()).pipe(MAKERS[name]?.(make) ?? make(options), takeUntil(stop)));
    expect(pulled).toBe(1);
  });

  it('is read no further than the poses that are taken', async () => {
    let latest;
    function* fixes() {
      for (let i = 0; i < 10_000; i++) {
        latest = i / 10;
        yield { kind: 'position', time: latest, athlete: setup.athletes[0].id, x: 5, y: 5 };
      }
    }
    expect(await collect(from(fixes()).pipe(trackLive({ setup }), take(3)))).toHaveLength(3);
    expect(latest).toBeLessThan(5);
  });
});
