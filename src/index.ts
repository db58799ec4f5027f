/** The public API. Everything here is promised for good: add to it with care, and never take away. */

// Pipelines
export { definePipeline, type Pipeline, type PipelineDefinition } from './pipelines/define-pipeline.js';
export { collect, runPipeline, type RunOptions } from './pipelines/run-pipeline.js';
export { trackLive, trackPoses, type Method, type TrackOptions } from './pipelines/track-poses.js';

// What flows through them
export type { Calibration } from './model/calibration.js';
export type { ChairState, Measurement } from './model/measurement.js';
export type { AthleteMetrics, TeamShape } from './model/metrics.js';
export type { FrameMount, Mounts, SensorDirection, WheelMount } from './model/mounts.js';
export type { Pose, PoseStage, PoseStatus, TrackPoint } from './model/pose.js';
export type { Report } from './model/report.js';
export type {
  GyroSample,
  GyroSensor,
  ImuSample,
  OdometrySample,
  PositionSample,
  RangeSample,
  Reading,
  Round,
  Sample,
  SyncSample,
  Tick,
  Timed,
} from './model/samples.js';
export type {
  Anchor,
  Athlete,
  Chair,
  CourtName,
  Period,
  Point,
  Point3,
  Setup,
  Venue,
} from './model/setup.js';
export type { Thresholds } from './model/thresholds.js';

// Sources: recordings, logs and the simulator
export {
  openRecording,
  readSetup,
  recordingSource,
  trackSource,
  type OpenRecordingOptions,
  type ReadSetupOptions,
  type Recording,
  type RecordingSourceOptions,
  type TrackSourceOptions,
} from './sources/recording/index.js';
export { gyroLogSource, type GyroLogSourceOptions } from './sources/logs/gyro-log-source.js';
export { motiveSource, type MotiveSourceOptions } from './sources/motive/motive.js';
export {
  dwm1001LogSource,
  pozyxLogSource,
  rangeTableSource,
  type Dwm1001LogSourceOptions,
  type PozyxLogSourceOptions,
  type RangeTableSourceOptions,
} from './sources/logs/uwb-sources.js';
export { simulateMatch, type SimulateMatchOptions, type SimulatedMatch } from './sources/simulator/index.js';

// Sources: live devices
export type { BrokerOptions } from './net/broker.js';
export { bridgeSerial } from './sources/bridge/bridge-serial.js';
export { captureSource, type CaptureSourceOptions } from './sources/capture-source.js';
export { dwm1001Mqtt, type Dwm1001MqttOptions } from './sources/dwm1001/dwm1001-mqtt.js';
export {
  dwm1001ListenerSerial,
  dwm1001Serial,
  type Dwm1001ListenerSerialOptions,
  type Dwm1001SerialOptions,
} from './sources/dwm1001/dwm1001-serial.js';
export { linkTrackSerial, type LinkTrackSerialOptions } from './sources/linktrack/linktrack-serial.js';
export type { GyroAxis, GyroMount, LiveOptions, RadioId, SensorPlace } from './sources/live/options.js';
export type { SerialOptions } from './sources/live/serial.js';
export {
  movellaDotBluetooth,
  type MovellaDotBluetoothOptions,
} from './sources/movella/movella-dot-bluetooth.js';
export {
  movesenseBluetooth,
  type MovesenseBluetoothOptions,
} from './sources/movesense/movesense-bluetooth.js';
export {
  movesenseMqtt,
  movesenseWebSocket,
  type MovesenseMqttOptions,
  type MovesenseWebSocketOptions,
} from './sources/movesense/movesense-sources.js';
export { pozyxMqtt, type PozyxMqttOptions } from './sources/pozyx/pozyx-mqtt.js';
export { pozyxSerial, type PozyxSerialOptions } from './sources/pozyx/pozyx-serial.js';
export { posesMqtt, type PosesMqttOptions } from './sources/samples/poses-mqtt.js';
export {
  samplesMqtt,
  samplesWebSocket,
  type SamplesMqttOptions,
  type SamplesWebSocketOptions,
} from './sources/samples/sample-sources.js';
export {
  ximu3Tcp,
  ximu3Udp,
  type Ximu3TcpOptions,
  type Ximu3UdpOptions,
} from './sources/ximu3/ximu3-network.js';
export { ximu3Serial, type Ximu3SerialOptions } from './sources/ximu3/ximu3-serial.js';

