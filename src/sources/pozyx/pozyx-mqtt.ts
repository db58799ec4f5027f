import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import type { Sample } from '../../model/samples.js';
import { messageSource } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import { parsePozyxMessage } from './parse-mqtt.js';

/** Options of `pozyxMqtt`. */
export interface PozyxMqttOptions extends TagOptions, BrokerOptions {
  /** Default `tags`. */
  readonly topic?: string;
}

/** A gateway's ids are decimal text, so they need not fit the 16 bits of the serial protocol. */
const ID_BITS = 53;

/**
 * Positions from a Pozyx gateway's broker.
 *
 * @example
 * pozyxMqtt({ setup, url: 'mqtt://192.168.1.20', tags: { '4': 0x6e11 } });
 */
export function pozyxMqtt(options: PozyxMqttOptions): Observable<Sample> {
  const transport = mqttTransport(options, options.topic ?? 'tags');
  const sampleOf = tagPositions(options, ID_BITS);
  return messageSource(options, { transport, name: 'The Pozyx gateway' }, (feed) => (json) => {
    const updates = parsePozyxMessage(json);
    for (const update of updates) {
      const sample = update && sampleOf(update, feed.report);
      if (sample) feed.stamped(sample);
    }
    return !updates.includes(undefined);
  });
}
