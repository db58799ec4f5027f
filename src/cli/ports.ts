import { Command } from 'commander';
import { SCAN_SECONDS, describePorts } from '../commands/ports.js';
import { examples, numberFrom } from './flags.js';

export const command = new Command('ports')
  .description('list the serial ports and Bluetooth sensors, without opening any')
  .option(
    '--scan <seconds>',
    'how long to look for Bluetooth sensors; 0 skips that',
    numberFrom(0, 60),
    SCAN_SECONDS,
  )
  .option('--json', 'print JSON instead of tables')
  .addHelpText('after', examples('wheeltrack ports', 'wheeltrack ports --scan 10 --json'))
  .action(async ({ json, scan }: { json?: true; scan: number }) => {
    process.stdout.write(await describePorts({ format: json ? 'json' : 'table', scanSeconds: scan }));
  });
