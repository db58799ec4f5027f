// Every live source in one pipeline, which passes its samples and poses on to a broker.
// A real venue uses two or three of these: delete the rest.
import {
  bridgeSerial,
  definePipeline,
  dwm1001ListenerSerial,
  dwm1001Mqtt,
  dwm1001Serial,
  linkTrackSerial,
  mergeByTime,
  movellaDotBluetooth,
  movesenseBluetooth,
  movesenseMqtt,
  movesenseWebSocket,
  mqttSink,
  pozyxMqtt,
  pozyxSerial,
  samplesMqtt,
  samplesWebSocket,
  trackLive,
  writeTo,
  ximu3Serial,
  ximu3Tcp,
  ximu3Udp,
  type Setup,
} from 'wheeltrack';

const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const setup: Setup = {
  court: 'basketball',
  anchors: [
    { id: 'A1', x: -2, y: -2, z: 2.5 },
    { id: 'A2', x: 30, y: -2, z: 2.5 },
    { id: 'A3', x: 30, y: 17, z: 2.5 },
    { id: 'A4', x: -2, y: 17, z: 2.5 },
  ],
  athletes: ['4', '5', '6', '7', '8', '9', '10', '11', '12'].map((id) => ({ id, chair })),
};

const anchors = { A1: 0x6a01, A2: 0x6a02, A3: 0x6a03, A4: 0x6a04 };
const url = 'mqtt://127.0.0.1:1883';
const frame = { athlete: '5', sensor: 'frame', axis: 'z' } as const;
const wheel = { athlete: '5', sensor: 'right' } as const;

const sources = [
  pozyxSerial({ setup, path: '/dev/ttyACM0', anchors, tags: { '4': 'local', '5': 0x6e11 } }),
  dwm1001Serial({ setup, path: '/dev/ttyACM1', anchors, athlete: '6' }),
  dwm1001ListenerSerial({ setup, path: '/dev/ttyACM2', tags: { '7': '5A6B' } }),
  linkTrackSerial({
    setup,
    path: '/dev/ttyUSB1',
    anchors: { A1: 0, A2: 1, A3: 2, A4: 3 },
    tags: { '12': 0 },
  }),
  movesenseBluetooth({ setup, serial: '200000000003', athlete: '6', sensor: 'frame' }),
  movellaDotBluetooth({ setup, address: 'D4:22:CD:00:00:01', athlete: '6', sensor: 'right' }),
  ximu3Serial({ setup, path: '/dev/ttyACM3', athlete: '4', sensor: 'frame' }),
  ximu3Tcp({ setup, host: '192.168.1.1', athlete: '4', sensor: 'left' }),
  ximu3Udp({ setup, host: '0.0.0.0', port: 8000, athlete: '4', sensor: 'right' }),
  bridgeSerial({ setup, path: '/dev/ttyUSB0', capture: 'bridge.jsonl' }),
  pozyxMqtt({ setup, url, tags: { '8': 0x6e12 } }),
  dwm1001Mqtt({ setup, url, tags: { '9': '5C7D' } }),
  movesenseMqtt({ setup, url, gyros: { '200000000001': frame } }),
  movesenseWebSocket({ setup, port: 8081, gyros: { '200000000002': wheel } }),
  samplesMqtt({ setup, url, topic: 'lab/samples/#' }),
  samplesWebSocket({ setup, port: 8082 }),
];

export default definePipeline(() => ({
  source: mergeByTime(sources).pipe(writeTo([mqttSink({ url })]), trackLive({ setup })),
  sinks: [mqttSink({ url })],
}));