// Operators: time
export { alignByPulse, type AlignByPulseOptions } from './operators/align-by-pulse.js';
export { checkClocks, type CheckClocksOptions } from './operators/check-clocks.js';
export { detectPulses, type DetectPulsesOptions, type SyncEdge } from './operators/detect-pulses.js';
export { mergeByTime, type MergeByTimeOptions } from './operators/merge-by-time.js';
export { pace, type PaceOptions } from './operators/pace.js';
export { resample, type ResampleOptions } from './operators/resample.js';

// Operators: tracking
export { assembleRounds, type AssembleRoundsOptions, type RoundMode } from './operators/assemble-rounds.js';
export { fixedLagRts, type FixedLagRtsOptions } from './operators/fixed-lag-rts.js';
export { livePoses } from './operators/live-poses.js';
export { perAthlete, type PerAthleteOptions } from './operators/per-athlete.js';
export { trilaterate, type TrilaterateOptions } from './operators/trilaterate.js';
export { ukf, type Estimate, type UkfOptions } from './operators/ukf.js';
export { watchHealth, type WatchHealthOptions } from './operators/watch-health.js';
export { wheelOdometry, type WheelOdometryOptions } from './operators/wheel-odometry.js';

// Operators: figures
export { athleteMetrics, type AthleteMetricsOptions } from './operators/athlete-metrics.js';
export { matchReport, type MatchReportOptions } from './operators/match-report.js';
export { teamShape, type TeamShapeOptions } from './operators/team-shape.js';

// The set-up: placing the anchors, and finding mistakes
export {
  checkRecording,
  undoFixes,
  type CheckRecordingOptions,
  type RecordingCheck,
} from './commands/check/index.js';
export type { MistakeKind, SetupCause, SetupCheck, SetupFinding } from './model/setup-check.js';
export { checkSetup, type CheckSetupOptions } from './operators/check-setup.js';
export {
  surveyRecording,
  type RecordingSurvey,
  type SurveyRecordingOptions,
} from './commands/survey/from-recording.js';
export type { CourtMark } from './model/court-marks.js';
export type { SurveyedAnchor } from './model/survey.js';

// Sinks
export { writeTo } from './operators/write-to.js';
export { replaySink, type ReplaySinkOptions } from './sinks/replay-sink.js';
export type { OutputOptions } from './sinks/atomic-file.js';
export { consoleSink } from './sinks/console-sink.js';
export { csvSink } from './sinks/csv-sink.js';
export { foxgloveSink, type FoxgloveSinkOptions } from './sinks/foxglove-sink.js';
export { jsonLinesSink } from './sinks/json-lines-sink.js';
export { kinexonSink } from './sinks/kinexon-sink.js';
export type { ServerOptions } from './sinks/live/exposure.js';
export { mqttSink, type MqttSinkOptions } from './sinks/mqtt-sink.js';
export type { ExportOptions } from './sinks/output/pose-writer.js';
export { recorderSink, type RecorderSinkOptions } from './sinks/recorder-sink.js';
export { reportSink, type ReportFormat, type ReportSinkOptions } from './sinks/report-sink.js';
export { tumSink } from './sinks/tum-sink.js';
export { webSocketSink, type WebSocketSinkOptions } from './sinks/web-socket-sink.js';

// Writing your own sources, operators and sinks
export { Diagnostics } from './runtime/diagnostics.js';
export type { CountedDiagnostic, Diagnostic, RunSummary } from './model/diagnostic.js';
export { InputError } from './model/errors.js';
export type { RunContext } from './runtime/run-context.js';
export type { Sink, SinkContext, SinkWriter } from './runtime/sink.js';
export { stateful, type Step } from './operators/stateful.js';
export { fromBatches } from './runtime/from-batches.js';

// Mathematics
export {
  trackErrors,
  type ErrorMeasures,
  type TrackErrorsOptions,
  type TrackErrors,
} from './math/track-errors.js';
export {
  solvePosition,
  type AnchorRange,
  type PositionSolution,
  type SolvePositionOptions,
  type Solver,
} from './math/trilateration/index.js';
