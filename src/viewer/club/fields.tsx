/** The fields of the forms. */
import type { TargetedEvent, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Parent } from './controls.js';

interface Labelled {
  readonly label: string;
  /** In a table, only a screen reader needs the label. */
  readonly bare?: boolean;
}

interface TextProps extends Labelled {
  readonly value: string | undefined;
  /** Called when the field is left. It may return what is wrong with the text, which then stays. */
  readonly onSave: (text: string | undefined) => unknown;
  readonly placeholder?: string | undefined;
  readonly secret?: boolean;
}

export function TextField({ label, bare, value = '', onSave, placeholder, secret }: TextProps): VNode {
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  const id = useId();
  function save(text: string): void {
    const problem = text === value ? undefined : onSave(text.trim() || undefined);
    setDraft(typeof problem === 'string' ? { text, problem } : undefined);
  }
  return (
    <div class="field">
      <label for={id} class={bare ? 'unseen' : undefined}>
        {label}
      </label>
      <input
        id={id}
        {...(secret ? { type: 'password' as const } : { type: 'text' as const })}
        autocomplete="off"
        value={draft?.text ?? value}
        placeholder={placeholder}
        aria-invalid={draft?.problem !== undefined}
        onInput={({ currentTarget }) => setDraft({ text: currentTarget.value })}
        onChange={({ currentTarget }) => save(currentTarget.value)}
      />
      {draft?.problem && <small role="alert">{draft.problem}</small>}
    </div>
  );
}

interface NumberProps extends Labelled {
  readonly value: number | undefined;
  readonly range: readonly [min: number, max: number];
  readonly onSave: (value: number) => void;
  /** Without it, the field cannot be left empty. */
  readonly onClear?: () => void;
  readonly placeholder?: string;
}

/** Takes a decimal comma too. */
export function NumberField({ value, range: [min, max], onSave, onClear, ...rest }: NumberProps): VNode {
  function save(text: string | undefined): string | undefined {
    const number = Number(text?.replace(',', '.').replace('−', '-'));
    if (text === undefined && onClear) onClear();
    else if (number >= min && number <= max) onSave(number);
    else return `Not saved. Give a number from ${min} to ${max}.`;
    return undefined;
  }
  return <TextField {...rest} value={value?.toString()} onSave={save} />;
}

interface SelectProps<T extends string> extends Labelled {
  readonly value: T | undefined;
  readonly options: readonly (readonly [value: T, label: string])[];
  /** The words for no choice. Without them, there must be one. */
  readonly none?: string;
  readonly onSave: (value: T | undefined) => void;
}

export function SelectField<T extends string>({
  label,
  bare,
  value,
  options,
  none,
  onSave,
}: SelectProps<T>): VNode {
  const id = useId();
  const all: readonly (readonly [T | undefined, string])[] =
    none === undefined ? options : [[undefined, none], ...options];
  return (
    <div class="field">
      <label for={id} class={bare ? 'unseen' : undefined}>
        {label}
      </label>
      <select id={id} onChange={({ currentTarget }) => onSave(all[currentTarget.selectedIndex]?.[0])}>
        {all.map(([option, words]) => (
          <option key={option} value={option ?? ''} selected={option === value}>
            {words}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Tick({
  checked,
  onSave,
  children,
}: Parent & { readonly checked: boolean; readonly onSave: (checked: boolean) => void }): VNode {
  return (
    <label class="tick">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ currentTarget }) => onSave(currentTarget.checked)}
      />
      {children}
    </label>
  );
}

/** A form whose texts are handed over by their names. It is emptied unless `onSend` returns what is wrong. */
export function Form({
  onSend,
  look = 'row',
  children,
}: Parent & { readonly look?: string; readonly onSend: (text: (name: string) => string) => unknown }): VNode {
  const [problem, setProblem] = useState<string>();
  function send(event: TargetedEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const data = new FormData(form);
    const answer = onSend((name) => ((data.get(name) as string | null) ?? '').trim());
    setProblem(typeof answer === 'string' ? answer : undefined);
    if (typeof answer === 'string') return;
    form.reset();
    if (look === 'row') form.querySelector('input')?.focus();
  }
  return (
    <form class={look} onSubmit={send}>
      {children}
      {problem && <small role="alert">{problem}</small>}
    </form>
  );
}

/** A field of a `Form`. */
export function Entry({
  label,
  name,
  required,
  placeholder,
}: {
  readonly label: string;
  readonly name: string;
  readonly required?: boolean;
  readonly placeholder?: string;
}): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input name={name} required={required} placeholder={placeholder} maxLength={100} autocomplete="off" />
    </label>
  );
}
