import type { Observable } from 'rxjs';
import { DEFAULT_TOPIC, type BrokerOptions } from '../../net/broker.js';
import { POSE_STATUSES, type Pose } from '../../model/pose.js';
import { toRadians } from '../../model/units.js';
import { fieldOf, numberOf } from '../live/json.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { jsonSessions } from '../live/messages.js';
import { mqttTransport } from '../live/mqtt.js';
import type { ConnectionOptions } from '../live/options.js';

/** Options of `posesMqtt`. */
export interface PosesMqttOptions extends BrokerOptions, Pick<ConnectionOptions, 'capture'> {
  /** Default `wheeltrack/poses/#`, where `mqttSink` publishes. */
  readonly topic?: string;
}

function parsePose(record: unknown): Pose | undefined {
  const value = (name: string): number | undefined => numberOf(fieldOf(record, name));
  const angle = (name: string): number | undefined => {
    const degrees = value(name);
    return degrees === undefined ? undefined : toRadians(degrees);
  };
  const [time, x, y] = ['time_s', 'x_m', 'y_m'].map(value);
  const [athlete, stage] = [fieldOf(record, 'athlete'), fieldOf(record, 'stage')];
  const status = POSE_STATUSES.find((known) => known === fieldOf(record, 'status'));
  if (time === undefined || x === undefined || y === undefined || typeof athlete !== 'string')
    return undefined;
  if (!status || (stage !== 'live' && stage !== 'smoothed')) return undefined;
  const motion = {
    heading: angle('heading_deg'),
    speed: value('speed_m_s'),
    yawRate: angle('yaw_rate_deg_s'),
  };
  const spread = { sdX: value('sd_x_m'), sdY: value('sd_y_m'), correlation: value('corr_xy') };
  return { time, athlete, stage, status, x, y, ...motion, ...spread, sdHeading: angle('sd_heading_deg') };
}

/** JSON objects with a pose file's column names. */
export const posesProtocol = (): Protocol<Pose> => ({
  id: 'poses',
  name: 'The pose feed',
  start: ({ emit, report }) => ({
    session: jsonSessions(report, (json) => {
      const pose = parsePose(json);
      if (pose) emit(pose);
      return pose !== undefined;
    }),
  }),
});

/**
 * The poses that `mqttSink` publishes on another machine, with their times unchanged.
 *
 * @example
 * definePipeline(() => ({ source: posesMqtt({ url: 'mqtt://192.168.1.20' }), sinks: [webSocketSink({ setup })] }));
 */
export function posesMqtt(options: PosesMqttOptions): Observable<Pose> {
  const transport = mqttTransport(options, options.topic ?? `${DEFAULT_TOPIC}/poses/#`);
  return liveSource(options, transport, posesProtocol());
}
