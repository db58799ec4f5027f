import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import { InputError } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { quote } from '../../model/quote.js';
import { sampleProtocol, type Feed } from '../live/feed.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { jsonSessions, type ReadMessage } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { requirePlaces, type LiveOptions, type SensorPlace } from '../live/options.js';
import { webSocketTransport, type WebSocketOptions } from '../live/web-socket/transport.js';
import { batchFeeder } from './batch-feeder.js';
import { parseMovesenseNotification, type MovesenseBatch } from './parse-notification.js';

/** What `movesenseMqtt` and `movesenseWebSocket` share. */
export interface MovesenseOptions extends LiveOptions {
  /** Where each sensor sits, by its serial number. */
  readonly gyros: Readonly<Record<string, SensorPlace>>;
}

/** Options of `movesenseMqtt`. */
export interface MovesenseMqttOptions extends MovesenseOptions, BrokerOptions {
  /** Default `movesense/#`. */
  readonly topic?: string;
}

/** Options of `movesenseWebSocket`. */
export type MovesenseWebSocketOptions = MovesenseOptions & WebSocketOptions;

function checkedPlaces({ setup, gyros }: MovesenseOptions): Map<string, SensorPlace> {
  const places = new Map(Object.entries({ ...gyros }));
  if (places.size === 0 || Array.isArray(gyros)) {
    const example = "{ '200000000001': { athlete: '4', sensor: 'frame' } }";
    throw new InputError(`gyros must say where each sensor sits, by its serial number, as in ${example}.`);
  }
  requirePlaces('gyros', setup, places.values());
  return places;
}

function notificationReader(places: ReadonlyMap<string, SensorPlace>, feed: Feed): ReadMessage {
  const sensors = new Map([...places].map(([serial, place]) => [serial, batchFeeder(place, feed)]));
  const only = sensors.size === 1 ? [...sensors.keys()][0] : undefined;

  function take(batch: MovesenseBatch, channel: string): void {
    const serial = batch.serial ?? channel.split(/[/#]/).find((level) => sensors.has(level)) ?? only;
    const feedBatch = sensors.get(serial ?? '');
    const whose =
      serial === undefined ? 'no serial number in its Uri or topic' : `the serial ${quote(serial)}`;
    if (feedBatch) feedBatch(batch);
    else feed.report.dropSent('unknown-sensor', `a batch that matches none of the gyros: it has ${whose}`);
  }

  return (json, channel) => {
    const batches = (Array.isArray(json) ? json : [json]).map(parseMovesenseNotification);
    for (const batch of batches) if (batch && batch.gyro.length > 0) take(batch, channel);
    return !batches.includes(undefined);
  };
}

/** Notifications as JSON. */
export function movesenseJsonProtocol(options: MovesenseOptions): Protocol<Sample> {
  const places = checkedPlaces(options);
  return sampleProtocol(options, { id: 'movesense-json', name: 'The Movesense feed' }, (feed) =>
    jsonSessions(feed.report, notificationReader(places, feed)),
  );
}

/**
 * Samples from Movesense notifications that a phone or gateway publishes as JSON.
 *
 * @example
 * const gyros = { '200000000001': { athlete: '4', sensor: 'frame' } } as const;
 * movesenseMqtt({ setup, url: 'mqtt://192.168.1.20', gyros });
 */
export function movesenseMqtt(options: MovesenseMqttOptions): Observable<Sample> {
  const transport = mqttTransport(options, options.topic ?? 'movesense/#');
  return liveSource(options, transport, movesenseJsonProtocol(options));
}

/**
 * Samples from Movesense notifications that a phone sends over a WebSocket as JSON.
 *
 * @example
 * movesenseWebSocket({ setup, host: '0.0.0.0', port: 8081, gyros });
 */
export function movesenseWebSocket(options: MovesenseWebSocketOptions): Observable<Sample> {
  return liveSource(options, webSocketTransport(options), movesenseJsonProtocol(options));
}
