export { writeOutput } from '../../sinks/atomic-file.js';
export { AXIS_NAMES } from '../../sources/logs/axis-name.js';
export { evaluate, type EvaluateOptions } from './evaluate.js';
export { evaluationJson, evaluationText } from './format-evaluation.js';
