/** Prints the figures of docs/survey.md: `node --import ./scripts/bench-loader.js bench/accuracy-survey-table.ts`. */
import { formatTable } from '../src/format/text.js';
import { measureSurvey } from './accuracy-survey.js';

const rows = [['recording', 'track mm', 'anchors mm', 'stated mm', 'CPU s']];
for (const name of ['match', 'labyrinth', 'plaza', 'waiting', 'drills']) {
  const { track, anchors, stated, seconds } = await measureSurvey(name);
  rows.push([
    name,
    ...[track, anchors, stated].map((metres) => (1000 * metres).toFixed(0)),
    seconds.toFixed(1),
  ]);
}
console.log(formatTable(rows));
