import { join } from 'node:path';
import { expect, it } from 'vitest';
import { collect, openRecording, recordingSource } from 'wheeltrack';
import { startCli } from '../support/cli.js';
import { clientOf } from '../support/club.js';
import { tempFolder } from '../support/files.js';
import { connect, eventually } from '../support/live.js';

it('wheeltrack serve plays a match at once, and after kill -9 lists all of the recording but its last second', async () => {
  const folder = join(tempFolder(), 'new', 'club');
  async function serve() {
    const cli = startCli(['serve', folder, '--demo', '--port', '0']);
    const [url] = await cli.printed(/http:\/\/127\.0\.0\.1:\d+\//);
    return { ...cli, ...clientOf(url) };
  }
  const first = await serve();
  const court = await connect(first.url);
  await eventually(() => court.last('poses', 'live')?.poses.length).toBe(10);
  const { id } = (await first.send('POST', '/api/take', { name: 'Tuesday' })).json.state.take;
  await eventually(async () => (await first.send('POST', '/api/take/mark', { name: 'Drill 1' })).status).toBe(
    200,
  );
  const marked = court.last('poses', 'live').time_s;
  await eventually(() => court.last('poses', 'live').time_s).toBeGreaterThan(marked + 2);
  first.child.kill('SIGKILL');
  await court.closed;

  const second = await serve();
  expect((await second.list()).recordings).toMatchObject([
    { id, name: 'Tuesday (simulated)', periods: ['Drill 1'], problem: null },
  ]);
  const recording = await openRecording({ folder: join(folder, id) });
  const end = (await collect(recordingSource({ recording }))).at(-1).time;
  // The court showed what had been measured 0.2 s before.
  expect(end).toBeGreaterThan(court.last('poses', 'live').time_s - 0.8);
  expect(recording.setup.periods[0].end).toBe(end);
  second.child.kill('SIGINT');
  expect(await second.exited).toMatchObject({ code: 0, stdout: `Club: ${second.url}\n` });
});
