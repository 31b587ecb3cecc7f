import type { Warning } from './result.js';

const CODES = {
  /** We may have misread. */
  reading: [
    'VALUE_CONFLICT',
    'VALUE_UNREAD',
    'LABEL_CONFLICT',
    'LABEL_UNCONFIRMED',
    'EYE_UNKNOWN',
    'EYES_BY_POSITION',
    'LAYOUT_UNCLEAR',
    'NOTE_ON_PAGE',
    'MULTIPLE_EXAMS',
    'OTHER_PATIENT_NAMED',
    'AMBIGUOUS_BIRTH_DATE',
    'INDEX_ASSUMED',
    'UNKNOWN_KEY',
    'DEVICE_MISMATCH',
    'NOTED_DOUBT',
  ],
  /** The device's own mark, or its way of measuring. */
  device: ['DEVICE_MARK', 'ULTRASOUND'],
  /** An unusual eye. */
  clinical: [
    'AL_UNUSUAL',
    'WTW_UNUSUAL',
    'K_UNUSUAL',
    'HIGH_ASTIGMATISM',
    'K1_ABOVE_K2',
    'AXES_NOT_PERPENDICULAR',
    'LENS_STATUS_MISMATCH',
    'AL_ASYMMETRY',
    'K_ASYMMETRY',
    'SILICONE_OIL',
    'REFRACTIVE_SURGERY',
  ],
  /** A part of the server fell short. */
  service: ['GEMINI_FALLBACK', 'LOCAL_READING_LATE', 'PLUGIN_FAILED', 'BIOMPIN_UNAVAILABLE'],
} as const;

export type WarningKind = keyof typeof CODES;
export type WarningCode = (typeof CODES)[WarningKind][number];
export const WARNING_KINDS = Object.keys(CODES) as WarningKind[];
export const WARNING_CODES: WarningCode[] = Object.values(CODES).flat();

export function warningOf(code: WarningCode, fields: string[], message: string): Warning {
  const kind = WARNING_KINDS.find((name) => (CODES[name] as readonly string[]).includes(code));
  return { code, kind, fields, message };
}
