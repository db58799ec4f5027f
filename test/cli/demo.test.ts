import { describe, expect, it } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { busyPort, connect, eventually, httpRequest } from '../support/live.js';

describe('wheeltrack demo', () => {
  it('prints its address, tracks ten athletes close to their truth, and ends cleanly on Ctrl-C', async () => {
    const demo = startCli(['demo', '--port', '0']);
    const [url, port] = await demo.printed(/http:\/\/127\.0\.0\.1:(\d+)\//);
    expect((await httpRequest(port, '/main.js')).status).toBe(200);
    const client = await connect(url);
    await eventually(() => client.last('poses', 'smoothed')?.time_s).toBeGreaterThan(3);

    const { time_s, poses } = client.last('poses', 'live');
    const { points } = client.all('truth').find((truth) => truth.time_s === time_s);
    const errors = points.map(({ athlete, x_m, y_m }) => {
      const pose = poses.find((each) => each.athlete === athlete);
      return Math.hypot(pose.x_m - x_m, pose.y_m - y_m);
    });
    expect(errors).toHaveLength(10);
    expect(Math.max(...errors)).toBeLessThan(1.5);
    expect(Math.max(...errors)).toBeGreaterThan(0.001);

    demo.child.kill('SIGINT');
    expect(await demo.exited).toMatchObject({ code: 0, stdout: `Viewer: ${url}\n` });
    expect(await client.closed).toBe(1001);
    expect(client.last('poses', 'smoothed').time_s).toBe(client.last('poses', 'live').time_s);
  });

  it('exits with 2 when the port that was asked for is in use', async () => {
    const port = await busyPort();
    const stderr = expect.stringContaining(`Port ${port} is in use`);
    expect(await runCli(['demo', '--port', String(port)])).toMatchObject({ code: 2, stdout: '', stderr });
  });
});
