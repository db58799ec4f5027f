import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

it("records a live run so that tracking the folder gives the run's poses", async () => {
  const cwd = tempFolder();
  const config = join(ROOT, 'examples/record-and-export.config.ts');
  const { code, stderr } = await runCli(['run', config], { cwd });
  expect(code, stderr).toBe(0);
  expect(readdirSync(cwd)).toEqual(['kinexon.csv', 'live-4.tum', 'live-5.tum', 'live.csv', 'practice']);
  const { stdout } = await runCli(['track', 'practice', '--lag', '1'], { cwd });
  expect(stdout.split('\n').length).toBeGreaterThan(700);
  expect(stdout).toBe(readFileSync(join(cwd, 'live.csv'), 'utf8'));
});

it('simulates, tracks, exports and evaluates a match as the manual does', async () => {
  const cwd = tempFolder();
  const run = async (line) => {
    const result = await runCli(line.split(' '), { cwd });
    expect(result.code, result.stderr).toBe(0);
    return result.stdout;
  };
  await run('simulate match --athletes 2 --seconds 30');
  await run('track match --out poses.csv');
  await run('track match --format jsonl --out poses.jsonl');
  const table = await run('evaluate poses.csv match --skip 5');
  expect(Number(/^overall +(\d+)/m.exec(table)[1])).toBeLessThan(200);
  expect(await run('evaluate poses.jsonl match --skip 5')).toBe(table);
});
