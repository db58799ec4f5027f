import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { chairImu } from '../support/chair-imu.js';
import { ROOT } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { lecLine, movesenseLogbook, ngimuCsv } from '../support/log-files.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const LEC = lecLine([{ id: '1A2B', x: 1, y: 0, z: 2, range: 5 }]);

/** Kilobytes of resident memory to import some logs, and then to add another to them. */
function peaks(seconds) {
  const rows = (sensor) => chairImu({ sensor, seconds, hertz: 100 });
  const cwd = tempFolder({
    'logs/frame.csv': ngimuCsv(rows('frame')),
    'logs/tag.log': Array.from({ length: 10 * seconds }, (_, i) => `${(i / 10).toFixed(1)} ${LEC}\n`).join(
      '',
    ),
    'left.json': movesenseLogbook(rows('left')),
  });
  return ['logs', 'left.json'].map((path) => {
    const args = ['--import', REPORT_PEAK, join(ROOT, 'dist/cli/main.js'), 'import', path, '--out', 'r'];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    return Number(stderr.trim().split('\n').at(-1));
  });
}

it('takes at most 1.5 times the memory for ten times the log', { timeout: 300_000 }, () => {
  const [short, long] = [peaks(360), peaks(3600)];
  expect(Math.max(...long.map((peak, i) => peak / short[i]))).toBeLessThan(1.5);
});
