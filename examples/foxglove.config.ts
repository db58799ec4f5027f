// A simulated match in real time, in the viewer and in Foxglove or Lichtblick. Ctrl-C ends it.
// Start it with: wheeltrack run examples/foxglove.config.ts
import { definePipeline, foxgloveSink, pace, simulateMatch, trackLive, webSocketSink } from 'wheeltrack';

export default definePipeline(() => {
  const { setup, samples } = simulateMatch({ athletes: 4, court: 'rugby', seconds: Infinity });
  return {
    source: samples.pipe(pace(), trackLive({ setup })),
    sinks: [webSocketSink({ setup }), foxgloveSink({ setup })],
  };
});
