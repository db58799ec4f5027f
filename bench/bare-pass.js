// The yardstick for `track`: reads the given files by line and parses their numbers, and nothing else.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

let total = 0;
for (const path of process.argv.slice(2)) {
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const cells = line.split(',');
    total += Number(cells[0]) + Number(cells[3]) || 0;
    for (let at = 4; at < cells.length; at++) total += Number(cells[at]) || 0;
  }
}
console.log(total);
