import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, startCli } from '../../support/cli.js';
import { startBroker } from '../../support/devices/broker.js';
import { distance, edited } from '../../support/devices/config.js';
import { Dwm1001Emulator, listenerLines, tagLines } from '../../support/devices/dwm1001.js';
import { movesenseNotification, pozyxUpdate, ximu3Message } from '../../support/devices/messages.js';
import { PozyxEmulator } from '../../support/devices/pozyx.js';
import { cable } from '../../support/devices/pty.js';
import { sender } from '../../support/devices/sender.js';
import { SETUP, every, until } from '../../support/devices/watch.js';
import { tempFolder } from '../../support/files.js';
import { describeWith } from '../../support/needs.js';

/** Each athlete stands still, as many metres along the court as their number. */
const rangeOf = (athlete, anchor) => distance({ x: athlete, y: 5, z: 0 }, SETUP.anchors[anchor]);

describeWith(['socat', 'mosquitto'], 'the example with every device', () => {
  it("publishes every source's samples and every athlete's pose, and exits on Ctrl-C", async () => {
    const broker = await startBroker();
    const wires = await Promise.all([0, 1, 2, 3, 4].map(() => cable().plug()));
    const [pozyx, tag, listener, ximu3, bridge] = wires;
    const paths = ['ACM0', 'ACM1', 'ACM2', 'ACM3', 'USB0'].map((name, i) => [
      `/dev/tty${name}`,
      wires[i].path,
    ]);
    const edits = {
      ...Object.fromEntries(paths),
      'mqtt://127.0.0.1:1883': broker.url,
      8081: '0',
      8082: "0, token: 's'",
    };
    const config = edited(readFileSync(join(ROOT, 'examples/all-devices.config.ts'), 'utf8'), edits);
    const cli = startCli(['run', 'all.ts'], { cwd: tempFolder({ 'all.ts': config }) });
    const phone = await sender((await cli.printed(/(ws:\S+\/)\n/))[1]);
    const program = await sender((await cli.printed(/ws:\S+token=s/))[0]);

    const measure = (id, radio) => ({
      ms: performance.now(),
      mm: 1000 * rangeOf(id === 0x6e11 ? 5 : 4, radio - 0x6a01),
    });
    new PozyxEmulator(pozyx, { tags: [0x6e11], measure });
    const ranges = Object.fromEntries([0, 1, 2, 3].map((i) => [`6A0${i + 1}`, rangeOf(6, i)]));
    new Dwm1001Emulator(tag, { streams: ['lec'], lines: tagLines(ranges) });
    new Dwm1001Emulator(listener, { streams: ['lec'], lines: listenerLines({ '5A6B': [7, 5] }) });
    const publish = (topic, payload) => broker.publish(topic, payload).catch(() => undefined);
    every(50, () => {
      const ms = performance.now();
      ximu3.send(ximu3Message('ascii', ms * 1000, [0, 0, 0]));
      bridge.send(`S,${ms},led,0\n`);
      publish('tags', [pozyxUpdate(0x6e12, ms / 1000, { x: 8000, y: 5000 })]);
      publish('dwm/node/5c7d/uplink/location', { position: { x: 9, y: 5 } });
      publish('movesense/phone', movesenseNotification('200000000001', ms, [0]));
      phone.sendJson(movesenseNotification('200000000002', ms, [0]));
      publish('lab/samples', { time_s: ms / 1000, athlete: '10', x_m: 10, y_m: 5 });
      program.sendJson({ time_s: ms / 1000, athlete: '11', x_m: 11, y_m: 5 });
    });

    const [poses, others] = [new Map(), new Set()];
    broker.client.on('message', (topic, payload) => {
      const { athlete = '', sensor, channel, x_m } = JSON.parse(payload);
      if (topic.includes('/poses/')) poses.set(athlete, x_m);
      else if (sensor ?? channel) others.add(athlete + (sensor ?? channel));
    });
    await broker.client.subscribeAsync('wheeltrack/#');
    await until(() => poses.size === 8 && others.size === 4);
    expect([...others].sort()).toEqual(['4frame', '5frame', '5right', 'led']);
    for (const [athlete, x] of poses) expect(Math.abs(x - Number(athlete)), athlete).toBeLessThan(0.4);
    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
  });
});
