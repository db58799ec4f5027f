import { Command, Option } from 'commander';
import { SIMULATION_LIMITS, simulateRecording, type SimulateOptions } from '../commands/simulate.js';
import { progressBar, say, untilInterrupted } from '../runtime/terminal.js';
import { examples, integerFrom, numberFrom } from './flags.js';

type Flags = Pick<SimulateOptions, 'athletes' | 'seconds' | 'seed' | 'court' | 'noise' | 'imus'>;

const { athletes, seconds, courts, sensors } = SIMULATION_LIMITS;

export const command = new Command('simulate')
  .description('write a simulated match as a recording, with its truth')
  .argument('<folder>', 'where to write it; an earlier recording is never replaced')
  .option('--athletes <n>', 'how many play, in two teams', integerFrom(1, athletes), athletes)
  .option('--seconds <s>', 'how long they play', numberFrom(0.1, seconds), 120)
  .option('--seed <n>', 'the same seed gives the same match', integerFrom(0, 2 ** 32 - 1), 1)
  .addOption(new Option('--court <name>', 'where they play').choices(courts).default('basketball'))
  .option('--noise <factor>', "multiplies the sensors' errors; 0 makes them perfect", numberFrom(0, 10), 1)
  .addOption(new Option('--imus <sensors...>', 'six-axis IMUs in place of the three gyros').choices(sensors))
  .addHelpText(
    'after',
    examples(
      'wheeltrack simulate match',
      'wheeltrack simulate doubles --court tennis --athletes 4 --seed 7',
      'wheeltrack simulate small-kit --imus frame right',
    ),
  )
  .action(async (folder: string, flags: Flags) => {
    const onProgress = progressBar('Simulating');
    await untilInterrupted((signal) => simulateRecording({ ...flags, folder, signal, onProgress }));
    say(`Wrote ${flags.seconds} s of simulated play, with its truth, to ${folder}.`);
  });
