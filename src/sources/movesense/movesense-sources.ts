import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import { InputError } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { quote } from '../../model/quote.js';
import { U32_MILLISECONDS, type Feed } from '../live/feed.js';
import { messageSource, type ReadMessage, type Transport } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { gyroSample, requireMount, type GyroMount, type LiveOptions } from '../live/options.js';
import { webSocketTransport, type WebSocketOptions } from '../live/web-socket/transport.js';
import { BatchSpacer } from './batch-spacer.js';
import { parseMovesenseNotification, type MovesenseBatch } from './parse-notification.js';

/** What `movesenseMqtt` and `movesenseWebSocket` share. */
export interface MovesenseOptions extends LiveOptions {
  /** Where each sensor sits, by its serial number. */
  readonly gyros: Readonly<Record<string, GyroMount>>;
}

/** Options of `movesenseMqtt`. */
export interface MovesenseMqttOptions extends MovesenseOptions, BrokerOptions {
  /** Default `movesense/#`. */
  readonly topic?: string;
}

/** Options of `movesenseWebSocket`. */
export type MovesenseWebSocketOptions = MovesenseOptions & WebSocketOptions;

function checkedMounts({ setup, gyros }: MovesenseOptions): Map<string, GyroMount> {
  const mounts = new Map(Object.entries({ ...gyros }));
  if (mounts.size === 0 || Array.isArray(gyros)) {
    const example = "{ '200000000001': { athlete: '4', sensor: 'frame', axis: 'z' } }";
    throw new InputError(`gyros must say where each sensor sits, by its serial number, as in ${example}.`);
  }
  const places = new Set<string>();
  for (const mount of mounts.values()) {
    requireMount(setup, mount);
    const place = `the ${mount.sensor} gyro of athlete ${quote(mount.athlete)}`;
    if (places.has(place)) throw new InputError(`gyros: two sensors are ${place}. Keep one of them.`);
    places.add(place);
  }
  return mounts;
}

function notificationReader(mounts: ReadonlyMap<string, GyroMount>, feed: Feed): ReadMessage {
  const onDrop = (): void =>
    feed.report.dropSent('no-sample-rate', 'batches whose stamps give no sample rate');
  const sensors = new Map(
    [...mounts].map(([id, mount]) => [id, { id, mount, spacer: new BatchSpacer(onDrop) }]),
  );
  const only = sensors.size === 1 ? [...sensors.keys()][0] : undefined;

  function take(batch: MovesenseBatch, channel: string): void {
    const serial = batch.serial ?? channel.split(/[/#]/).find((level) => sensors.has(level)) ?? only;
    const sensor = sensors.get(serial ?? '');
    if (!sensor) {
      const whose =
        serial === undefined ? 'no serial number in its Uri or topic' : `the serial ${quote(serial)}`;
      feed.report.dropSent('unknown-sensor', `a batch that matches none of the gyros: it has ${whose}`);
      return;
    }
    for (const { timestamp, spacing, gyro } of sensor.spacer.push(batch)) {
      gyro.forEach((rates, i) => {
        const sample = gyroSample(sensor.mount, (timestamp + i * spacing) / 1000, rates);
        feed.stamped(sample, { id: sensor.id, wrap: U32_MILLISECONDS });
      });
    }
  }

  return (json, channel) => {
    const batches = (Array.isArray(json) ? json : [json]).map(parseMovesenseNotification);
    for (const batch of batches) if (batch && batch.gyro.length > 0) take(batch, channel);
    return !batches.includes(undefined);
  };
}

function movesenseSource(options: MovesenseOptions, transport: Transport): Observable<Sample> {
  const mounts = checkedMounts(options);
  return messageSource(options, { transport, name: 'The Movesense feed' }, (feed) =>
    notificationReader(mounts, feed),
  );
}

/**
 * Gyro samples from Movesense notifications that a phone or gateway publishes as JSON.
 *
 * @example
 * const gyros = { '200000000001': { athlete: '4', sensor: 'frame', axis: 'z' } } as const;
 * movesenseMqtt({ setup, url: 'mqtt://192.168.1.20', gyros });
 */
export function movesenseMqtt(options: MovesenseMqttOptions): Observable<Sample> {
  return movesenseSource(options, mqttTransport(options, options.topic ?? 'movesense/#'));
}

/**
 * Gyro samples from Movesense notifications that a phone sends over a WebSocket as JSON.
 *
 * @example
 * movesenseWebSocket({ setup, host: '0.0.0.0', port: 8081, gyros });
 */
export function movesenseWebSocket(options: MovesenseWebSocketOptions): Observable<Sample> {
  return movesenseSource(options, webSocketTransport(options));
}
