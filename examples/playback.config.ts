// Plays a raw capture through its device's parser, and prints the samples. The summary counts what was dropped.
// Start it in the folder that holds fault.jsonl: wheeltrack run <this file>
import { tap } from 'rxjs';
import { captureSource, definePipeline } from 'wheeltrack';

export default definePipeline(() => ({
  source: captureSource({ path: 'fault.jsonl' }).pipe(tap((sample) => console.log(JSON.stringify(sample)))),
  sinks: [],
}));
