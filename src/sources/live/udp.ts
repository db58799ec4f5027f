import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { isLoopback } from '../../net/access.js';
import { listenError, urlHost } from '../../net/exposure.js';
import type { Transport } from './connection.js';
import { requireHost, requirePort } from './options.js';

/** The two ends of a UDP link. */
interface UdpAddresses {
  /** Where to listen. */
  readonly host: string;
  readonly port: number;
  /** The device's address. Without it, nothing can be written. */
  readonly device: string | undefined;
  readonly devicePort: number;
}

/** Seconds of silence after which another sender may take the place of the first, which may have a new address. */
const HANDOVER = 2;

/** Tells whether a datagram is from the one sender that is read, so that two sensors are never mixed. */
function oneSender(device: string | undefined): (address: string) => boolean {
  let last = { address: '', at: -Infinity };
  return (address) => {
    if (device !== undefined) return address === device || address === `::ffff:${device}`;
    const at = performance.now() / 1000;
    if (address !== last.address && at - last.at < HANDOVER) return false;
    last = { address, at };
    return true;
  };
}

function requireDevice(device: string, host: string): void {
  if (isIP(device) === 0) {
    throw new InputError(
      `device must be an IP address such as "192.168.1.1", not ${JSON.stringify(device)}.`,
    );
  }
  if (isLoopback(host) && !isLoopback(device)) {
    throw new InputError(`The device ${quote(device)} cannot reach ${quote(host)}. Add host: '0.0.0.0'.`);
  }
}

/** Datagrams from one device. */
export function udpTransport({ host, port, device, devicePort }: UdpAddresses): Transport {
  requireHost('host', host);
  requirePort('port', port, 0);
  requirePort('devicePort', devicePort, 1);
  if (device !== undefined) requireDevice(device, host);
  return {
    source: `udp://${urlHost(host)}:${port}`,
    preposition: 'at',
    hint: isLoopback(host)
      ? "Only this computer can send here: for a device on the network, add host: '0.0.0.0'."
      : 'Check that it sends to this computer and this port, and that no firewall is in the way.',
    async connect({ signal, report, opened, receive }) {
      const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', signal });
      const isDevice = oneSender(device);
      const cure = 'Give each sensor a port of its own, and its address as device.';
      socket.on('message', (bytes, { address }) => {
        if (isDevice(address)) receive(bytes);
        else report.drop({ code: 'other-sender', message: `${report.name} ignores ${address}. ${cure}` });
      });
      await once(socket.bind(port, host), 'listening', { signal }).catch((cause: unknown) => {
        throw signal.aborted ? cause : listenError(cause, host, port);
      });
      report.note({
        code: 'listening',
        message: `Listening on udp://${urlHost(host)}:${socket.address().port}`,
      });
      const send = (bytes: Uint8Array): void => socket.send(bytes, devicePort, device, () => undefined);
      opened(device === undefined ? undefined : send);
      await once(socket, 'close');
    },
  };
}
