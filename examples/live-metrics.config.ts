// Prints each athlete's running totals while a simulated match is tracked as if it were live.
// Start it with: wheeltrack run examples/live-metrics.config.ts
import { map } from 'rxjs';
import { athleteMetrics, consoleSink, definePipeline, simulateMatch, trackLive } from 'wheeltrack';

export default definePipeline(() => {
  const { setup, samples } = simulateMatch({ athletes: 2, seconds: 35 });
  const source = samples.pipe(
    trackLive({ setup }),
    athleteMetrics({ every: 10, thresholds: { sprintSpeed: 2.5 } }),
    map(({ athlete, distance, sprints }) => `No. ${athlete}: ${distance.toFixed(0)} m, sprints ${sprints}`),
  );
  return { source, sinks: [consoleSink()] };
});
