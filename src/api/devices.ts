export { captureSource, type CaptureSourceOptions } from '../sources/capture-source.js';
export { linkTrackSerial, type LinkTrackSerialOptions } from '../sources/linktrack/linktrack-serial.js';
export type { SensorPlace } from '../sources/live/options.js';
export {
  movellaDotBluetooth,
  type MovellaDotBluetoothOptions,
} from '../sources/movella/movella-dot-bluetooth.js';
export {
  movesenseBluetooth,
  type MovesenseBluetoothOptions,
} from '../sources/movesense/movesense-bluetooth.js';
export {
  ximu3Tcp,
  ximu3Udp,
  type Ximu3TcpOptions,
  type Ximu3UdpOptions,
} from '../sources/ximu3/ximu3-network.js';
