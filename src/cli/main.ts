#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { isHangUp, say } from '../runtime/terminal.js';
import { escapeTerminal } from '../format/text.js';
import { InputError, codeOf, messageOf } from '../model/errors.js';

// Each thread compiles the tracker anew. With less inlining that takes a third less time, and the code is as fast.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=250');

/** Only the command that is asked for is loaded: some of their dependencies take 100 ms to import. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ['demo', () => import('./demo.js')],
  ['serve', () => import('./serve.js')],
  ['import', () => import('./import.js')],
  ['sync', () => import('./sync.js')],
  ['check', () => import('./check.js')],
  ['track', () => import('./track.js')],
  ['report', () => import('./report.js')],
  ['replay', () => import('./replay.js')],
  ['evaluate', () => import('./evaluate.js')],
  ['compare', () => import('./compare.js')],
  ['simulate', () => import('./simulate.js')],
  ['survey', () => import('./survey.js')],
  ['init', () => import('./init.js')],
  ['ports', () => import('./ports.js')],
  ['run', () => import('./run.js')],
]);

async function createProgram(name: string | undefined): Promise<Command> {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('wheeltrack')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(escapeTerminal(text)) })
    .showHelpAfterError('Add --help for the options and an example.')
    .addHelpText(
      'after',
      '\nExample:\n  wheeltrack simulate match\n  wheeltrack track match --out poses.csv',
    );
  const wanted = COMMANDS.get(name ?? '');
  for (const load of wanted ? [wanted] : COMMANDS.values()) {
    const { command } = await load();
    program.addCommand(command.copyInheritedSettings(program));
  }
  return program;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // The reader has seen enough, as with `| head`.
  if (codeOf(error) === 'EPIPE') return 0;
  say(`error: ${messageOf(error)}`);
  if (error instanceof InputError) return 2;
  if (process.env.WHEELTRACK_DEBUG) console.error(error);
  return 1;
}

process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE' && !isHangUp(process.stdout, error)) process.exitCode = 1;
});

try {
  await (await createProgram(process.argv[2])).parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
