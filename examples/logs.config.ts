// Tracks one athlete straight from the logs, without a recording. They must be on one clock.
import {
  csvSink,
  definePipeline,
  gyroLogSource,
  mergeByTime,
  rangeTableSource,
  readSetup,
  trackPoses,
} from 'wheeltrack';

export default definePipeline(async () => {
  const setup = await readSetup({ path: 'setup.json' });
  const samples = mergeByTime([
    rangeTableSource({ path: 'uwb.csv', athlete: '4', anchors: setup.anchors }),
    gyroLogSource({ path: 'frame', athlete: '4', sensor: 'frame' }),
    gyroLogSource({ path: 'right', athlete: '4', sensor: 'right', axis: '-z' }),
  ]);
  return { source: samples.pipe(trackPoses({ setup })), sinks: [csvSink({ path: 'poses.csv' })] };
});
