// Live tracking. Edit the three numbered parts, then start it with: wheeltrack run <this file>
// Ctrl-C ends the run and closes its files, which are in the folder that you started it from.
import {
  csvSink,
  definePipeline,
  mergeByTime,
  pozyxSerial,
  recorderSink,
  trackLive,
  webSocketSink,
  writeTo,
  ximu3Serial,
  type Setup,
} from 'wheeltrack';

const setup: Setup = {
  // 1. The venue: 'basketball', 'rugby' or 'tennis', and where the anchors' antennas are.
  // Metres from one corner of the court: x along it, y across it, z above the floor.
  court: 'basketball',
  anchors: [
    { id: 'A1', x: -2, y: -2, z: 2.5 },
    { id: 'A2', x: 30, y: -2, z: 2.5 },
    { id: 'A3', x: 30, y: 17, z: 2.5 },
    { id: 'A4', x: -2, y: 17, z: 2.5 },
  ],

  // 2. The athletes.
  athletes: [
    {
      id: '4',
      name: 'No. 4',
      team: 'home',
      // The tag's antenna: metres forward (x) and left (y) of the middle of the axle, and above the floor (z).
      tag: { x: -0.22, y: 0, z: 0.7 },
      // Needed with a wheel gyro. The track width is from tyre to tyre, at the floor.
      chair: { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 },
    },
  ],
};

// 3. The devices. `wheeltrack ports` lists them. UWB alone, or IMUs alone, are enough to start with.
// If one misbehaves, add capture: 'fault.jsonl' to its options, and send that file with your report.
const anchors = { A1: 0x6a01, A2: 0x6a02, A3: 0x6a03, A4: 0x6a04 }; // The id on each anchor's label.
const sources = [
  // A Pozyx on USB has each athlete's tag range to each anchor. 'local' stands for that Pozyx itself.
  // With imu: true, the tag's own IMU serves as the frame's.
  pozyxSerial({ setup, path: '/dev/ttyACM0', anchors, tags: { '4': 0x6e11 } }),
  // An IMU on the 'frame', or on the 'left' or 'right' wheel. It may be turned any way.
  ximu3Serial({ setup, path: '/dev/ttyACM1', athlete: '4', sensor: 'frame' }),
  ximu3Serial({ setup, path: '/dev/ttyACM2', athlete: '4', sensor: 'right' }),

  // Other devices. Add the name to the import above; docs/devices.md in the package has every option.
  // movesenseBluetooth({ setup, serial: '200000000001', athlete: '4', sensor: 'left' }),
  // movellaDotBluetooth({ setup, address: 'D4:22:CD:00:00:01', athlete: '4', sensor: 'left' }),
  // ximu3Tcp({ setup, host: '192.168.1.1', athlete: '4', sensor: 'left' }),
  // ximu3Udp({ setup, host: '0.0.0.0', port: 8000, athlete: '4', sensor: 'left' }),
  // linkTrackSerial({ setup, path: '/dev/ttyUSB1', anchors: { A1: 0, A2: 1, A3: 2, A4: 3 }, tags: { '4': 0 } }),
  // dwm1001Serial({ setup, path: '/dev/ttyACM3', anchors, athlete: '4' }),
  // dwm1001ListenerSerial({ setup, path: '/dev/ttyACM4', tags: { '4': 0x5a6b } }),
  // bridgeSerial({ setup, path: '/dev/ttyUSB0' }),
  // pozyxMqtt({ setup, url: 'mqtt://127.0.0.1:1883', tags: { '4': 0x6e11 } }),
  // dwm1001Mqtt({ setup, url: 'mqtt://127.0.0.1:1883', tags: { '4': 0x5a6b } }),
  // samplesMqtt({ setup, url: 'mqtt://127.0.0.1:1883' }),
  // movesenseWebSocket({ setup, port: 8081, gyros: { '200000000001': { athlete: '4', sensor: 'left' } } }),
];

export default definePipeline(() => {
  // Each run gets its own name, from the time in UTC.
  const name = `run-${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}`;

  // Samples wait `window` seconds for late ones. Raise it if the run warns of late samples.
  const poses = mergeByTime(sources, { window: 0.2 }).pipe(
    // The raw samples, for `wheeltrack track`, `replay` and `report` afterwards.
    writeTo([recorderSink({ folder: name, setup })]),
    // Each pose comes at once, and again smoothed after `lag` seconds.
    trackLive({ setup, lag: 1 }),
  );

  return {
    source: poses,
    sinks: [
      // The court in a browser. For a tablet, add host: '0.0.0.0' and scan the code that is printed.
      webSocketSink({ setup }),
      csvSink({ path: `${name}.csv` }),
    ],
  };
});
