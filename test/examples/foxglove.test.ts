import { expect, it, onTestFinished } from 'vitest';
import { Diagnostics, runPipeline } from 'wheeltrack';
import definition from '../../examples/foxglove.config.js';
import { connect, eventually } from '../support/live.js';

it('serves one match to the viewer and to Foxglove at the addresses that it announces', async () => {
  const [diagnostics, stop, urls] = [new Diagnostics(), new AbortController(), []];
  diagnostics.listen(({ kind, message }) => kind === 'note' && urls.push(message.split(' ')[1]));
  const run = runPipeline(definition, { diagnostics, signal: stop.signal });
  onTestFinished(() => stop.abort());
  await eventually(() => urls).toHaveLength(2);

  const viewer = await connect(urls[0]);
  const foxglove = await connect(urls[1], { protocols: ['foxglove.sdk.v1'] });
  await eventually(() => foxglove.messages).toHaveLength(2);
  const channelId = foxglove.messages[1].channels.find(({ topic }) => topic === '/chairs').id;
  foxglove.send({ op: 'subscribe', subscriptions: [{ id: 1, channelId }] });
  await eventually(() => viewer.last('poses', 'smoothed')?.poses).toHaveLength(4);
  await eventually(() => foxglove.messages.length).toBeGreaterThan(2);
  stop.abort();
  await Promise.all([run, viewer.closed, foxglove.closed]);

  const { entities } = JSON.parse(foxglove.messages.at(-1).subarray(13));
  expect(entities.map(({ cubes }) => cubes[0].pose.position.x)).toEqual(
    viewer.last('poses', 'live').poses.map(({ x_m }) => expect.closeTo(x_m, 3)),
  );
});
