import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { checkOf, checksOf, commonMistakes, kindsOf, load, spoil } from '../support/mistakes.js';
import { dataPath, describeWith } from '../support/needs.js';

const recording = (name) => load(dataPath('recordings', name));

/** Some seconds of a recording, with only some of its anchors. */
function cut({ setup, samples }, from, seconds, anchors = setup.anchors) {
  const start = samples[0].time + from;
  const isHeard = ({ anchor }) => anchor === undefined || anchors.some(({ id }) => id === anchor);
  return {
    setup: { ...setup, anchors },
    samples: samples.filter((each) => each.time >= start && each.time < start + seconds && isHeard(each)),
  };
}

/** Metres between the worst anchor of one set-up and its place in another. */
const farthest = (a, b) =>
  Math.max(
    ...a.anchors.map(({ id, x, y, z }) => {
      const other = b.anchors.find((each) => each.id === id);
      return Math.hypot(x - other.x, y - other.y, z - other.z);
    }),
  );

/** Seconds up to a time in which an athlete's tag gave ranges. */
function playOf({ samples }, id, until) {
  const times = samples.flatMap(({ kind, athlete, time }) =>
    kind === 'range' && athlete === id && time <= until ? time : [],
  );
  return times.reduce((total, time, i) => total + (time - times[i - 1] < 1 ? time - times[i - 1] : 0), 0);
}

describeWith(['data'], 'the check of parts of the public recordings', () => {
  it('raises no alarm, and saves no wrong place for a swapped or mistyped anchor', async () => {
    const random = new Random(1);
    const below = (count) => Math.floor(random.uniform(0, count));
    for (const name of readdirSync(dataPath('recordings'))) {
      const whole = await recording(name);
      const duration = whole.samples.at(-1).time - whole.samples[0].time;
      for (const [seconds, count] of [
        [30, 6],
        [60, 3],
        [90, 3],
        [120, 4],
      ]) {
        const anchors = [...whole.setup.anchors];
        while (anchors.length > count) anchors.splice(below(anchors.length), 1);
        const sound = cut(whole, below(Math.max(0, duration - seconds)), seconds, anchors);
        const label = `${name}, ${seconds} s`;
        expect.soft(kindsOf(checkOf(sound)), label).toEqual([]);
        const at = below(anchors.length);
        for (const mistake of [
          spoil.swapAnchors(at, (at + 1) % anchors.length),
          spoil.moveAnchor(at, below(2) ? 'x' : 'y', below(2) ? 2 : -3),
        ]) {
          const { findings, setup } = checkOf(mistake(sound));
          if (findings.some(({ fixable }) => fixable))
            expect.soft(farthest(setup, sound.setup), label).toBeLessThan(0.7);
        }
      }
    }
  });

  it('finds a swap with an anchor that is hardly heard', async () => {
    const sound = cut(await recording('waiting'), 55, 30);
    expect(farthest(checkOf(spoil.swapAnchors(13, 8)(sound)).setup, sound.setup)).toBe(0);
  });

  it("does not take a parked chair's jitter for rates in rad/s", async () => {
    const swapped = spoil.swapAthletes('4', '5')(cut(await recording('bench'), 45, 30));
    expect(kindsOf(checkOf(swapped))).toEqual(['athletes-swapped']);
  });

  it('lets no tape error choose between the two pairs of opposite corners', async () => {
    const taped = spoil.moveAnchor(1, 'x', 0.3)(await recording('match'));
    expect(kindsOf(checkOf(spoil.swapAnchors(0, 2)(taped)))).toEqual(['anchors-swapped / anchors-swapped']);
  });

  it('says that a height which looks like a blocked path was not checked', async () => {
    const { findings, unchecked } = checkOf(spoil.moveAnchor(1, 'z', 3)(await recording('drills')));
    expect([findings, unchecked]).toEqual([[], [expect.stringMatching(/"A2".*wrong height/)]]);
  });

  it.each([
    ['2', '4'],
    ['4', '6'],
    ['6', '2'],
  ])('names each common mistake within a minute of the drills of athlete %s', async (...ids) => {
    const drills = await recording('drills');
    for (const [kind, mistake] of Object.entries(commonMistakes(+ids[0], ids))) {
      const first = checksOf(mistake(drills), { live: true }).find((check) =>
        kindsOf(check).join().includes(kind),
      );
      expect.soft(playOf(drills, ids[0], first?.time ?? Infinity), kind).toBeLessThan(60);
    }
  });
});
