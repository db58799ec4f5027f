import { NEVER, Subject, lastValueFrom, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { failIfInterrupted } from '../../src/operators/fail-if-interrupted.js';
import { itBehavesLikeAnOperator } from '../support/operator-basics.js';

const MESSAGE = 'Interrupted: nothing was written.';
const guarded = (source, signal) =>
  lastValueFrom(source.pipe(failIfInterrupted(signal, 'nothing was written')));

describe('failIfInterrupted', () => {
  itBehavesLikeAnOperator(failIfInterrupted(new AbortController().signal, 'nothing was written'));

  it('lets a run without a signal finish', async () => {
    expect(await guarded(of(1), undefined)).toBe(1);
  });

  it('fails a run that was interrupted before it began', async () => {
    await expect(guarded(of(1), AbortSignal.abort())).rejects.toThrow(MESSAGE);
  });

  it('fails without waiting for the source', async () => {
    const controller = new AbortController();
    const run = guarded(NEVER, controller.signal);
    controller.abort();
    await expect(run).rejects.toThrow(MESSAGE);
  });

  it('fails when the source hears the signal first and completes', async () => {
    const controller = new AbortController();
    const stopped = new Subject();
    controller.signal.addEventListener('abort', () => stopped.complete());
    const run = guarded(stopped, controller.signal);
    controller.abort();
    await expect(run).rejects.toThrow(MESSAGE);
  });
});
