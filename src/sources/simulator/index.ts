export { matchBatches, type Match, type MatchBatch } from './match-batches.js';
export { MAX_SIMULATED_ATHLETES, type SimulateMatchOptions } from './options.js';
export { durationOf, type Incident, type RadioFaults, type Script, type Start } from './script.js';
export { simulateMatch, type SimulatedMatch } from './simulate-match.js';
