/** The buttons, dialogs and notes that all screens are made of. */
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { JobState } from '../../format/club-messages.js';

export interface Parent {
  readonly children?: ComponentChildren;
}

interface ButtonProps extends Parent {
  readonly onPress: () => unknown;
  readonly look?: 'main' | 'danger' | 'quiet' | undefined;
  readonly label?: string;
  readonly disabled?: boolean;
}

export function Button({ onPress, look, label, disabled, children }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={`button ${look ?? ''}`}
      aria-label={label}
      disabled={disabled}
      onClick={() => void onPress()}
    >
      {children}
    </button>
  );
}

/** Open for as long as it is on the page. Escape closes it. */
export function Dialog({
  title,
  onClose,
  children,
}: Parent & { readonly title: string; readonly onClose: () => void }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [dialog, opener] = [element.current, document.activeElement];
    dialog?.showModal();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={element} aria-label={title} onCancel={onClose}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}

interface AskProps extends ButtonProps {
  readonly question: string;
  readonly detail: string;
}

/** A button that asks before it acts. */
export function AskFirst({ question, detail, onPress, children, ...rest }: AskProps): VNode {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  function confirm(): unknown {
    close();
    return onPress();
  }
  return (
    <>
      <Button look="quiet" {...rest} onPress={() => setAsking(true)}>
        {children}
      </Button>
      {isAsking && (
        <Dialog title={question} onClose={close}>
          <p>{detail}</p>
          <div class="row end">
            <Button onPress={close}>Keep</Button>
            <Button look="danger" onPress={confirm}>
              {children}
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}

export function Note({ tone, children }: Parent & { readonly tone: 'good' | 'bad' | 'info' }): VNode {
  return (
    <div class={`note ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Empty({ title, children }: Parent & { readonly title: string }): VNode {
  return (
    <div class="empty">
      <h3>{title}</h3>
      {children}
    </div>
  );
}

export function Progress({
  label,
  share,
  children,
}: Parent & { readonly label: string; readonly share: number | null }): VNode {
  return (
    <div class="progress" role="status">
      <span>
        {label}
        {share === null ? '…' : ` · ${Math.floor(share * 100)} %`}
      </span>
      {share === null ? <progress aria-label={label} /> : <progress aria-label={label} value={share} />}
      {children}
    </div>
  );
}

interface JobProps<Result> {
  readonly job: JobState<Result> | undefined;
  /** Such as "Making the report". */
  readonly doing: string;
  readonly onCancel?: () => void;
  readonly onRetry?: () => unknown;
  readonly children: (result: Result) => ComponentChildren;
}

/** A job's progress, its failure or its result. */
export function JobView<Result>({ job, doing, onCancel, onRetry, children }: JobProps<Result>): VNode {
  if (job?.stage === 'done') return <>{children(job.result)}</>;
  if (job?.stage !== 'failed') {
    return (
      <Progress
        label={job?.stage === 'waiting' ? 'Waiting for other work' : doing}
        share={job?.progress ?? null}
      >
        {onCancel && (
          <Button look="quiet" onPress={onCancel}>
            Cancel
          </Button>
        )}
      </Progress>
    );
  }
  return (
    <Note tone="bad">
      <b>{doing} did not work.</b>
      <p class="lines">{job.message}</p>
      {onRetry && <Button onPress={onRetry}>Try again</Button>}
    </Note>
  );
}
