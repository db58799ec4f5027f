import { expect, it } from 'vitest';
import { Outbox } from '../../../src/sinks/live/outbox.js';

it('keeps a bounded number of the newest messages for a stalled client, in order', () => {
  const [sent, callbacks] = [[], []];
  const socket = {
    bufferedAmount: 0,
    send(message, _, done) {
      sent.push(message.readUInt32LE());
      socket.bufferedAmount += message.length;
      callbacks.push(done);
    },
  };
  const outbox = new Outbox(socket, 'binary');
  for (let number = 0; number < 10_000; number++) {
    const message = Buffer.alloc(2048);
    message.writeUInt32LE(number);
    outbox.send(message);
  }
  expect(socket.bufferedAmount).toBe(16 * 1024);

  for (const done of callbacks) {
    socket.bufferedAmount -= 2048;
    done();
  }
  expect(sent.slice(8)).toEqual(Array.from({ length: 256 }, (_, i) => 10_000 - 256 + i));
});
