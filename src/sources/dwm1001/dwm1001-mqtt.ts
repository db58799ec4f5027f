import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import type { Sample } from '../../model/samples.js';
import { sampleProtocol } from '../live/feed.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { jsonSessions } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import { parseDwm1001Location } from './parse-location.js';
import { SUPERFRAME_WRAP, SuperframeCounter } from './superframe-counter.js';

/** Options of `dwm1001Mqtt`. */
export interface Dwm1001MqttOptions extends TagOptions, BrokerOptions {
  /** Default `dwm/node/+/uplink/location`. For LEAPS RTLS give `leaps/+/node/uplink/location/+`. */
  readonly topic?: string;
}

/** The location messages of a PANS or LEAPS gateway. */
export function dwm1001GatewayProtocol(options: TagOptions): Protocol<Sample> {
  const sampleOf = tagPositions(options);
  return sampleProtocol(options, { id: 'dwm1001-gateway', name: 'The DWM1001 gateway' }, (feed) => {
    const counters = new Map<string, SuperframeCounter>();
    return jsonSessions(feed.report, (json, topic) => {
      const location = parseDwm1001Location(json, topic);
      if (!location) return false;
      const sample = sampleOf({ ...location, time: 0 }, feed.report);
      if (!sample) return true;
      const counter = counters.get(sample.athlete) ?? new SuperframeCounter();
      counters.set(sample.athlete, counter);
      const time = counter.timeOf(location.superframe, feed.arrival());
      if (time !== undefined)
        feed.stamped({ ...sample, time }, { id: sample.athlete, wrap: SUPERFRAME_WRAP });
      else if (location.stamp !== undefined) feed.stamped({ ...sample, time: location.stamp });
      else feed.unstamped(sample);
      return true;
    });
  });
}

/**
 * Positions from the broker of a DWM1001 gateway, or of its successor LEAPS RTLS.
 *
 * @example
 * dwm1001Mqtt({ setup, url: 'mqtt://192.168.1.20', tags: { '4': '5A6B' } });
 */
export function dwm1001Mqtt(options: Dwm1001MqttOptions): Observable<Sample> {
  const transport = mqttTransport(options, options.topic ?? 'dwm/node/+/uplink/location');
  return liveSource(options, transport, dwm1001GatewayProtocol(options));
}
