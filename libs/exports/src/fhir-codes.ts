import { FIELDS, NUMBER_FIELD_NAMES, type EyeSide, type FieldSpec, type NumberField } from '#biometry';

export const LABEL_FIELDS = { lens_status: 'Lens status', post_refractive: 'Earlier refractive surgery' } as const;
export type LabelField = keyof typeof LABEL_FIELDS;
export type ObservedField = NumberField | LabelField;

/** Receivers map by this, so it must never change. A UUID, because a self-hosted server has no domain to promise. */
const OWN_SYSTEM = 'urn:uuid:6f0c5a1e-3b7d-4c58-9a42-d1e8b27c90f3';

/** Only where the code is known for both eyes. A neighbouring code would be worse than none. */
const LOINC: Partial<Record<ObservedField, Record<EyeSide, string>>> = {
  AL: { right_eye: '64742-0', left_eye: '66067-0' },
  CCT: { right_eye: '79825-6', left_eye: '79826-4' },
};

const UCUM: Record<FieldSpec['unit'], string> = { mm: 'mm', D: '[diop]', '°': 'deg', µm: 'um', '': '1' };

const LABELS = {
  ...Object.fromEntries(NUMBER_FIELD_NAMES.map((field) => [field, FIELDS[field].label])),
  ...LABEL_FIELDS,
} as Record<ObservedField, string>;

export const BODY_SITES: Record<EyeSide, { coding: object[]; text: string }> = {
  right_eye: { coding: [{ system: 'http://snomed.info/sct', code: '1290032005' }], text: 'Right eye' },
  left_eye: { coding: [{ system: 'http://snomed.info/sct', code: '1290031003' }], text: 'Left eye' },
};

export const EXAM_CATEGORY = [
  { coding: [{ system: 'http://terminology.hl7.org/CodeSystem/observation-category', code: 'exam' }] },
];

const absentAs = (code: string): object => ({
  coding: [{ system: 'http://terminology.hl7.org/CodeSystem/data-absent-reason', code }],
});
export const WITHHELD = absentAs('error');
export const UNREAD = absentAs('unknown');

/** Travels in every bundle, so that a receiver can look our codes up. */
export const OWN_CODE_SYSTEM = {
  resourceType: 'CodeSystem',
  url: OWN_SYSTEM,
  name: 'BiometryFields',
  status: 'active',
  caseSensitive: true,
  content: 'complete',
  concept: Object.entries(LABELS).map(([code, display]) => ({ code, display })),
};

export function codeOf(field: ObservedField, eye: EyeSide): object {
  const loinc = LOINC[field]?.[eye];
  return {
    coding: [
      ...(loinc ? [{ system: 'http://loinc.org', code: loinc }] : []),
      { system: OWN_SYSTEM, code: field, display: LABELS[field] },
    ],
    text: `${LABELS[field]}, ${BODY_SITES[eye].text.toLowerCase()}`,
  };
}

export function quantityOf(field: NumberField, value: number): object {
  const { unit } = FIELDS[field];
  return { value, unit: unit || undefined, system: 'http://unitsofmeasure.org', code: UCUM[unit] };
}
