import {
  acceptedRange,
  emptyMeasurements,
  EYES,
  FIELDS,
  getNumber,
  initialsOfTypedName,
  isAccepted,
  NUMBER_SLOTS,
  setNumber,
  type DeviceName,
  type EyeSide,
  type FieldPath,
  type Gender,
  type LensStatus,
  type Manufacturer,
  type Measurements,
  type NumberField,
  type PkDeviceName,
  type PostRefractive,
} from '#biometry';
import { parseDecimal } from '#biomjson';
import { formatNumber } from '../result/labels.js';

type Detail = 'name' | 'id' | 'date_of_birth' | 'gender' | 'exam_date' | 'notes';
type Device = 'device_name' | 'manufacturer' | 'pk_device_name';
export type DraftKey = FieldPath | `${EyeSide}.${'lens_status' | 'post_refractive'}` | Detail | Device;

/** What stands in each control of the form. */
export type Draft = Record<DraftKey, string>;

export function draftOf(values: Measurements = emptyMeasurements()): Draft {
  const { data, extra_data } = values;
  const entries = [
    ...Object.entries({
      ...data.patient,
      ...data.biometer,
      exam_date: data.exam_date,
      notes: extra_data?.notes,
      pk_device_name: extra_data?.posterior_keratometry?.pk_device_name,
    }),
    ...EYES.flatMap((eye) => [
      [`${eye}.lens_status`, data[eye].lens_status],
      [`${eye}.post_refractive`, data[eye].post_refractive],
    ]),
    ...NUMBER_SLOTS.map(({ eye, field, path }) => {
      const value = getNumber(values, eye, field);
      return [path, value === null ? null : formatNumber(field, value)];
    }),
  ];
  return Object.fromEntries(entries.map(([key, value]) => [key, value ?? ''])) as Draft;
}

export function differs(a: Draft, b: Draft): boolean {
  return (Object.keys(a) as DraftKey[]).some((key) => a[key] !== b[key]);
}

export function numberProblem(field: NumberField, text: string): string | null {
  if (text.trim() === '') return null;
  const value = parseDecimal(text);
  if (value === null) return 'Enter a number alone';
  if (FIELDS[field].decimals === 0 && !Number.isInteger(value)) return 'Enter a whole number';
  return isAccepted(field, value) ? null : `Must be ${acceptedRange(field)}`;
}

/** For a draft with no `numberProblem`. The name is cut to initials before it leaves the browser. */
export function measurementsOf(draft: Draft): Measurements {
  const text = (key: DraftKey): string | null => draft[key].trim() || null;
  const values = emptyMeasurements();
  const { data } = values;
  data.biometer = { device_name: draft.device_name as DeviceName, manufacturer: draft.manufacturer as Manufacturer };
  data.patient = {
    name: initialsOfTypedName(draft.name),
    id: text('id'),
    date_of_birth: text('date_of_birth'),
    gender: text('gender') as Gender | null,
  };
  data.exam_date = text('exam_date');
  for (const eye of EYES) {
    data[eye].lens_status = text(`${eye}.lens_status`) as LensStatus | null;
    data[eye].post_refractive = text(`${eye}.post_refractive`) as PostRefractive | null;
  }
  if (text('notes')) values.extra_data = { notes: text('notes'), posterior_keratometry: null };
  for (const { eye, field, path } of NUMBER_SLOTS) setNumber(values, eye, field, parseDecimal(draft[path]));
  const posterior = values.extra_data?.posterior_keratometry;
  if (posterior && draft.pk_device_name) posterior.pk_device_name = draft.pk_device_name as PkDeviceName;
  return values;
}
