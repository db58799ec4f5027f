import { Command } from 'commander';
import { formatSummary } from './format-summary.js';
import { loadConfig } from '../pipelines/load-config.js';
import { runPipeline } from '../pipelines/run-pipeline.js';
import { printedDiagnostics, say, untilInterrupted } from '../runtime/terminal.js';
import { examples } from './flags.js';

export const command = new Command('run')
  .description('run the pipeline of a config file, until it ends or Ctrl-C')
  .argument('<config.ts>', 'a file whose default export is definePipeline(...)')
  .addHelpText('after', examples('wheeltrack init', 'wheeltrack run wheeltrack.config.ts'))
  .action(async (file: string) => {
    const definition = await loadConfig(file);
    const diagnostics = printedDiagnostics('live');
    const summary = await untilInterrupted((signal) => runPipeline(definition, { diagnostics, signal }));
    const text = formatSummary(summary);
    if (text !== '') say(text);
  });
