import { existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { distance, edited } from '../support/devices/config.js';
import { ximu3Message } from '../support/devices/messages.js';
import { PozyxEmulator } from '../support/devices/pozyx.js';
import { cable } from '../support/devices/pty.js';
import { sender } from '../support/devices/sender.js';
import { SETUP, every, until } from '../support/devices/watch.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';

const STARTER = readFileSync(join(ROOT, 'examples/live.config.ts'), 'utf8');
const NAME = 'wheeltrack.config.ts';

/** The starter, aimed at nothing on this machine. */
const harmless = () =>
  edited(STARTER, {
    '/dev/tty': '/nowhere/tty',
    'mqtt://127.0.0.1:1883': 'mqtt://127.0.0.1:1',
    "host: '192.168.1.1'": "host: '127.0.0.1', port: 1",
    "host: '0.0.0.0', port: 8000": 'port: 0',
    'port: 8081': 'port: 0',
    'webSocketSink({ setup })': 'webSocketSink({ setup, port: 0 })',
  });

describe('wheeltrack init', () => {
  it.each([
    [[], NAME],
    [['hall.ts'], 'hall.ts'],
    [['.'], NAME],
    [['clubs/north'], `clubs/north/${NAME}`],
  ])('given %j writes %s and says what to do next', async (args, path) => {
    const cwd = tempFolder();
    const { code, stderr } = await runCli(['init', ...args], { cwd });
    expect(code).toBe(0);
    expect(stderr).toContain(`wheeltrack run ${path}`);
    expect(readFileSync(join(cwd, path), 'utf8')).toBe(STARTER);
  });

  it('never overwrites, nor writes through a link', async () => {
    const cwd = tempFolder({ [NAME]: 'mine' });
    symlinkSync('elsewhere.ts', join(cwd, 'link.ts'));
    for (const name of [NAME, 'link.ts']) {
      expect(await runCli(['init', name], { cwd })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('exists'),
      });
    }
    expect(readFileSync(join(cwd, NAME), 'utf8')).toBe('mine');
    expect(existsSync(join(cwd, 'elsewhere.ts'))).toBe(false);
  });

  it.each([
    ['hall.json', 'ends in .ts'],
    ['notes/hall.ts', 'Cannot make its folder'],
  ])('refuses %s', async (name, cure) => {
    const { code, stderr } = await runCli(['init', name], { cwd: tempFolder({ notes: '' }) });
    expect([code, stderr]).toEqual([2, expect.stringContaining(cure)]);
  });
});

describe('the starter config', () => {
  it('refuses a slip in an edit before it opens anything', async () => {
    const cwd = tempFolder({
      [NAME]: edited(harmless(), { "tags: { '4': 0x6e11 }": "tags: { '5': 0x6e11 }" }),
    });
    const { code, stderr } = await runCli(['run', NAME], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('The setup has no athlete "5"')]);
    expect(readdirSync(cwd)).toEqual([NAME]);
  });

  it('runs with every other device switched on, waits for them all, and ends on Ctrl-C', async () => {
    const others = [...STARTER.matchAll(/^ {2}\/\/ (\w+)\(\{/gm)].map(([, name]) => name);
    const config = harmless()
      .replace(/\/\/ (\w+\(\{)/g, '$1')
      .replace('csvSink,', `csvSink, ${others.join()},`);
    const cwd = tempFolder({ [NAME]: config });
    const cli = startCli(['run', NAME], { cwd, env: { DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${cwd}/no-bus` } });
    await cli.printed(/Senders can connect/);
    await until(() => cli.output.stderr.match(/is not connected/g)?.length === 13);
    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
  });
});

describeWith(['socat'], 'the starter config, with its paths edited', () => {
  it('shows, records and saves a chair from emulated devices, and exits on Ctrl-C', async () => {
    const [uwb, frame, wheel] = await Promise.all([0, 1, 2].map(() => cable().plug()));
    const antenna = { x: 10, y: 5, z: 0.7 };
    const measure = (_, radio) => ({
      ms: performance.now(),
      mm: 1000 * distance(antenna, SETUP.anchors[radio - 0x6a01]),
    });
    new PozyxEmulator(uwb, { tags: [0x6e11], measure });
    every(20, () =>
      [frame, wheel].forEach((wire) =>
        wire.send(ximu3Message('binary', performance.now() * 1000, [0, 0, 0])),
      ),
    );

    const cwd = tempFolder();
    await runCli(['init'], { cwd });
    const paths = Object.fromEntries([uwb, frame, wheel].map(({ path }, i) => [`/dev/ttyACM${i}`, path]));
    const edits = { ...paths, 'webSocketSink({ setup })': 'webSocketSink({ setup, port: 0 })' };
    writeFileSync(join(cwd, NAME), edited(readFileSync(join(cwd, NAME), 'utf8'), edits));
    const cli = startCli(['run', NAME], { cwd });
    const [, address] = await cli.printed(/http:\/\/(127\.0\.0\.1:\d+)/);
    const messages = [];
    (await sender(`ws://${address}/poses`)).on('message', (text) => messages.push(JSON.parse(text)));
    const { poses } = await until(() => messages.find(({ stage }) => stage === 'smoothed'));
    expect(Math.hypot(poses[0].x_m - antenna.x, poses[0].y_m - antenna.y)).toBeLessThan(0.4);

    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
    const [folder, csv] = readdirSync(cwd).sort();
    expect(readdirSync(join(cwd, folder)).sort()).toEqual(['imus.csv', 'ranges.csv', 'recording.json']);
    expect(readFileSync(join(cwd, csv), 'utf8')).toMatch(/^time_s,athlete,.*\n[\d.]+,4,/);
  });
});
