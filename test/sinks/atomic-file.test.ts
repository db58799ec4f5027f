import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { concat, NEVER, of, throwError } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { InputError } from '../../src/model/errors.js';
import { createContext } from '../../src/runtime/run-context.js';
import { writeTo } from '../../src/operators/write-to.js';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { openOutput, writeOutput } from '../../src/sinks/atomic-file.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';
import { limitFiles, startScript } from './library-script.js';

const textSink = (path) => ({ open: (context) => openOutput(path, context) });
const contents = (folder) =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );
const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

describe('an output file', () => {
  it('replaces an earlier one, with its permissions, and leaves nothing else', async () => {
    const folder = tempFolder({ 'out.csv': 'old' });
    const path = join(folder, 'out.csv');
    fs.chmodSync(path, 0o660);
    await writeOutput({ path, text: 'new' });
    expect(contents(folder)).toEqual({ 'out.csv': 'new' });
    expect(fs.statSync(path).mode & 0o777).toBe(0o660);
  });

  it('leaves an earlier one alone when the run fails', async () => {
    const folder = tempFolder({ 'out.csv': 'old' });
    const source = concat(
      of('x'.repeat(100_000)),
      throwError(() => new Error('broken')),
    );
    const run = runPipeline(() => ({ source, sinks: [textSink(join(folder, 'out.csv'))] }));
    await expect(run).rejects.toThrow('broken');
    expect(contents(folder)).toEqual({ 'out.csv': 'old' });
  });

  it('grows under a .partial name during a slow run, and goes on unsubscription', async () => {
    const folder = tempFolder();
    const subscription = concat(of('first\n'), NEVER)
      .pipe(writeTo([textSink(join(folder, 'out.csv'))]))
      .subscribe();
    await eventually(() => expect(Object.values(contents(folder))).toEqual(['first\n']));
    expect(fs.readdirSync(folder)[0]).toMatch(/^out\.csv\.\w+\.partial$/);
    subscription.unsubscribe();
    await eventually(() => expect(contents(folder)).toEqual({}));
  });

  it('is removed when the process exits in the middle', async () => {
    const cwd = tempFolder({ 'out.csv': 'old' });
    const body = `run(function* () { yield poses(9); process.exit(130); }, csvSink({ path: 'out.csv' }));`;
    expect((await startScript(body, { cwd }).exited).code).toBe(130);
    expect(contents(cwd)).toEqual({ 'out.csv': 'old' });
  });

  it.each([[{ 'real.csv': 'old' }], [{}]])(
    'is written through a link, which stays a link (%o)',
    async (files) => {
      const folder = tempFolder(files);
      const path = join(tempFolder(), 'link.csv');
      fs.symlinkSync(join(folder, 'real.csv'), path);
      await writeOutput({ path, text: 'new' });
      expect(contents(folder)).toEqual({ 'real.csv': 'new' });
      expect(fs.lstatSync(path).isSymbolicLink()).toBe(true);
    },
  );

  it('may have the longest name that the disk allows', async () => {
    const [folder, name] = [tempFolder(), 'é'.repeat(127)];
    await writeOutput({ path: join(folder, name), text: 'new' });
    expect(contents(folder)).toEqual({ [name]: 'new' });
  });

  it.each([
    ['missing/out.csv', 'Its folder does not exist'],
    ['sub/file/out.csv', 'is a file, not a folder'],
    ['sub', 'This names a folder'],
    ['new/', 'This names a folder'],
    ['circle', 'leads in a circle'],
  ])('is refused at %s', async (name, message) => {
    const folder = tempFolder({ 'sub/file': '' });
    fs.symlinkSync('circle', join(folder, 'circle'));
    const error = await writeOutput({ path: join(folder, name), text: '' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(new RegExp(`${name}: .*${message}`));
  });
});

describeWith(['prlimit'], 'a full disk', () => {
  it.each([100, 10_000])('fails a run of %d poses and keeps the earlier file', async (count) => {
    const cwd = tempFolder({ 'out.csv': 'old' });
    const body = `${limitFiles(500)} run(() => [poses(${count})], csvSink({ path: 'out.csv' }));`;
    const { code, stderr } = await startScript(body, { cwd }).exited;
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('Cannot write out.csv') });
    expect(contents(cwd)).toEqual({ 'out.csv': 'old' });
  });

  it('keeps every earlier trajectory when only the last of several cannot be written', async () => {
    const earlier = { 'out-3.tum': 'old', 'out-4.tum': 'old' };
    const cwd = tempFolder(earlier);
    const sink = `tumSink({ path: 'out.tum', setup: { athletes: [{ id: '3' }, { id: '4' }] } })`;
    // The rows come as the run ends, as they do from a smoother.
    const body = `${limitFiles(500)}
      const context = createContext();
      context.valve.obey();
      const writer = await ${sink}.open({ ...context, fail: console.error });
      poses(99).forEach(writer.write);
      await writer.close();`;
    const { stderr } = await startScript(body, { cwd }).exited;
    expect(stderr).toContain('Cannot write out-4.tum');
    expect(contents(cwd)).toEqual(earlier);
  });

  it('fails a run whose standard output is cut short in its last write', async () => {
    const stdio = ['ignore', fs.openSync(join(tempFolder(), 'out'), 'w'), 'pipe'];
    const { stderr } = await startScript(`${limitFiles(500)} run(() => [poses(99)], csvSink());`, { stdio })
      .exited;
    expect(stderr).toContain('Cannot write standard output');
  });

  it('is named as such', async () => {
    await expect(writeOutput({ path: '/dev/full', text: 'x' })).rejects.toThrow('the disk is full');
  });
});

