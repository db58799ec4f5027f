// Tracks a simulated match as if it were live, records its raw samples, and writes the poses in three formats.
import {
  csvSink,
  definePipeline,
  kinexonSink,
  recorderSink,
  simulateMatch,
  trackLive,
  tumSink,
  writeTo,
} from 'wheeltrack';

export default definePipeline(() => {
  const { setup, samples } = simulateMatch({ athletes: 2, seconds: 20, seed: 7 });
  const recorded = samples.pipe(writeTo([recorderSink({ folder: 'practice', setup })]));
  return {
    source: recorded.pipe(trackLive({ setup, lag: 1 })),
    sinks: [
      csvSink({ path: 'live.csv' }),
      tumSink({ path: 'live.tum', setup }),
      kinexonSink({ path: 'kinexon.csv', setup }),
    ],
  };
});
