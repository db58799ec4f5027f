/** The process that does one task for the club's server. Its first message is the task. */
import { sep } from 'node:path';
import { messageOf } from '../../model/errors.js';
import { perform, type Task, type WorkerMessage } from './tasks.js';

const quit = (): never => process.exit();
const send = (message: WorkerMessage, then: () => void = () => undefined): void =>
  void process.send?.(message, then);

// Leaving by `exit` removes unfinished files.
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, quit);

process.once('message', (task: Task) => {
  let percent = -1;
  function onProgress(progress: number): void {
    if (percent !== (percent = Math.floor(progress * 100))) send({ stage: 'running', progress });
  }
  // The page knows which recording it asked about.
  const folder = 'folder' in task ? task.folder : task.logs;
  const plain = (message: string): string =>
    message.replaceAll(`${folder}: `, '').replaceAll(folder + sep, '');
  perform(task, { onProgress, send }).then(
    (result) => send({ stage: 'done', result }, quit),
    (error: unknown) => send({ stage: 'failed', message: plain(messageOf(error)) }, quit),
  );
});
