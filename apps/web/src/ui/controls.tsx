import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { copyText } from './browser.js';
import { Icon, type IconName } from './icon.js';

const COPIED_SHOWN_MS = 2000;

interface ButtonProps {
  icon?: IconName;
  kind?: 'primary' | 'quiet' | 'danger';
  /** For a button with an icon alone, or whose text needs its context. */
  label?: string;
  submit?: boolean;
  disabled?: boolean;
  onClick?: () => void;
  children?: ComponentChildren;
}

export function Button({ icon, kind, label, submit, disabled, onClick, children }: ButtonProps): VNode {
  return (
    <button
      type={submit ? 'submit' : 'button'}
      class={`button ${kind ?? ''} ${children ? '' : 'icon-only'}`}
      aria-label={label}
      title={children ? undefined : label}
      disabled={disabled}
      onClick={() => onClick?.()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function CopyButton({ text, children }: { text: string; children: string }): VNode {
  const [copied, setCopied] = useState<boolean | null>(null);
  useEffect(() => {
    const timer = setTimeout(() => setCopied(null), COPIED_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [copied]);
  return (
    <Button icon={copied ? 'check' : 'copy'} onClick={() => void copyText(text).then(setCopied)}>
      <span aria-live="polite">{copied === null ? children : copied ? 'Copied' : 'Not copied'}</span>
    </Button>
  );
}

interface SwitchProps {
  label: string;
  hint?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Switch({ label, hint, checked, onChange }: SwitchProps): VNode {
  return (
    <label class="switch">
      <input type="checkbox" role="switch" checked={checked} onChange={(e) => onChange(e.currentTarget.checked)} />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export type Tone = 'good' | 'info' | 'doubt' | 'bad';
const TONE_ICONS: Record<Tone, IconName> = { good: 'verified', info: 'info', doubt: 'warning', bad: 'conflict' };

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon name={TONE_ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return (
    <span class={`badge ${tone}`}>
      <Icon name={TONE_ICONS[tone]} />
      {children}
    </span>
  );
}

export function Spinner(): VNode {
  return <span class="spinner" aria-hidden="true" />;
}
