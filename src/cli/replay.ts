import { REPLAY_SPEEDS, replay } from '../pipelines/replay.js';
import { examples, numberFrom } from './flags.js';
import { serverCommand } from './server-command.js';

export const command = serverCommand('replay')
  .description('watch a recording in the viewer, with pause and seek')
  .argument('<recording>', 'the recording folder')
  .option('--speed <X>', 'times the speed of life', numberFrom(REPLAY_SPEEDS.min, REPLAY_SPEEDS.max), 1)
  .addHelpText('after', examples('wheeltrack replay tuesday', 'wheeltrack replay tuesday --speed 4'))
  .action(replay);
