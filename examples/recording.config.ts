// Tracks the recording in ./match with the library's parts, and with an operator of our own after them.
import { pipe } from 'rxjs';
import {
  csvSink,
  definePipeline,
  fixedLagRts,
  openRecording,
  perAthlete,
  recordingSource,
  ukf,
  wheelOdometry,
} from 'wheeltrack';
import { whileFasterThan } from './while-faster-than.js';

export default definePipeline(async () => {
  const recording = await openRecording({ folder: 'match' });
  const { setup } = recording;
  const poses = recordingSource({ recording }).pipe(
    perAthlete(setup.athletes, (athlete) =>
      pipe(
        wheelOdometry({ athlete }),
        ukf({ venue: setup, athlete }),
        fixedLagRts({ lag: 1 }),
        whileFasterThan({ start: 3, stop: 2.5 }),
      ),
    ),
  );
  return { source: poses, sinks: [csvSink({ path: 'sprints.csv' })] };
});
