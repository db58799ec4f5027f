// The library without the CLI: simulates a match, tracks it and prints the error.
import { collect, simulateMatch, trackErrors, trackPoses } from 'wheeltrack';

const { setup, samples, truth } = simulateMatch({ athletes: 2, seconds: 30 });
const poses = await collect(samples.pipe(trackPoses({ setup })));
const { overall } = trackErrors({ poses, truth: await collect(truth), skip: 5 });
console.log(`RMSE ${(1000 * overall.rmse).toFixed(0)} mm`);
