import { Command } from 'commander';
import { integerFrom } from './flags.js';

/** A command that serves the viewer, with the flags that say where and to whom. */
export function serverCommand(name: string): Command {
  return new Command(name)
    .option(
      '--port <N>',
      '0 takes any free port (default: 8080, or a free one if that is busy)',
      integerFrom(0, 65535),
    )
    .option('--host <ADDRESS>', '0.0.0.0 opens the page to the network, with a token (default: 127.0.0.1)')
    .option('--token <SECRET>', 'keeps the link the same after a restart (default: random on the network)');
}
