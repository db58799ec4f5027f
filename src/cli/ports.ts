import { Command } from 'commander';
import { describePorts } from '../commands/ports.js';
import { examples } from './flags.js';

export const command = new Command('ports')
  .description('list the serial ports and what is probably on them, without opening any')
  .option('--json', 'print JSON instead of a table')
  .addHelpText('after', examples('wheeltrack ports', 'wheeltrack ports --json'))
  .action(async ({ json }: { json?: true }) => {
    process.stdout.write(await describePorts({ format: json ? 'json' : 'table' }));
  });
