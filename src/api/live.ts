export { pace, type PaceOptions } from '../operators/pace.js';
export { watchHealth, type WatchHealthOptions } from '../operators/watch-health.js';
export { webSocketSink, type WebSocketSinkOptions } from '../sinks/web-socket-sink.js';
export { foxgloveSink, type FoxgloveSinkOptions } from '../sinks/foxglove-sink.js';
export { replaySink, type ReplaySinkOptions } from '../pipelines/live/replay-sink.js';
export type { ServerOptions } from '../sinks/live/exposure.js';
export type { TruthPoint } from '../model/live-messages.js';
