import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { escapeCommands } from '../../src/format/text.js';
import { BIN } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { describeWith } from '../support/needs.js';
import { limitFiles, startScript } from './library-script.js';

const WAIT = { timeout: 30_000 };
const RXJS = JSON.stringify(import.meta.resolve('rxjs'));

/** A live run of 400 poses into a sink, beside one that stands for the court and counts them. */
const liveRun = (sink) => `
  const { interval, map, take } = await import(${RXJS});
  let shown = 0;
  const court = { open: () => ({ write: () => shown++, close: () => console.log('shown', shown), abort() {} }) };
  const source = interval(0).pipe(take(400), map(pose));
  await runPipeline(() => ({ source, sinks: [${sink}, court] }), { diagnostics: printedDiagnostics('live') })
    .catch((error) => console.error('failed:', error.message));`;

describeWith(['prlimit'], 'a live run on a full disk', () => {
  it('goes on, says so loudly, keeps whole rows under a stated name, and fails at the end', async () => {
    const cwd = tempFolder({ 'poses.csv': 'earlier', 'poses.incomplete.csv': 'earlier' });
    const body = limitFiles(1000) + liveRun(`csvSink({ path: 'poses.csv' })`);
    const { stdout, stderr } = await startScript(body, { cwd }).exited;
    expect(stdout).toBe('shown 400\n');
    expect(stderr).toMatch(
      /warning: NOT SAVING. Cannot write poses.csv: .* kept in .*poses.incomplete-2.csv/,
    );
    const read = (name) => readFileSync(join(cwd, name), 'utf8');
    expect(read('poses.incomplete-2.csv')).toMatch(/^time_s.*\n(\d+,4,1,2,+ranges\n)+$/);
    const rows = read('poses.incomplete-2.csv').split('\n').length - 2;
    expect(stderr).toMatch(
      new RegExp(`failed: The output lacks ${400 - rows} lines.*poses.incomplete-2.csv`),
    );
    expect(readdirSync(cwd)).toHaveLength(3);
    expect([read('poses.csv'), read('poses.incomplete.csv')]).toEqual(['earlier', 'earlier']);
  });

  it('also outlasts a device that takes nothing', async () => {
    const { stdout, stderr } = await startScript(liveRun(`csvSink({ path: '/dev/full' })`)).exited;
    expect(stdout).toBe('shown 400\n');
    expect(stderr).toMatch(/NOT SAVING.*disk is full[^]*failed: The output/);
  });
});

describeWith(['socat'], 'closing the terminal', () => {
  /** Starts an endless run in a terminal, and closes that. The run prints to both streams, and notes each 20th pose. */
  async function closeTerminal(terminalOptions) {
    const marks = tempFolder();
    const cwd = tempFolder({
      'live.config.mjs': `
        import { writeFileSync } from 'node:fs';
        import { consoleSink, csvSink, fromBatches } from 'wheeltrack';
        const pose = (time) => ({ time, athlete: '4', x: 1, y: 2, stage: 'smoothed', status: 'ranges' });
        const source = fromBatches(async function* () {
          for (let time = 0; ; time++) {
            if (time % 20 === 0) writeFileSync(${JSON.stringify(marks)} + '/' + time, '');
            process.stderr.write(process.pid + ' is running\\n');
            yield await new Promise((done) => setTimeout(done, 5, [pose(time)]));
          }
        });
        export default () => ({ source, sinks: [consoleSink(), csvSink({ path: 'poses.csv' })] });`,
    });
    const command = `EXEC:${process.execPath} ${BIN} run live.config.mjs,pty,stderr,${terminalOptions}`;
    const terminal = spawn('socat', ['-', command], { cwd, stdio: ['pipe', 'pipe', 'ignore'] });
    onTestFinished(() => void terminal.kill('SIGKILL'));
    let screen = '';
    terminal.stdout.on('data', (text) => (screen += text));
    const [, pid] = await vi.waitUntil(() => /(\d+) is running[^]*ranges/.exec(screen), WAIT);
    terminal.kill('SIGKILL');
    await once(terminal, 'exit');
    return { cwd, pid: Number(pid), progress: () => readdirSync(marks).length };
  }

  async function expectWholeFile(cwd) {
    await vi.waitUntil(() => existsSync(join(cwd, 'poses.csv')), WAIT);
    expect(readdirSync(cwd).sort()).toEqual(['live.config.mjs', 'poses.csv']);
    expect(readFileSync(join(cwd, 'poses.csv'), 'utf8')).toMatch(/^time_s.*\n0,4,1,2,[^]*ranges\n$/);
  }

  it('finishes the files, as Ctrl-C does', async () => {
    await expectWholeFile((await closeTerminal('setsid,ctty')).cwd);
  });

  it('does so too when writes fail first, and a shell passes the signal on later', async () => {
    const { cwd, pid, progress } = await closeTerminal('setsid');
    const before = progress();
    try {
      await vi.waitUntil(() => progress() >= before + 2, WAIT);
    } finally {
      process.kill(pid, 'SIGHUP');
    }
    await expectWholeFile(cwd);
  });
});

describe('an id with terminal commands', () => {
  const id = JSON.stringify('\x1b[2J\x9b\u202e4');

  it('is spelled out on standard output, and kept in a file', async () => {
    const cwd = tempFolder();
    const batches = `() => [[{ ...pose(1), athlete: ${id} }]]`;
    const body = `await run(${batches}, csvSink()); await run(${batches}, csvSink({ path: 'poses.csv' }));`;
    const { stdout } = await startScript(body, { cwd }).exited;
    expect(stdout).toContain('\n1,\\u001b[2J\\u009b\\u202e4,1,2');
    expect(readFileSync(join(cwd, 'poses.csv'), 'utf8')).toContain(JSON.parse(id));
  });

  it('means the same in JSON once it is spelled out, and ordinary text is left alone', () => {
    expect(JSON.parse(escapeCommands(id))).toBe(JSON.parse(id));
    expect(escapeCommands('Zoë\t李 😀\r\na\rb')).toBe('Zoë\t李 😀\r\na\\u000db');
  });
});
