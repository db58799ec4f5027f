import { describe, expect, it } from 'vitest';
import { PoseGroups } from '../../../src/sinks/live/pose-groups.js';

/** Adds poses written as "L1 S0": stage and time. Gives the groups handed on at once, and those a moment later. */
async function grouped(poses) {
  const seen = [];
  const onGroup = (group) => seen.push(`${group[0].name}x${group.length}`);
  const groups = new PoseGroups({ athletes: 2, onGroup, onError: expect.unreachable });
  for (const name of poses.split(' ')) {
    groups.add({ name, stage: name[0] === 'L' ? 'live' : 'smoothed', time: Number(name.slice(1)) });
  }
  const atOnce = seen.splice(0).join(' ');
  await Promise.resolve();
  return [atOnce, seen.join(' ')];
}

describe('PoseGroups', () => {
  it.each([
    ['hands on a complete live group at once', 'L1 L1', 'L1x2', ''],
    ['does not wait for a missing athlete', 'L1 L2', 'L1x1', 'L2x1'],
    ['lets a live group overtake smoothed ones', 'S1 S1 S2 S2 L5 L5', 'L5x2', 'S1x2 S2x2'],
    ['lets smoothed groups go when the next batch starts', 'S1 L5 L5 S2 L6 L6', 'L5x2 S1x1 L6x2', 'S2x1'],
    ['keeps interleaved stages whole', 'L1 S1 L1 S1 L2 S2 L2 S2', 'L1x2 S1x2 L2x2', 'S2x2'],
  ])('%s', async (_, poses, atOnce, later) => expect(await grouped(poses)).toEqual([atOnce, later]));

  it('holds few groups of a stream that is all smoothed', async () => {
    const [, later] = await grouped(Array.from({ length: 1000 }, (_, time) => `S${time}`).join(' '));
    expect(later.split(' ').length).toBeLessThanOrEqual(32);
  });
});
