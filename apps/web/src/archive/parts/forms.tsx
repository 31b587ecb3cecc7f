import type { ComponentChildren, VNode } from 'preact';
import { MIN_PASSWORD_LENGTH } from '#archive-api';
import { Button } from '../../ui/controls.js';
import { Dialog } from '../../ui/dialog.js';
import { FailureNotice, useTask } from '../../ui/task.js';

/** What stands in a form's named fields. */
export type Entries = Record<string, string>;

interface FormProps {
  /** The button's text. */
  action: string;
  danger?: boolean;
  disabled?: boolean;
  /** The form is cleared when this resolves, and shows the error when it rejects. */
  onSubmit: (entries: Entries) => Promise<unknown>;
  onCancel?: () => void;
  children: ComponentChildren;
}

export function Form({ action, danger, disabled, onSubmit, onCancel, children }: FormProps): VNode {
  const task = useTask();
  const submit = (event: Event, form: HTMLFormElement): void => {
    event.preventDefault();
    if (!disabled) task.run(() => onSubmit(Object.fromEntries(new FormData(form)) as Entries).then(() => form.reset()));
  };
  return (
    <form class="stack" aria-busy={task.busy} onSubmit={(event) => submit(event, event.currentTarget)}>
      {children}
      <FailureNotice failure={task.failure} />
      <div class="row end">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button submit kind={danger ? 'danger' : 'primary'} disabled={disabled}>
          {action}
        </Button>
      </div>
    </form>
  );
}

export function FormDialog({ title, onClose, ...form }: FormProps & { title: string; onClose: () => void }): VNode {
  return (
    <Dialog title={title} onClose={onClose}>
      <div class="dialog-body">
        <Form {...form} onCancel={onClose} onSubmit={(entries) => form.onSubmit(entries).then(onClose)} />
      </div>
    </Dialog>
  );
}

const KINDS = {
  text: { type: 'text', autocomplete: 'off' },
  date: { type: 'date', max: '9999-12-31' },
  username: { type: 'text', autocomplete: 'username', autocapitalize: 'none' },
  password: { type: 'password', autocomplete: 'current-password' },
  newPassword: { type: 'password', autocomplete: 'new-password', minLength: MIN_PASSWORD_LENGTH },
} as const;

interface FieldProps {
  label: string;
  name: string;
  kind?: keyof typeof KINDS;
  initial?: string;
  optional?: boolean;
  /** The id of a `datalist`. */
  list?: string;
}

export function Field({ label, name, kind = 'text', initial, optional, list }: FieldProps): VNode {
  const attributes: object = { ...KINDS[kind], list };
  return (
    <label class="field">
      {label}
      <input {...attributes} name={name} defaultValue={initial} required={!optional} spellcheck={false} />
      {kind === 'newPassword' && <small>At least {MIN_PASSWORD_LENGTH} characters.</small>}
    </label>
  );
}

interface SelectProps {
  label: string;
  value: string;
  options: (readonly [value: string, text: string])[];
  onChange: (value: string) => void;
}

export function Select({ label, value, options, onChange }: SelectProps): VNode {
  return (
    <label class="field">
      {label}
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </label>
  );
}

interface TickProps {
  /** Makes it one of a group of radio buttons. */
  group?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ComponentChildren;
}

export function Tick({ group, checked, onChange, children }: TickProps): VNode {
  const kind: object = { type: group ? 'radio' : 'checkbox', name: group };
  return (
    <label class="tick">
      <input {...kind} checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

export function toggled(ids: number[], id: number, isOn: boolean): number[] {
  return isOn ? [...ids, id] : ids.filter((other) => other !== id);
}
