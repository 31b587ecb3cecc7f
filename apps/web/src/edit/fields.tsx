import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { FIELDS, LIMITS, markOf, type FieldCheck, type FieldPath } from '#biometry';
import { MarkIcon } from '../result/doubt-marks.js';
import { pathLabel, shortLabel, slotOf, spelt } from '../result/labels.js';
import { numberProblem } from './draft.js';

export interface Bound {
  value: string;
  onChange: (value: string) => void;
}

export function TextField({ label, date, value, onChange }: Bound & { label: string; date?: boolean }): VNode {
  return (
    <label class="field">
      {label}
      <input
        {...(date ? { type: 'date', max: '9999-12-31' } : { type: 'text', maxLength: LIMITS.textCharacters })}
        spellcheck={false}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

interface ChoiceFieldProps extends Bound {
  label: string;
  /** Said before the label by a screen reader. */
  context?: string;
  options: readonly string[];
  /** What the empty choice is called, where there is one. */
  blank?: string;
}

export function ChoiceField({ label, context, options, blank, value, onChange }: ChoiceFieldProps): VNode {
  return (
    <label class="field">
      {label}
      <select
        aria-label={context ? `${context} ${label}` : label}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {blank && <option value="">{blank}</option>}
        {options.map((option) => (
          <option value={option}>{spelt(option)}</option>
        ))}
      </select>
    </label>
  );
}

interface NumberInputProps extends Bound {
  path: FieldPath;
  check?: FieldCheck;
  autofocus: boolean;
  onFocus: () => void;
}

export function NumberInput({ path, check, autofocus, value, onChange, onFocus }: NumberInputProps): VNode {
  const { field } = slotOf(path);
  const { label, unit, min, max, decimals } = FIELDS[field];
  const hintId = useId();
  // "2" is no mistake on the way to "23.45", so a problem waits until the field is left or the form is sent.
  const [typing, setTyping] = useState(false);
  const problem = numberProblem(field, value);
  const shown = typing ? null : problem;
  const doubt = markOf(check, value || null);
  return (
    <label class={`field number-field ${doubt ? check?.state : ''}`} title={label} onFocusIn={onFocus}>
      {shortLabel(field)}
      <span class="with-unit">
        <input
          ref={(input) => input?.setCustomValidity(problem ?? '')}
          type="text"
          inputMode={decimals > 0 ? 'decimal' : 'numeric'}
          autofocus={autofocus}
          enterkeyhint="next"
          aria-label={pathLabel(path)}
          aria-describedby={hintId}
          aria-invalid={shown !== null}
          value={value}
          onInput={(event) => {
            setTyping(true);
            onChange(event.currentTarget.value);
          }}
          onFocus={(event) => event.currentTarget.select()}
          onBlur={() => setTyping(false)}
          onInvalid={() => setTyping(false)}
        />
        <span aria-hidden="true">{unit}</span>
      </span>
      <small id={hintId} class={shown ? 'problem' : undefined}>
        {doubt && !shown && <MarkIcon mark={doubt} />}
        {shown ?? doubt ?? `${min}–${max}`}
        <span class="unseen"> {unit}</span>
      </small>
    </label>
  );
}
