import { Command } from 'commander';
import { syncRecording, type SyncOptions } from '../commands/sync/index.js';
import { untilInterrupted } from '../runtime/terminal.js';
import { examples } from './flags.js';

export const command = new Command('sync')
  .description("find each stream's clock offset and drift, and save them in recording.json")
  .argument('<recording>', 'a recording folder; its tables are left as they are')
  .option('--dry-run', 'show what is found, and save nothing')
  .option('--json', 'print JSON in place of the table')
  .addHelpText('after', examples('wheeltrack sync tuesday', 'wheeltrack track tuesday --out poses.csv'))
  .action((folder: string, flags: Pick<SyncOptions, 'json' | 'dryRun'>) =>
    untilInterrupted((signal) => syncRecording({ ...flags, folder, signal })),
  );
