import type { MqttClient } from 'mqtt';
import {
  DEFAULT_TOPIC,
  brokerName,
  checkTopic,
  clientSettings,
  holdConnection,
  type BrokerOptions,
} from '../net/broker.js';
import { keepConnected, pause, type Attempt } from '../net/keep-connected.js';
import { toPoseRecord } from '../format/pose-record.js';
import type { Measurement } from '../model/measurement.js';
import type { Pose } from '../model/pose.js';
import { toSampleMessage } from '../format/sample-message.js';
import { requirePose } from '../model/require-pose.js';
import { isSample } from '../model/sample-faults.js';
import type { Sample } from '../model/samples.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';

/** Options of `mqttSink`. */
export interface MqttSinkOptions extends BrokerOptions {
  /** What the topics start with. Default `wheeltrack`. */
  readonly prefix?: string;
}

/** Bytes that may wait for the broker before sources that can wait are held. */
const HOLD_AT = 256_000;
/** Bytes that may wait before messages are dropped: half a minute of a match's samples. */
const DROP_AT = 16_000_000;
/** Seconds that the run waits for the broker at its start, and for the last messages to leave at its end. */
const GRACE = 3;

/** The topic below the prefix, and the payload. */
function messageOf(value: Pose | Sample): [string, object] {
  if (!isSample(value)) requirePose(value);
  if ('kind' in value && value.kind === 'sync') return ['samples', toSampleMessage(value)];
  // This keeps the separator and the wildcards out of the level.
  const athlete = encodeURIComponent(value.athlete);
  if ('kind' in value) return [`samples/${athlete}`, toSampleMessage(value)];
  return [`poses/${value.stage}/${athlete}`, { ...toPoseRecord(value), stage: value.stage }];
}

async function openPublisher(
  { prefix = DEFAULT_TOPIC, ...broker }: MqttSinkOptions,
  { diagnostics, valve, fail }: SinkContext,
): Promise<SinkWriter<Pose | Sample | Measurement>> {
  const { connect } = await import('mqtt');
  const source = brokerName(broker);
  const peer = { name: `The broker at ${source}`, source };
  const [closing, firstTry] = [new AbortController(), new AbortController()];
  let client: MqttClient | undefined;
  let release: (() => void) | undefined;

  function resume(): void {
    release?.();
    release = undefined;
  }

  async function hold(attempt: Attempt): Promise<void> {
    const connecting = connect(broker.url, clientSettings(broker));
    connecting.stream.on('drain', resume);
    try {
      await holdConnection(connecting, attempt, () => {
        client = connecting;
        firstTry.abort();
      });
    } finally {
      client = undefined;
      firstTry.abort();
      resume();
    }
  }

  keepConnected(hold, { peer, diagnostics, signal: closing.signal }).catch(fail);
  await pause(GRACE, firstTry.signal);
  return {
    write(value) {
      if ('kind' in value && value.kind === 'measurement') {
        const message = 'A measurement of your own holds a function, so it cannot be published.';
        diagnostics.drop({ code: 'unpublishable-sample', source, message });
        return;
      }
      if (!client || client.stream.writableLength > DROP_AT) {
        const message = `${peer.name} missed a message, as it ${client ? 'is too slow' : 'is not connected'}.`;
        diagnostics.drop({ code: 'not-published', source, message });
        return;
      }
      const [topic, payload] = messageOf(value);
      client.publish(`${prefix}/${topic}`, JSON.stringify(payload));
      if (client.stream.writableLength > HOLD_AT) release ??= valve.hold();
    },
    async close() {
      client?.end(() => closing.abort());
      if (client) await pause(GRACE, closing.signal);
      closing.abort();
    },
    abort: () => closing.abort(),
  };
}

/**
 * Publishes each pose to `wheeltrack/poses/<stage>/<athlete>` and each sample to `wheeltrack/samples/<athlete>`, as
 * JSON with the files' column names. While the broker is away the run goes on, and messages are counted and dropped.
 *
 * @example
 * definePipeline(() => ({ source: poses, sinks: [mqttSink({ url: 'mqtt://192.168.1.20' })] }));
 */
export function mqttSink(options: MqttSinkOptions): Sink<Pose | Sample | Measurement> {
  brokerName(options);
  checkTopic(options.prefix ?? DEFAULT_TOPIC, 'publish');
  return { open: (context) => openPublisher(options, context) };
}
