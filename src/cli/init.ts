import { Command } from 'commander';
import { STARTER_NAME, writeStarterConfig } from '../commands/init.js';
import { say } from '../runtime/terminal.js';
import { examples } from './flags.js';

export const command = new Command('init')
  .description('write an annotated config for live tracking with your own hardware')
  .argument('[path]', 'a new .ts file, or a folder to put it in; nothing is ever replaced', STARTER_NAME)
  .addHelpText('after', examples('wheeltrack init', 'wheeltrack init sports-hall.ts'))
  .action((wanted: string) => {
    const path = writeStarterConfig({ path: wanted });
    say(`Wrote ${path}. Next:`);
    say('  1. Plug in the devices and find their paths: wheeltrack ports');
    say('  2. Edit the venue, the athletes and the devices in the file.');
    say(`  3. Start tracking: wheeltrack run ${/\s/.test(path) ? `"${path}"` : path}`);
  });
