// The viewers of the latency benchmark, in a process of their own: node latency-clients.js <url> <count>.
// It says when all are connected. Once all are closed, it reports when each live message reached each of them.
import { once } from 'node:events';
import { WebSocket } from 'ws';

const [url, count] = process.argv.slice(2);
const arrivals = [];
const sockets = Array.from({ length: Number(count) }, () =>
  new WebSocket(url).on('message', (data) => {
    const at = Number(process.hrtime.bigint()) / 1e6;
    // Real viewers parse on processors of their own, so these read only the start.
    const time = /"stage":"live","time_s":([^,]+)/.exec(data.toString('latin1', 0, 80))?.[1];
    if (time) arrivals.push({ time: Number(time), at });
  }),
);
await Promise.all(sockets.map((socket) => once(socket, 'open')));
process.send('connected');
await Promise.all(sockets.map((socket) => once(socket, 'close')));
process.send(arrivals, () => process.disconnect());
