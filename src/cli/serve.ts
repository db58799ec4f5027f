import { serveClub, type ServeOptions } from '../commands/serve/index.js';
import { printedDiagnostics, say, untilInterrupted } from '../runtime/terminal.js';
import { examples } from './flags.js';
import { serverCommand } from './server-command.js';

function announce(text: string): void {
  process.stdout.write(`${text}\n`);
  say('Open it in a browser. Ctrl-C stops.');
}

export const command = serverCommand('serve')
  .description('set up, record and review in the browser, for a club')
  .argument('<folder>', "the club's folder, which is made if it is missing")
  .option('--watch-token <SECRET>', 'the same for the link that can only watch')
  .option('--demo', 'start a new club with a simulated squad')
  .addHelpText('after', examples('wheeltrack serve club', 'wheeltrack serve club --host 0.0.0.0'))
  .action((folder: string, flags: Pick<ServeOptions, 'port' | 'host' | 'token' | 'watchToken' | 'demo'>) =>
    untilInterrupted((signal) =>
      serveClub({ ...flags, folder, announce, diagnostics: printedDiagnostics('batch'), signal }),
    ),
  );
