import { demo } from '../pipelines/demo.js';
import { examples } from './flags.js';
import { serverCommand } from './server-command.js';

export const command = serverCommand('demo')
  .description('watch ten simulated athletes play, tracked live, in the viewer')
  .addHelpText('after', examples('wheeltrack demo', 'wheeltrack demo --host 0.0.0.0 --port 9000'))
  .action(demo);
