import type { Observable } from 'rxjs';
import { DEFAULT_TOPIC, type BrokerOptions } from '../../net/broker.js';
import { requireOneOf } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { sampleProtocol, type Feed } from '../live/feed.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { jsonSessions } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { type LiveOptions } from '../live/options.js';
import { webSocketTransport, type WebSocketOptions } from '../live/web-socket/transport.js';
import { parseSampleMessage, type SentSample } from './parse-message.js';

/** What `samplesMqtt` and `samplesWebSocket` share. */
export interface SamplesOptions extends LiveOptions {
  /**
   * `mapped` takes `time_s` for the sender's own clock. `kept` leaves it as it is, for senders that share the
   * pipeline's clock, or that are the only source. Default `mapped`.
   */
  readonly stamps?: 'mapped' | 'kept';
}

/** Options of `samplesMqtt`. */
export interface SamplesMqttOptions extends SamplesOptions, BrokerOptions {
  /** Default `wheeltrack/samples/#`, where `mqttSink` publishes. */
  readonly topic?: string;
}

/** Options of `samplesWebSocket`. */
export type SamplesWebSocketOptions = SamplesOptions & WebSocketOptions;

/** JSON objects with a recording's column names. */
export function samplesProtocol(options: SamplesOptions): Protocol<Sample> {
  const { stamps = 'mapped' } = options;
  requireOneOf('stamps', stamps, ['mapped', 'kept']);

  function take(feed: Feed, { sample, stamped, device }: SentSample, channel: string): void {
    if (!stamped) feed.unstamped(sample);
    else if (stamps === 'kept') feed.timed(sample);
    else
      feed.stamped(sample, { id: device ?? `${channel}\n${sample.kind === 'sync' ? '' : sample.athlete}` });
  }

  return sampleProtocol(options, { id: 'samples', name: 'The sample feed' }, (feed) =>
    jsonSessions(feed.report, (json, channel) => {
      const rows = (Array.isArray(json) ? json : [json]).map(parseSampleMessage);
      for (const row of rows) if (row) take(feed, row, channel);
      return !rows.includes(undefined);
    }),
  );
}

/**
 * Samples that other programs, or `mqttSink` on another machine, publish as JSON with a recording's column names.
 *
 * @example
 * samplesMqtt({ setup, url: 'mqtt://192.168.1.20' });
 */
export function samplesMqtt(options: SamplesMqttOptions): Observable<Sample> {
  const transport = mqttTransport(options, options.topic ?? `${DEFAULT_TOPIC}/samples/#`);
  return liveSource(options, transport, samplesProtocol(options));
}

/**
 * Samples that come over a WebSocket as JSON with a recording's column names.
 *
 * @example
 * samplesWebSocket({ setup, port: 8081 });
 */
export function samplesWebSocket(options: SamplesWebSocketOptions): Observable<Sample> {
  return liveSource(options, webSocketTransport(options), samplesProtocol(options));
}
