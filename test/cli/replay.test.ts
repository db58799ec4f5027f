import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toPoseRecord } from '../../src/format/pose-record.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { trackLive } from '../../src/pipelines/track-poses.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { runCli, startCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { connect, eventually } from '../support/live.js';

async function simulated() {
  const folder = join(tempFolder(), 'match');
  await runCli(['simulate', folder, '--athletes', '2', '--seconds', '8']);
  return folder;
}

/** Replays a folder to its end, then presses Ctrl-C. */
async function replayed(folder, ...flags) {
  const replay = startCli(['replay', folder, '--speed', '10', '--port', '0', ...flags]);
  const client = await connect((await replay.printed(/(http:\S+)\n/))[1]);
  await eventually(() => client.last('playback')?.state).toBe('ended');
  replay.child.kill('SIGINT');
  return { client, ...(await replay.exited) };
}

describe('wheeltrack replay', () => {
  it('sends what the live tracker gives, and the truth beside it', async () => {
    const folder = await simulated();
    const { client, code, stdout, stderr } = await replayed(folder, '--token', 'abc');
    expect([code, client.messages[0].type]).toEqual([0, 'hello']);
    expect(stdout).toMatch(/^Viewer: http:\/\/127\.0\.0\.1:\d+\/\?token=abc\n$/);
    expect(stderr).toContain('The replay starts when the first browser or program connects');

    const recording = await openRecording({ folder });
    const expected = await collect(
      recordingSource({ recording }).pipe(trackLive({ setup: recording.setup })),
    );
    for (const stage of ['live', 'smoothed']) {
      const sent = client.all('poses', stage).flatMap(({ poses }) => poses);
      expect(sent.length).toBeGreaterThan(250);
      expect(sent).toEqual(expected.filter((pose) => pose.stage === stage).map(toPoseRecord));
    }
    expect(client.all('truth').length).toBeGreaterThan(125);
  });

  it('plays without a truth file that it cannot read, and says so', async () => {
    const folder = await simulated();
    writeFileSync(join(folder, 'truth.csv'), 'not,a,track\n1,2,3\n');
    const { client, code, stderr } = await replayed(folder);
    expect([code, client.all('truth')]).toEqual([0, []]);
    expect(stderr).toMatch(/Truth is left out\. .*truth\.csv/);
    expect(client.all('poses').length).toBeGreaterThan(250);
  });

  it('exits with 2 on a missing folder, a bad table or a bad speed', async () => {
    const folder = await simulated();
    writeFileSync(join(folder, 'ranges.csv'), 'time_s,athlete,anchor,range_m\n1,nobody,A1,5\n');
    for (const [args, cause] of [
      [[join(folder, 'absent')], 'no such folder'],
      [[folder], 'ranges.csv:2'],
      [[folder, '--speed', '0'], 'from 0.01 to 1000'],
    ]) {
      const result = await runCli(['replay', ...args, '--port', '0']);
      expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    }
  });
});
