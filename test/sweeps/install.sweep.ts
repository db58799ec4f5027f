import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openRecording } from 'wheeltrack';
import { threadsFor } from '../../src/pipelines/track-on-threads.js';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { describeWith } from '../support/needs.js';

const MINUTES_TO_INSTALL = 10;

// What `npm test` tells its children about this package would mislead an npm that works on another.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

describeWith(['git', 'npm'], 'the package, installed outside the checkout', () => {
  let scratch;
  let checkout;

  // Packing builds anew, so it works on a copy: other tests are running the build in this folder.
  beforeAll(() => {
    scratch = mkdtempSync(join(tmpdir(), 'wheeltrack-'));
    checkout = join(scratch, 'checkout');
    const left = ['node_modules', 'dist', '.git', 'test'].map((name) => join(ROOT, name));
    cpSync(ROOT, checkout, { recursive: true, filter: (path) => !left.includes(path) });
    run(checkout, 'git', 'init', '-q');
    run(checkout, 'git', 'add', '-A');
    run(
      checkout,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '-qm',
      'Copy',
    );
  });
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  let packed;
  function tarball() {
    if (packed) return packed;
    symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'));
    const name = run(checkout, 'npm', 'pack', '--silent', '--pack-destination', scratch)
      .trim()
      .split('\n')
      .at(-1);
    return (packed = join(scratch, name));
  }
  const gitUrl = () => `git+${pathToFileURL(checkout).href}`;

  describe.each([
    ['a tarball', tarball, 'include'],
    ['a tarball, without optional dependencies', tarball, 'omit'],
    ['a git URL', gitUrl, 'include'],
    ['a git URL, without optional dependencies', gitUrl, 'omit'],
  ])('from %s', (name, locate, optional) => {
    let cwd;
    let bin;

    beforeAll(() => {
      cwd = join(scratch, name);
      mkdirSync(cwd);
      writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
      run(
        cwd,
        'npm',
        'install',
        '--prefer-offline',
        '--no-audit',
        '--no-fund',
        `--${optional}=optional`,
        locate(),
      );
      bin = join(cwd, 'node_modules/wheeltrack/dist/cli/main.js');
      run(
        cwd,
        join(cwd, 'node_modules/.bin/wheeltrack'),
        'simulate',
        'match',
        '--athletes',
        '2',
        '--seconds',
        '30',
      );
    }, MINUTES_TO_INSTALL * 60_000);

    it('has the Bluetooth library only if it was wanted, and lists the ports either way', async () => {
      expect(existsSync(join(cwd, 'node_modules/@stoprocent/noble'))).toBe(optional === 'include');
      const { code, stdout } = await runCli(['ports', '--json'], { cwd, bin });
      expect(code).toBe(0);
      expect(JSON.parse(stdout).bluetooth_problem.includes('npm install')).toBe(optional === 'omit');
    });

    it('tracks on worker threads as on one', async () => {
      await runCli(['simulate', 'long', '--athletes', '4', '--seconds', '90'], { cwd, bin });
      expect(threadsFor(await openRecording({ folder: join(cwd, 'long') }), 2)).toBe(2);
      const track = (jobs) => runCli(['track', 'long', '--lag', '0', '--jobs', jobs], { cwd, bin });
      const { stdout } = await track('1');
      expect(stdout.split('\n').length).toBeGreaterThan(7000);
      expect(await track('2')).toMatchObject({ code: 0, stdout });
    });

    it('tracks, and runs a TypeScript config', async () => {
      const { stdout } = await runCli(['track', 'match'], { cwd, bin });
      expect(stdout.split('\n').length).toBeGreaterThan(1150);
      for (const file of ['recording.config.ts', 'while-faster-than.ts'])
        cpSync(join(ROOT, 'examples', file), join(cwd, file));
      expect(await runCli(['run', 'recording.config.ts'], { cwd, bin })).toMatchObject({ code: 0 });
      expect(readFileSync(join(cwd, 'sprints.csv'), 'utf8')).toContain('ranges+wheels');
    });

    it('writes a starter config', async () => {
      expect(await runCli(['init'], { cwd, bin })).toMatchObject({ code: 0 });
      expect(existsSync(join(cwd, 'wheeltrack.config.ts'))).toBe(true);
    });

    it.each(['demo', 'serve club'])('shows the page of %s', async (command) => {
      const server = startCli([...command.split(' '), '--port', '0'], { cwd, bin });
      const [url] = await server.printed(/http:\/\/127\.0\.0\.1:\d+\//);
      const page = await (await fetch(url)).text();
      const files = [...page.matchAll(/(?:src|href)="([^"#]+)"/g)].map(([, path]) => new URL(path, url));
      expect(files.length).toBeGreaterThan(1);
      for (const file of files) expect((await fetch(file)).status, file.href).toBe(200);
    });

    it('has types that catch a mistake, and runs under plain Node', () => {
      cpSync(join(ROOT, 'examples/library.ts'), join(cwd, 'library.ts'));
      const typed = `import { trackPoses } from 'wheeltrack';
        import { marbles } from 'wheeltrack/testing';
        marbles(({ cold, expectObservable }) => expectObservable(cold('-|')).toBe('-|'));
        // @ts-expect-error The lag is a number.
        export const wrong = () => trackPoses({ setup: { anchors: [], athletes: [] }, lag: 'full' });`;
      writeFileSync(join(cwd, 'typed.ts'), typed);
      const tsc = [
        join(ROOT, 'node_modules/typescript/bin/tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2023',
      ];
      expect(
        spawnSync(process.execPath, [...tsc, 'library.ts', 'typed.ts'], { cwd, encoding: 'utf8' }),
      ).toMatchObject({ stdout: '', status: 0 });
      expect(run(cwd, process.execPath, 'typed.js')).toBe('');
      expect(Number(/^RMSE (\d+) mm/.exec(run(cwd, process.execPath, 'library.js'))[1])).toBeLessThan(120);
    });
  });
});
