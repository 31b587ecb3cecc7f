import {
  EYE_LABELS,
  EYES,
  FIELDS,
  getNumber,
  isPosteriorField,
  NUMBER_FIELD_NAMES,
  type BiomResult,
  type EyeSide,
  type NumberField,
} from '#biometry';
import type { Line } from './output.js';
import { columns } from './text.js';

const MISSING = '–';
const DOUBT = /unconfirmed|conflict|warning/;

const VERDICTS = {
  verified: { text: 'Verified: every number is confirmed.', style: 'good' },
  review: { text: 'NEEDS REVIEW: check the marked values and warnings against the report.', style: 'doubt' },
  unchecked: { text: 'Unchecked: these values were not compared with a report.', style: 'heading' },
} as const;

/** Doubts are spelt out in words; colour only adds to them. */
export function resultTable(result: BiomResult): Line[] {
  const { data, extra_data, metadata } = result;
  const { name, id, date_of_birth: born, gender } = data.patient;
  const known = (...parts: (string | null)[]): string => parts.filter(Boolean).join(', ') || MISSING;
  const facts = [
    ['Patient', known(name, id && `id ${id}`, born && `born ${born}`, gender)],
    ['Device', known(data.biometer.device_name, `by ${data.biometer.manufacturer}`)],
    ['Examined', known(data.exam_date)],
    ...(extra_data?.notes ? [['Notes', extra_data.notes.replace(/\s+/g, ' ')]] : []),
  ];
  const numbers = NUMBER_FIELD_NAMES.map((field) => ({ field, cells: EYES.map((eye) => cell(result, eye, field)) }))
    .filter(({ field, cells }) => !isPosteriorField(field) || cells.some((text) => text !== MISSING))
    .map(({ field, cells }) => [FIELDS[field].label, FIELDS[field].unit, ...cells]);
  const [heading = '', ...rows] = columns([
    ['', '', `${EYE_LABELS.right_eye} (right)`, `${EYE_LABELS.left_eye} (left)`],
    ...numbers,
    ['Lens status', '', ...EYES.map((eye) => known(data[eye].lens_status))],
    ['Refractive surgery', '', ...EYES.map((eye) => known(data[eye].post_refractive))],
  ]);
  return [
    ...columns(facts),
    '',
    { text: heading, style: 'heading' },
    ...rows.map((text): Line => (DOUBT.test(text) ? { text, style: 'doubt' } : text)),
    '',
    ...metadata.verification.warnings.map(({ message }): Line => ({ text: `Warning: ${message}`, style: 'doubt' })),
    VERDICTS[metadata.verification.status],
  ];
}

function cell(result: BiomResult, eye: EyeSide, field: NumberField): string {
  const { fields, warnings } = result.metadata.verification;
  const check = fields[`${eye}.${field}`];
  const value = getNumber(result, eye, field);
  const text = value === null ? MISSING : shown(field, value);
  if (check?.state === 'conflict') {
    const candidates = check.candidates?.map((candidate) => shown(field, candidate)).join(' or ');
    return `${text} (conflict${candidates ? `: ${candidates}` : ''})`;
  }
  if (check?.state === 'unconfirmed') return `${text} (unconfirmed)`;
  return warnings.some((warning) => warning.fields.includes(`${eye}.${field}`)) ? `${text} (warning)` : text;
}

/** Pads with zeros, but never rounds. */
function shown(field: NumberField, value: number): string {
  const padded = value.toFixed(FIELDS[field].decimals);
  return Number(padded) === value ? padded : String(value);
}
