import type { ComponentChildren, VNode } from 'preact';
import {
  DEVICE_NAMES,
  DEVICES,
  EYE_FIELD_NAMES,
  EYE_LABELS,
  EYES,
  GENDERS,
  LENS_STATUSES,
  MANUFACTURERS,
  PK_DEVICE_NAMES,
  POST_REFRACTIVE,
  POSTERIOR_FIELD_NAMES,
  type DeviceName,
  type EyeSide,
  type FieldPath,
  type Measurements,
  type NumberField,
  type Verification,
} from '#biometry';
import { EYE_NAMES, EYE_STATES } from '../result/result-table.js';
import { measurementsOf, type Draft, type DraftKey } from './draft.js';
import { ChoiceField, NumberInput, TextField, type Bound } from './fields.js';
import './form.css';

interface BiometryFormProps {
  draft: Draft;
  /** The doubts to show beside the numbers. */
  checks?: Verification['fields'];
  /** Told of each number that gets the focus. */
  onPoint?: (path: FieldPath) => void;
  startAt?: FieldPath;
  onChange: (update: (draft: Draft) => Draft) => void;
  onSubmit: (values: Measurements) => void;
  /** The buttons. */
  children: ComponentChildren;
}

/** Enter goes on to the next field, as on a keypad, so that half a form is never sent by habit. */
function handleEnter(event: KeyboardEvent, form: HTMLFormElement): void {
  if (event.key !== 'Enter' || event.isComposing) return;
  const sends = event.ctrlKey || event.metaKey;
  if (!sends && !(event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement)) return;
  event.preventDefault();
  if (sends) return form.requestSubmit();
  const controls = [...form.querySelectorAll<HTMLElement>('input, select, textarea, [type=submit]')];
  controls[controls.indexOf(event.target as HTMLElement) + 1]?.focus();
}

export function BiometryForm({
  draft,
  checks,
  onPoint,
  startAt,
  onChange,
  onSubmit,
  children,
}: BiometryFormProps): VNode {
  const bind = (key: DraftKey): Bound => ({
    value: draft[key],
    onChange: (value) => onChange((current) => ({ ...current, [key]: value })),
  });
  const chooseDevice = (name: string): void =>
    onChange((current) => ({ ...current, device_name: name, manufacturer: DEVICES[name as DeviceName].manufacturer }));
  const numbers = (eye: EyeSide, fields: NumberField[]): VNode[] =>
    fields.map((field) => {
      const path = `${eye}.${field}` as const;
      return (
        <NumberInput
          key={path}
          path={path}
          onFocus={() => onPoint?.(path)}
          check={checks?.[path]}
          autofocus={path === startAt}
          {...bind(path)}
        />
      );
    });
  const eyeState = (eye: EyeSide, field: keyof typeof EYE_STATES, options: readonly string[]): VNode => (
    <ChoiceField
      label={EYE_STATES[field]}
      context={EYE_LABELS[eye]}
      options={options}
      blank="Not stated"
      {...bind(`${eye}.${field}`)}
    />
  );

  return (
    <div class="form-frame">
      <form
        class="biometry-form"
        autocomplete="off"
        onKeyDown={(event) => handleEnter(event, event.currentTarget)}
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit(measurementsOf(draft));
        }}
      >
        <fieldset class="details">
          <legend>Patient and device</legend>
          <TextField label="Initials" {...bind('name')} />
          <TextField label="Patient ID" {...bind('id')} />
          <TextField label="Date of birth" date {...bind('date_of_birth')} />
          <ChoiceField label="Gender" options={GENDERS} blank="Not stated" {...bind('gender')} />
          <TextField label="Exam date" date {...bind('exam_date')} />
          <ChoiceField label="Device" options={DEVICE_NAMES} value={draft.device_name} onChange={chooseDevice} />
          <ChoiceField label="Manufacturer" options={MANUFACTURERS} {...bind('manufacturer')} />
          <ChoiceField
            label="Posterior K by"
            options={PK_DEVICE_NAMES}
            blank="Same device"
            {...bind('pk_device_name')}
          />
        </fieldset>
        {EYES.map((eye) => (
          <fieldset class="eye">
            <legend>
              <b>{EYE_LABELS[eye]}</b> {EYE_NAMES[eye]}
            </legend>
            {numbers(eye, EYE_FIELD_NAMES)}
            {eyeState(eye, 'lens_status', LENS_STATUSES)}
            {eyeState(eye, 'post_refractive', POST_REFRACTIVE)}
            <p class="subhead">Posterior keratometry, without its sign</p>
            {numbers(eye, POSTERIOR_FIELD_NAMES)}
          </fieldset>
        ))}
        <label class="field notes">
          Notes
          <textarea
            rows={2}
            value={draft.notes}
            onInput={(event) => bind('notes').onChange(event.currentTarget.value)}
          />
        </label>
        <div class="form-end">{children}</div>
      </form>
    </div>
  );
}
