import {
  brokerName,
  checkTopic,
  clientSettings,
  holdConnection,
  secretsOf,
  type BrokerOptions,
} from '../../net/broker.js';
import { quote } from '../../model/quote.js';
import type { Transport } from './connection.js';
import { MAX_MESSAGE } from './messages.js';
import { requireText } from './options.js';

/** Messages from one subscription to a broker. Retained ones are dropped, since nothing says how old they are. */
export function mqttTransport(broker: BrokerOptions, topic: string): Transport {
  const name = brokerName(broker);
  requireText('topic', topic, 'sensors/#');
  checkTopic(topic, 'subscribe');
  return {
    source: `${name} (${topic})`,
    preposition: 'at',
    secrets: secretsOf(broker),
    hint: `The broker answers, so check that the sender is on and publishes to ${quote(topic)}.`,
    async connect({ signal, report, opened, receive }) {
      const { connect } = await import('mqtt');
      if (signal.aborted) return;
      const client = connect(broker.url, clientSettings(broker));
      client.on('message', (channel, payload, { retain }) => {
        if (retain) report.dropSent('retained-message', 'a retained message from before the connection');
        else if (payload.length > MAX_MESSAGE)
          report.dropSent('too-long', `a message of more than ${MAX_MESSAGE} bytes`);
        else receive(payload, channel);
      });
      await holdConnection(client, { signal, opened: () => opened() }, () => client.subscribeAsync(topic));
    },
  };
}
