import type { BiometryData } from './result.js';

/** The values that are no numbers and have a state, by their names in `metadata.verification.labels`. */
export const LABELS = {
  'patient.id': 'Patient id',
  'patient.date_of_birth': 'Birth date',
  exam_date: 'Examination date',
  'right_eye.lens_status': 'OD lens status',
  'right_eye.post_refractive': 'OD refractive surgery',
  'left_eye.lens_status': 'OS lens status',
  'left_eye.post_refractive': 'OS refractive surgery',
} as const;

export type LabelPath = keyof typeof LABELS;
export const LABEL_PATHS = Object.keys(LABELS) as LabelPath[];

function placeOf(data: BiometryData, path: LabelPath): [holder: Record<string, string | null>, key: string] {
  const [first = '', second] = path.split('.');
  const holder: unknown = second ? data[first as keyof BiometryData] : data;
  return [holder as Record<string, string | null>, second ?? first];
}

export function getLabel(data: BiometryData, path: LabelPath): string | null {
  const [holder, key] = placeOf(data, path);
  return holder[key] ?? null;
}

export function setLabel(data: BiometryData, path: LabelPath, value: string | null): void {
  const [holder, key] = placeOf(data, path);
  holder[key] = value;
}
