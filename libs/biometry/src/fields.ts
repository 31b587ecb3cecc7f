/** What is known of a measured number. Validation, the Gemini schema, OpenAPI, exports and forms derive from this. */
export interface FieldSpec {
  label: string;
  unit: 'mm' | 'D' | '°' | 'µm' | '';
  min: number;
  max: number;
  /** Decimal places that devices print; 0 means the value is an integer. */
  decimals: number;
}

const AXIS = { unit: '°', min: 0, max: 180, decimals: 0 } as const;
const ANTERIOR_POWER = { unit: 'D', min: 20, max: 99, decimals: 2 } as const;
const POSTERIOR_POWER = { unit: 'D', min: 2, max: 8, decimals: 2 } as const;

export const EYE_FIELDS = {
  AL: { label: 'Axial length', unit: 'mm', min: 14, max: 40, decimals: 2 },
  ACD: { label: 'Anterior chamber depth', unit: 'mm', min: 1, max: 6, decimals: 2 },
  K1_magnitude: { label: 'Flat K', ...ANTERIOR_POWER },
  K1_axis: { label: 'Flat K axis', ...AXIS },
  K2_magnitude: { label: 'Steep K', ...ANTERIOR_POWER },
  K2_axis: { label: 'Steep K axis', ...AXIS },
  WTW: { label: 'White-to-white', unit: 'mm', min: 7, max: 15, decimals: 2 },
  LT: { label: 'Lens thickness', unit: 'mm', min: 0.1, max: 7, decimals: 2 },
  CCT: { label: 'Central corneal thickness', unit: 'µm', min: 200, max: 900, decimals: 0 },
  keratometric_index: { label: 'Keratometric index', unit: '', min: 1.33, max: 1.338, decimals: 4 },
} as const satisfies Record<string, FieldSpec>;

export const POSTERIOR_FIELDS = {
  PK1_magnitude: { label: 'Flat posterior K', ...POSTERIOR_POWER },
  PK1_axis: { label: 'Flat posterior K axis', ...AXIS },
  PK2_magnitude: { label: 'Steep posterior K', ...POSTERIOR_POWER },
  PK2_axis: { label: 'Steep posterior K axis', ...AXIS },
} as const satisfies Record<string, FieldSpec>;

export type EyeField = keyof typeof EYE_FIELDS;
export type PosteriorField = keyof typeof POSTERIOR_FIELDS;
export type NumberField = EyeField | PosteriorField;

export const FIELDS: Record<NumberField, FieldSpec> = { ...EYE_FIELDS, ...POSTERIOR_FIELDS };
export const EYE_FIELD_NAMES = Object.keys(EYE_FIELDS) as EyeField[];
export const POSTERIOR_FIELD_NAMES = Object.keys(POSTERIOR_FIELDS) as PosteriorField[];
export const NUMBER_FIELD_NAMES = Object.keys(FIELDS) as NumberField[];

export const EYES = ['right_eye', 'left_eye'] as const;
export type EyeSide = (typeof EYES)[number];
export const EYE_LABELS: Record<EyeSide, string> = { right_eye: 'OD', left_eye: 'OS' };

/** A number's name in `metadata.verification`. */
export type FieldPath = `${EyeSide}.${NumberField}`;

export const LENS_STATUSES = ['Phakic', 'Phakic IOL', 'Pseudophakic', 'Aphakic'] as const;
export const POST_REFRACTIVE = ['None', 'Myopic LVC', 'Hyperopic LVC', 'Radial Keratotomy'] as const;
export const GENDERS = ['Male', 'Female'] as const;
export type LensStatus = (typeof LENS_STATUSES)[number];
export type PostRefractive = (typeof POST_REFRACTIVE)[number];
export type Gender = (typeof GENDERS)[number];

export function isPosteriorField(field: NumberField): field is PosteriorField {
  return field in POSTERIOR_FIELDS;
}

export function isAccepted(field: NumberField, value: number): boolean {
  const { min, max, decimals } = FIELDS[field];
  return value >= min && value <= max && (decimals > 0 || Number.isInteger(value));
}

/** For messages and forms: "14–40 mm". */
export function acceptedRange(field: NumberField): string {
  const { min, max, unit } = FIELDS[field];
  return `${min}–${max}${unit === '°' ? '' : ' '}${unit}`.trim();
}
