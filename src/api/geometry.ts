export { solvePosition } from '../math/trilateration/index.js';
export type { AnchorRange, PositionSolution, SolveOptions, Solver } from '../math/trilateration/index.js';
export { assembleRounds, type AssembleRoundsOptions, type RoundMode } from '../operators/assemble-rounds.js';
export { trilaterate, type TrilaterateOptions } from '../operators/trilaterate.js';
export { resample, type ResampleOptions } from '../operators/resample.js';
