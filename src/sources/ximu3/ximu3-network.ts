import type { Observable } from 'rxjs';
import type { Sample } from '../../model/samples.js';
import { liveSource } from '../live/live-source.js';
import { tcpTransport } from '../live/tcp.js';
import { udpTransport } from '../live/udp.js';
import { ximu3Protocol, type Ximu3Options } from './protocol.js';

/** Options of `ximu3Tcp`. */
export interface Ximu3TcpOptions extends Ximu3Options {
  /** The sensor's address, such as `192.168.1.1`. */
  readonly host: string;
  /** Default 7000. */
  readonly port?: number;
}

/** Options of `ximu3Udp`. */
export interface Ximu3UdpOptions extends Ximu3Options {
  /** The address to listen on. A sensor on the network needs `0.0.0.0`. Default `127.0.0.1`. */
  readonly host?: string;
  /** The port to listen on, which is the sensor's "UDP send port". Default 8000. */
  readonly port?: number;
  /** The sensor's IP address. It is pinged, and other senders are ignored. Default: the first sender is read. */
  readonly device?: string;
  /** The sensor's "UDP receive port". Default 9000. */
  readonly devicePort?: number;
}

/**
 * Samples from an x-io x-IMU3 on Wi-Fi, over TCP. Nothing is written to the device.
 *
 * @example
 * ximu3Tcp({ setup, host: '192.168.1.1', athlete: '4', sensor: 'frame' });
 */
export function ximu3Tcp(options: Ximu3TcpOptions): Observable<Sample> {
  return liveSource(options, tcpTransport(options.host, options.port ?? 7000), ximu3Protocol(options));
}

/**
 * Samples from an x-io x-IMU3 on Wi-Fi, over UDP. Each sensor needs a port of its own.
 *
 * @example
 * ximu3Udp({ setup, host: '0.0.0.0', port: 8000, device: '192.168.1.1', athlete: '4', sensor: 'frame' });
 */
export function ximu3Udp(options: Ximu3UdpOptions): Observable<Sample> {
  const { host = '127.0.0.1', port = 8000, device, devicePort = 9000 } = options;
  return liveSource(
    options,
    udpTransport({ host, port, device, devicePort }),
    ximu3Protocol(options, 'pinging'),
  );
}
