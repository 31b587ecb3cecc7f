import { DEVICES } from './devices.js';
import {
  EYE_FIELD_NAMES,
  EYES,
  isPosteriorField,
  NUMBER_FIELD_NAMES,
  POSTERIOR_FIELD_NAMES,
  type EyeSide,
  type FieldPath,
  type NumberField,
} from './fields.js';
import type { Eye, Measurements, PosteriorEye } from './result.js';

function nulls<Key extends string>(keys: Key[]): Record<Key, null> {
  return Object.fromEntries(keys.map((key) => [key, null])) as Record<Key, null>;
}

export function emptyEye(): Eye {
  return { ...nulls(EYE_FIELD_NAMES), lens_status: null, post_refractive: null };
}

export function emptyPosteriorEye(): PosteriorEye {
  return nulls(POSTERIOR_FIELD_NAMES);
}

export function emptyMeasurements(): Measurements {
  return {
    data: {
      biometer: { device_name: 'Other', manufacturer: 'Other' },
      patient: { name: null, id: null, date_of_birth: null, gender: null },
      right_eye: emptyEye(),
      left_eye: emptyEye(),
      exam_date: null,
    },
    extra_data: null,
  };
}

/** Every place where a result can hold a number. */
export const NUMBER_SLOTS: readonly { eye: EyeSide; field: NumberField; path: FieldPath }[] = EYES.flatMap((eye) =>
  NUMBER_FIELD_NAMES.map((field) => ({ eye, field, path: `${eye}.${field}` as const })),
);

export function getNumber({ data, extra_data }: Measurements, eye: EyeSide, field: NumberField): number | null {
  return isPosteriorField(field) ? (extra_data?.posterior_keratometry?.[eye][field] ?? null) : data[eye][field];
}

/** Changes `measurements` in place, adding the posterior block when its first value arrives. */
export function setNumber(measurements: Measurements, eye: EyeSide, field: NumberField, value: number | null): void {
  if (!isPosteriorField(field)) {
    measurements.data[eye][field] = value;
    return;
  }
  if (value === null && !measurements.extra_data?.posterior_keratometry) return;
  measurements.extra_data ??= { notes: null, posterior_keratometry: null };
  measurements.extra_data.posterior_keratometry ??= {
    pk_device_name: DEVICES[measurements.data.biometer.device_name].pkDeviceName ?? 'Other',
    right_eye: emptyPosteriorEye(),
    left_eye: emptyPosteriorEye(),
  };
  measurements.extra_data.posterior_keratometry[eye][field] = value;
}

/** The index alone is a device setting, not a measurement. */
export function hasBiometry(measurements: Measurements): boolean {
  return NUMBER_SLOTS.some(
    ({ eye, field }) => field !== 'keratometric_index' && getNumber(measurements, eye, field) !== null,
  );
}
