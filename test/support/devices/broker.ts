import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { onTestFinished } from 'vitest';
import { tempFolder } from '../files.js';
import { findProgram } from '../needs.js';
import { until } from './watch.js';

/** A loopback port that was free a moment ago. Mosquitto cannot pick one itself. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts mosquitto on loopback, with a client for the test. It can be stopped and started again. */
export async function startBroker({ anonymous = true } = {}) {
  const config = join(tempFolder(), 'mosquitto.conf');
  let [child, log] = [undefined, ''];
  onTestFinished(() => void child.kill('SIGKILL'));

  const broker = {
    url: '',
    client: undefined,
    async start(port = new URL(broker.url).port) {
      broker.url = `mqtt://127.0.0.1:${port}`;
      const logged = ['error', 'information', 'subscribe'].map((type) => `log_type ${type}\n`).join('');
      writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous ${anonymous}\n${logged}`);
      log = '';
      child = spawn(findProgram('mosquitto'), ['-c', config], { stdio: ['ignore', 'ignore', 'pipe'] });
      child.stderr.on('data', (text) => (log += text));
      await until(() => log.includes('running') || child.exitCode !== null);
      if (child.exitCode !== null) throw new Error(`mosquitto did not start:\n${log}`);
      if (!anonymous) return;
      const client = (broker.client = await connectAsync(broker.url, { reconnectPeriod: 0 }));
      client.on('error', () => undefined);
      onTestFinished(() => void client.end(true));
    },
    async stop() {
      child.kill('SIGKILL');
      await once(child, 'exit');
    },
    /** Freezes the broker, or with SIGCONT lets it go on. */
    signal: (name) => child.kill(name),
    /** Resolves once someone has subscribed to exactly this filter. */
    subscribed: (topic) => until(() => log.includes(` ${topic}\n`)),
    /** Publishes text as it is, and anything else as JSON. */
    publish: (topic, payload, options) =>
      broker.client.publishAsync(
        topic,
        typeof payload === 'string' ? payload : JSON.stringify(payload),
        options,
      ),
  };
  await broker.start(await freePort());
  return broker;
}
