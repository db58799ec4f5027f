// Preloaded into a measured process: writes its use of memory and processor to descriptor 3 as it exits.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
