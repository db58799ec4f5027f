import { pace } from '../operators/pace.js';
import type { ServerOptions } from '../sinks/live/exposure.js';
import { webSocketSink } from '../sinks/web-socket-sink.js';
import { simulateMatch } from '../sources/simulator/index.js';
import { serveUntilInterrupted, trackBesideTruth, withTruth } from './watch.js';

/** Ten simulated athletes play without end, through the live tracker, in the viewer. */
export function demo(server: ServerOptions): Promise<void> {
  return serveUntilInterrupted(() => {
    const { setup, samples, truth } = simulateMatch({ seconds: Infinity });
    const source = withTruth(samples, truth, setup).pipe(pace(), trackBesideTruth(setup));
    return { source, sinks: [webSocketSink({ setup, ...server })] };
  });
}
