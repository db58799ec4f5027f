export type { BrokerOptions } from '../model/broker.js';
export { mqttSink, type MqttSinkOptions } from '../sinks/mqtt-sink.js';
export { bridgeSerial } from '../sources/bridge/bridge-serial.js';
export { dwm1001Mqtt, type Dwm1001MqttOptions } from '../sources/dwm1001/dwm1001-mqtt.js';
export {
  dwm1001ListenerSerial,
  dwm1001Serial,
  type Dwm1001ListenerSerialOptions,
  type Dwm1001SerialOptions,
} from '../sources/dwm1001/dwm1001-serial.js';
export type { GyroAxis, GyroMount, LiveOptions, RadioId } from '../sources/live/options.js';
export type { SerialOptions } from '../sources/live/serial.js';
export {
  movesenseMqtt,
  movesenseWebSocket,
  type MovesenseMqttOptions,
  type MovesenseWebSocketOptions,
} from '../sources/movesense/movesense-sources.js';
export { pozyxMqtt, type PozyxMqttOptions } from '../sources/pozyx/pozyx-mqtt.js';
export { pozyxSerial, type PozyxSerialOptions } from '../sources/pozyx/pozyx-serial.js';
export { posesMqtt, type PosesMqttOptions } from '../sources/samples/poses-mqtt.js';
export {
  samplesMqtt,
  samplesWebSocket,
  type SamplesMqttOptions,
  type SamplesWebSocketOptions,
} from '../sources/samples/sample-sources.js';
export { ximu3Serial, type Ximu3SerialOptions } from '../sources/ximu3/ximu3-serial.js';