describe('standard output', () => {
  it.each(['undefined', '"-"', '"/dev/stdout"'])('is written for the path %s', async (path) => {
    expect((await startScript(`writeOutput({ path: ${path}, text: 'hello' });`).exited).stdout).toBe('hello');
  });

  it.each([1, 3])('is added to, not replaced, when descriptor %d is a file', async (fd) => {
    const folder = tempFolder({ log: 'old ' });
    const stdio = ['ignore', 'pipe', 'pipe', 'ignore'].with(fd, fs.openSync(join(folder, 'log'), 'a'));
    await startScript(`writeOutput({ path: '/dev/fd/${fd}', text: 'new' });`, { stdio }).exited;
    expect(contents(folder)).toEqual({ log: 'old new' });
  });

  it('shows a row while the run waits for the next', async () => {
    const { printed } = startScript(
      `run(async function* () { yield poses(1); await sleep(1e6); }, csvSink());`,
    );
    expect(await printed(/^0,4,1,2,.*\n/m)).toBeTruthy();
  });

  it('ends an endless run when its reader goes', async () => {
    const { child, printed, exited } = startScript(
      `run(function* () { for (;;) yield poses(99); }, csvSink());`,
    );
    await printed(/time_s/);
    child.stdout.destroy();
    expect((await exited).stderr).toBe('failed: EPIPE\n');
  });
});

describeWith(['mkfifo'], 'a named pipe', () => {
  function namedPipe() {
    const path = join(tempFolder(), 'pipe');
    execFileSync('mkfifo', [path]);
    return path;
  }

  /** An output whose reader reads nothing until `readAll` is called. */
  async function stalled(context) {
    const path = namedPipe();
    const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const output = await openOutput(path, { ...context, fail: vi.fn() });
    async function readAll() {
      const reader = new Socket({ fd, writable: false });
      onTestFinished(() => void reader.destroy());
      return Buffer.concat(await reader.toArray()).length;
    }
    return { output, readAll };
  }

  const MEGABYTE = `${'x'.repeat(999)}\n`.repeat(1000);

  it('waits for its reader, and stays a pipe', async () => {
    const [path, diagnostics] = [namedPipe(), new Diagnostics()];
    const read = new Promise((resolve) => diagnostics.listen(() => resolve(readFile(path, 'utf8'))));
    await runPipeline(() => ({ source: of('a', 'b'), sinks: [textSink(path)] }), { diagnostics });
    expect(await read).toBe('ab');
    expect(fs.statSync(path).isFIFO()).toBe(true);
  });

  it('stops waiting when the run is stopped', async () => {
    const run = runPipeline(() => ({ source: NEVER, sinks: [textSink(namedPipe())] }), {
      signal: AbortSignal.abort(),
    });
    await expect(run).rejects.toThrow('Stopped before any program read');
  });

  it('holds the valve behind a slow reader, and loses nothing of a source that waits', async () => {
    const context = createContext();
    context.valve.obey();
    const { output, readAll } = await stalled(context);
    for (let i = 0; i < 40; i++) output.write(MEGABYTE);
    expect(context.valve.open).toBe(false);
    const bytes = readAll();
    await context.valve.opened();
    await output.close();
    expect(await bytes).toBe(40e6);
  });

  it('drops whole lines of a source that cannot wait, counts them, and fails at the end', async () => {
    const context = createContext();
    const { output, readAll } = await stalled(context);
    for (let i = 0; i < 40; i++) output.write(MEGABYTE);
    const bytes = readAll();
    await expect(output.close()).rejects.toThrow('lacks 6000 lines');
    expect(await bytes).toBe(34e6);
    expect(context.diagnostics.summary().diagnostics).toMatchObject([{ code: 'slow-output', count: 6000 }]);
  });
});
