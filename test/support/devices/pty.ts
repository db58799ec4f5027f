import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from '../files.js';
import { until } from './watch.js';

/**
 * A serial cable: a pty at `path` for the source, and socat's standard streams as the device's end. The path
 * exists only while the cable is plugged in.
 */
export function cable() {
  const path = join(tempFolder(), 'tty');
  const listeners = [];
  let socat;
  onTestFinished(() => void socat?.kill('SIGKILL'));
  return {
    path,
    async plug() {
      socat = spawn('socat', [`PTY,link=${path},rawer`, 'STDIO'], { stdio: ['pipe', 'pipe', 'ignore'] });
      socat.stdin.on('error', () => undefined);
      socat.stdout.on('data', (bytes) => listeners.forEach((listener) => listener(bytes)));
      await until(() => existsSync(path));
      return this;
    },
    async unplug() {
      socat.kill();
      await once(socat, 'exit');
    },
    /** Sends bytes, or Latin-1 text, to the source. */
    send: (data) => void socat?.stdin.write(data, 'latin1'),
    /** Calls the listener with each piece of text from the source that ends in a carriage return. */
    onCommand(listener) {
      let rest = '';
      listeners.push((bytes) => {
        const commands = (rest + bytes.toString('latin1')).split('\r');
        rest = commands.pop();
        commands.forEach((command) => listener(command));
      });
    },
  };
}

/**
 * Resolves once the source reads the cable. Opening a port discards what it held, so junk is sent until
 * the source counts it.
 */
export async function untilReading(wire, run, shown = 'done') {
  const heard = () => run.reports.filter(({ code, source }) => code === 'junk' && source === wire.path);
  const before = heard().length;
  const timer = setInterval(() => wire.send('hello\n'), 20);
  await until(() => heard().length > before).finally(() => clearInterval(timer));
  wire.send('done\n');
  await until(() =>
    heard()
      .slice(before)
      .some(({ message }) => message.includes(shown)),
  );
}
