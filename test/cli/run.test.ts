import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { identity } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { InputError, runPipeline } from 'wheeltrack';
import { loadConfig } from '../../src/pipelines/load-config.js';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

const IMPORTS = `import { EMPTY, NEVER, concat, map, throwError } from 'rxjs';
import * as wt from 'wheeltrack';
const { setup, samples } = wt.simulateMatch({ athletes: 1, seconds: 3 });
`;
const run = (config, files = {}) =>
  runCli(['run', 'my.config.ts'], { cwd: tempFolder({ 'my.config.ts': IMPORTS + config, ...files }) });

describe('wheeltrack run', () => {
  it('runs the example with a custom operator', async () => {
    const cwd = tempFolder();
    await runCli(['simulate', 'match', '--athletes', '2', '--seconds', '40'], { cwd });
    const { code, stderr } = await runCli(['run', join(ROOT, 'examples/recording.config.ts')], { cwd });
    expect(code, stderr).toBe(0);
    const sprints = readFileSync(join(cwd, 'sprints.csv'), 'utf8').trim().split('\n').slice(1);
    const all = new Set((await runCli(['track', 'match', '--lag', '1'], { cwd })).stdout.split('\n'));
    expect(sprints.length).toBeGreaterThan(50);
    expect(sprints.every((row) => all.has(row) && Number(row.split(',')[5]) >= 2.5)).toBe(true);
  });

  it('loads TypeScript and its own imports from a folder with nothing installed', async () => {
    const { code, stdout, stderr } = await run(
      `import { rate } from './settings.js';
       export default wt.definePipeline(() => ({ source: samples.pipe(wt.trackPoses({ setup, rate })), sinks: [wt.csvSink()] }));`,
      { 'settings.ts': 'export const rate: number = 1;' },
    );
    expect(code, stderr).toBe(0);
    expect(stdout).toMatch(/^time_s,.*\n1,4,.*\n2,4,/);
    expect(stderr).toMatch(/Samples used: \d+ gyro/);
  });

  it.each([
    ['a syntax error', 'export default (;', /my\.config\.ts:4: .*Unexpected token/],
    ['a missing module', "import 'left-out';", /my\.config\.ts:4: Cannot find module 'left-out'.*install it/],
    ['no default export', 'export const pipeline = 1;', /exports no pipeline.*definePipeline/],
    [
      'a pipeline without its function',
      'export default { source: EMPTY, sinks: [] };',
      /exports no pipeline/,
    ],
    ['a function that returns nothing', 'export default wt.definePipeline(() => {});', /returned nothing/],
    [
      'a source that is none',
      'export default () => ({ source: [], sinks: [] });',
      /"source" is not an Observable/,
    ],
    [
      'a sink that was not called',
      'export default () => ({ source: EMPTY, sinks: [wt.csvSink] });',
      /Entry 1 of "sinks"/,
    ],
    [
      'a misspelt name',
      'export default () => wt.trackPose();',
      /my\.config\.ts:4: .*trackPose is not a function/,
    ],
    [
      'a bad option',
      'export default () => wt.trackPoses({ setup, lag: -1 });',
      /my\.config\.ts:4: lag must be zero or more/,
    ],
  ])('refuses %s as bad input', async (_, config, message) => {
    const file = join(tempFolder({ 'my.config.ts': IMPORTS + config }), 'my.config.ts');
    const error = await loadConfig(file).then(runPipeline).catch(identity);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('exits with 2 for a mistake in the config', async () => {
    expect(await run('export default () => wt.trackPose();')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/my\.config\.ts:4: .*trackPose is not a function/),
    });
  });

  it('names a config file that is not there', async () => {
    expect(await runCli(['run', 'nowhere.ts'])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/nowhere\.ts: There is no such file.*init/),
    });
  });

  it('exits with 1 when the stream fails, and keeps the earlier output', async () => {
    const cwd = tempFolder({
      'poses.csv': 'earlier',
      'my.config.ts': `${IMPORTS}
        const source = concat(samples, throwError(() => new Error('The cable \\x1b[31mbroke'))).pipe(wt.trackPoses({ setup, lag: 0 }));
        export default () => ({ source, sinks: [wt.csvSink({ path: 'poses.csv' })] });`,
    });
    expect(await runCli(['run', 'my.config.ts'], { cwd })).toMatchObject({
      code: 1,
      stderr: 'error: The cable \\u001b[31mbroke\n',
    });
    expect(readdirSync(cwd)).toEqual(['my.config.ts', 'poses.csv']);
    expect(readFileSync(join(cwd, 'poses.csv'), 'utf8')).toBe('earlier');
  });

  it("flushes the smoother on Ctrl-C, even when the source is the user's own and knows nothing of stops", async () => {
    const cwd = tempFolder({
      'my.config.ts': `${IMPORTS}
        import { interval, tap, ignoreElements } from 'rxjs';
        const own = concat(samples.pipe(tap({ complete: () => console.error('all sent') })), interval(1000).pipe(ignoreElements()));
        export default () => ({ source: own.pipe(wt.trackPoses({ setup, lag: 60 })), sinks: [wt.csvSink({ path: 'poses.csv' })] });`,
    });
    const cli = startCli(['run', 'my.config.ts'], { cwd });
    await cli.printed(/all sent/);
    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
    expect(readFileSync(join(cwd, 'poses.csv'), 'utf8')).toMatch(/\n2\.95,4,/);
  });
});
