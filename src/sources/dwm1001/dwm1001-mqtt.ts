import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../model/broker.js';
import type { Sample } from '../../model/samples.js';
import { messageSource } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import { parseDwm1001Location } from './parse-location.js';
import { SUPERFRAME } from './shell.js';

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
    const counts = new Map<number, number | undefined>();
    return (json, topic) => {
      const location = parseDwm1001Location(json, topic);
      if (!location) return false;
      const { tag, superframe } = location;
      const sample = sampleOf({ ...location, time: 0 }, feed.report);
      if (!sample) return true;
      // The counter is undocumented, so it serves as a clock only where it moves, and each tag's on its own.
      if (superframe === undefined || superframe === counts.get(tag)) feed.unstamped(sample);
      else feed.stamped({ ...sample, time: superframe * SUPERFRAME }, { id: sample.athlete });
      counts.set(tag, superframe);
      return true;
    };
  });
}
