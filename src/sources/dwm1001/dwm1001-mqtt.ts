import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import type { Sample } from '../../model/samples.js';
import { messageSource } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import { parseDwm1001Location } from './parse-location.js';
import { SuperframeCounter } from './superframe-counter.js';

/** Options of `dwm1001Mqtt`. */
export interface Dwm1001MqttOptions extends TagOptions, BrokerOptions {
  /** Default `dwm/node/+/uplink/location`. The tag's id is read from the level before `uplink`. */
  readonly topic?: string;
}

/**
 * Positions from a DWM1001 gateway's broker.
 *
 * @example
 * dwm1001Mqtt({ setup, url: 'mqtt://192.168.1.20', tags: { '4': '5A6B' } });
 */
export function dwm1001Mqtt(options: Dwm1001MqttOptions): Observable<Sample> {
  const transport = mqttTransport(options, options.topic ?? 'dwm/node/+/uplink/location');
  const sampleOf = tagPositions(options);
  return messageSource(options, { transport, name: 'The DWM1001 gateway' }, (feed) => {
    const counters = new Map<string, SuperframeCounter>();
    return (json, topic) => {
      const location = parseDwm1001Location(json, topic);
      if (!location) return false;
      const sample = sampleOf({ ...location, time: 0 }, feed.report);
      if (!sample) return true;
      const counter = counters.get(sample.athlete) ?? new SuperframeCounter();
      counters.set(sample.athlete, counter);
      const time = counter.timeOf(location.superframe, feed.now());
      if (time === undefined) feed.unstamped(sample);
      else feed.stamped({ ...sample, time }, { id: sample.athlete });
      return true;
    };
  });
}
