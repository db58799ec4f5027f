import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT, startCli } from '../../support/cli.js';
import { DotEmulator, MovesenseEmulator } from '../../support/devices/bluetooth-sensors.js';
import { BLUETOOTH, startBlueZ } from '../../support/devices/bluez.js';
import { startBroker } from '../../support/devices/broker.js';
import { distance, edited } from '../../support/devices/config.js';
import { Dwm1001Emulator, listenerLines, tagLines } from '../../support/devices/dwm1001.js';
import { anchorFrame0 } from '../../support/devices/linktrack.js';
import { movesenseNotification, pozyxUpdate, ximu3Message } from '../../support/devices/messages.js';
import { PozyxEmulator } from '../../support/devices/pozyx.js';
import { cable } from '../../support/devices/pty.js';
import { sender } from '../../support/devices/sender.js';
import { SETUP, every, until } from '../../support/devices/watch.js';
import { tempFolder } from '../../support/files.js';
import { describeWith } from '../../support/needs.js';

/** Each athlete stands still, as many metres along the court as their number. */
const rangeOf = (athlete, anchor) => distance({ x: athlete, y: 5, z: 0 }, SETUP.anchors[anchor]);

describeWith(['socat', 'mosquitto', ...BLUETOOTH], 'the example with every device', () => {
  it("publishes every source's samples and every athlete's pose, and exits on Ctrl-C", async () => {
    const broker = await startBroker();
    const wires = await Promise.all([0, 1, 2, 3, 4, 5].map(() => cable().plug()));
    const [pozyx, tag, listener, ximu3, bridge, linktrack] = wires;
    const [movesense, dot] = [new MovesenseEmulator('200000000003'), new DotEmulator('D4:22:CD:00:00:01')];
    await startBlueZ([movesense, dot]);
    let tcp;
    const server = createServer((socket) => (tcp = socket.on('error', () => undefined))).listen(
      0,
      '127.0.0.1',
    );
    const udp = createSocket('udp4');
    onTestFinished(() => [server, udp].forEach((end) => end.close()));
    await once(server, 'listening');
    const paths = ['ACM0', 'ACM1', 'ACM2', 'ACM3', 'USB0', 'USB1'].map((name, i) => [
      `/dev/tty${name}`,
      wires[i].path,
    ]);
    const edits = {
      ...Object.fromEntries(paths),
      'mqtt://127.0.0.1:1883': broker.url,
      "host: '192.168.1.1'": `host: '127.0.0.1', port: ${server.address().port}`,
      "host: '0.0.0.0', port: 8000": 'port: 0',
      'port: 8081': 'port: 0',
      'port: 8082': "port: 0, token: 's'",
    };
    const config = edited(readFileSync(join(ROOT, 'examples/all-devices.config.ts'), 'utf8'), edits);
    const cli = startCli(['run', 'all.ts'], { cwd: tempFolder({ 'all.ts': config }) });
    const phone = await sender((await cli.printed(/(ws:\S+\/)\n/))[1]);
    const program = await sender((await cli.printed(/ws:\S+token=s/))[0]);
    const [, udpPort] = await cli.printed(/Listening on udp:\S+:(\d+)/);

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
      const inertial = ximu3Message('ascii', ms * 1000, [0, 0, 0]);
      ximu3.send(inertial);
      tcp?.write(inertial);
      udp.send(inertial, Number(udpPort), '127.0.0.1');
      movesense.send(ms, [[0, 0, 0, 0, 0, 9.8]]);
      dot.send(ms * 1000, [0, 0, 0, 0, 9.3, 3]);
      linktrack.send(
        anchorFrame0({ ms, tags: [{ id: 0, ranges: [0, 1, 2, 3].map((i) => rangeOf(12, i)) }] }),
      );
      bridge.send(`S,${ms},led,0\n`);
      publish('tags', [pozyxUpdate(0x6e12, ms / 1000, { x: 8000, y: 5000 })]);
      publish('dwm/node/5c7d/uplink/location', { position: { x: 9, y: 5 } });
      publish('movesense/phone', movesenseNotification('200000000001', ms, [0]));
      phone.sendJson(movesenseNotification('200000000002', ms, [0], { x: 0, y: 9.3, z: 3 }));
      publish('lab/samples', { time_s: ms / 1000, athlete: '10', x_m: 10, y_m: 5 });
      program.sendJson({ time_s: ms / 1000, athlete: '11', x_m: 11, y_m: 5 });
    });

    const [poses, others] = [new Map(), new Set()];
    broker.client.on('message', (_, payload) => {
      const { athlete = '', sensor, channel, x_m, status } = JSON.parse(payload);
      if (status && status !== 'dead-reckoned') poses.set(athlete, x_m);
      else if (sensor ?? channel) others.add(athlete + (sensor ?? channel));
    });
    await broker.client.subscribeAsync('wheeltrack/#');
    await until(() => poses.size === 9 && others.size === 8);
    expect([...others].sort()).toEqual([
      '4frame',
      '4left',
      '4right',
      '5frame',
      '5right',
      '6frame',
      '6right',
      'led',
    ]);
    for (const [athlete, x] of poses) expect(Math.abs(x - Number(athlete)), athlete).toBeLessThan(0.4);
    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
  });
});
