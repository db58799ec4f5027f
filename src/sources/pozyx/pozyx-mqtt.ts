import type { Observable } from 'rxjs';
import type { BrokerOptions } from '../../net/broker.js';
import type { Sample } from '../../model/samples.js';
import { sampleProtocol } from '../live/feed.js';
import { inertialSample } from '../live/inertial.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { jsonSessions } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import { athletesByTag, requireSwitch, tagEntries } from '../live/options.js';
import { tagPositions, type TagOptions } from '../live/tag-positions.js';
import { parsePozyxMessage, parseTagImu } from './parse-mqtt.js';

/** Options of `pozyxMqtt`. */
export interface PozyxMqttOptions extends TagOptions, BrokerOptions {
  /** Default `tags`. */
  readonly topic?: string;
  /** Also gives each tag's own IMU, as the `frame` sensor. Switch on its sensor data first. Default false. */
  readonly imu?: boolean;
}

/** A gateway's ids are decimal text, so they need not fit the 16 bits of the serial protocol. */
const ID_BITS = 53;

/** The updates of a Pozyx gateway. */
export function pozyxGatewayProtocol(options: Omit<PozyxMqttOptions, 'url'>): Protocol<Sample> {
  const sampleOf = tagPositions(options, ID_BITS);
  const withImu = athletesByTag(
    requireSwitch('imu', options.imu) ? tagEntries(options.setup, options.tags) : [],
    ID_BITS,
  );
  return sampleProtocol(options, { id: 'pozyx-gateway', name: 'The Pozyx gateway' }, (feed) => {
    function read(json: unknown): boolean {
      const [update] = parsePozyxMessage([json]);
      if (!update) return false;
      const sample = sampleOf(update, feed.report);
      if (sample) feed.stamped(sample);
      const athlete = withImu.get(update.tag);
      if (athlete === undefined) return true;
      const reading = parseTagImu(json);
      if (reading)
        feed.stamped(inertialSample({ athlete, sensor: 'frame' }, { ...reading, time: update.time }));
      else
        feed.report.dropSent('no-imu', `no gyro and acceleration for athlete ${athlete}. Switch both on`, {
          athlete,
        });
      return true;
    }
    return jsonSessions(feed.report, (json) => ![json].flat().map(read).includes(false));
  });
}

/**
 * Positions from a Pozyx gateway's broker.
 *
 * @example
 * pozyxMqtt({ setup, url: 'mqtt://192.168.1.20', tags: { '4': 0x6e11 } });
 */
export function pozyxMqtt(options: PozyxMqttOptions): Observable<Sample> {
  return liveSource(options, mqttTransport(options, options.topic ?? 'tags'), pozyxGatewayProtocol(options));
}
