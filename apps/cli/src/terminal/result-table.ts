import {
  derivationOf,
  EYE_LABELS,
  EYES,
  FIELDS,
  getLabel,
  getNumber,
  isPosteriorField,
  LABEL_PATHS,
  LABELS,
  markOf,
  NUMBER_FIELD_NAMES,
  NUMBER_SLOTS,
  reasonsOf,
  type BiomResult,
  type EyeSide,
  type FieldCheck,
  type LabelPath,
  type NumberField,
} from '#biometry';
import type { Line } from './output.js';
import { columns } from './text.js';

const MISSING = '–';
const DOUBT = /unconfirmed|not read|conflict|warning/;

const VERDICTS = {
  verified: { text: 'Verified: every number is confirmed.', style: 'good' },
  review: { text: 'NEEDS REVIEW: check the marked values and warnings against the report.', style: 'doubt' },
  unchecked: { text: 'Unchecked: these values were not compared with a report.', style: 'heading' },
} as const;

/** Doubts are spelt out in words; colour only adds to them. */
export function resultTable(result: BiomResult): Line[] {
  const { data, extra_data, metadata } = result;
  const { name, gender } = data.patient;
  const label = (path: LabelPath): string | null => labelCell(result, path);
  const [id, born] = [label('patient.id'), label('patient.date_of_birth')];
  const known = (...parts: (string | null)[]): string => parts.filter(Boolean).join(', ') || MISSING;
  const facts = [
    ['Patient', known(name, id && `id ${id}`, born && `born ${born}`, gender)],
    ['Device', known(data.biometer.device_name, `by ${data.biometer.manufacturer}`)],
    ['Examined', known(label('exam_date'))],
    ...(extra_data?.notes ? [['Notes', extra_data.notes.replace(/\s+/g, ' ')]] : []),
  ];
  const numbers = NUMBER_FIELD_NAMES.map((field) => ({ field, cells: EYES.map((eye) => cell(result, eye, field)) }))
    .filter(({ field, cells }) => !isPosteriorField(field) || cells.some((text) => text !== MISSING))
    .map(({ field, cells }) => [FIELDS[field].label, FIELDS[field].unit, ...cells]);
  const [heading = '', ...rows] = columns([
    ['', '', `${EYE_LABELS.right_eye} (right)`, `${EYE_LABELS.left_eye} (left)`],
    ...numbers,
    ['Lens status', '', ...EYES.map((eye) => known(label(`${eye}.lens_status`)))],
    ['Refractive surgery', '', ...EYES.map((eye) => known(label(`${eye}.post_refractive`)))],
  ]);
  return [
    ...columns(facts),
    '',
    { text: heading, style: 'heading' },
    ...rows.map((text): Line => (DOUBT.test(text) ? { text, style: 'doubt' } : text)),
    '',
    ...reasonLines(result),
    ...metadata.verification.warnings.map(({ message }): Line => ({ text: `Warning: ${message}`, style: 'doubt' })),
    VERDICTS[metadata.verification.status],
  ];
}

function cell(result: BiomResult, eye: EyeSide, field: NumberField): string {
  const { fields, warnings } = result.metadata.verification;
  const check = fields[`${eye}.${field}`];
  const value = getNumber(result, eye, field);
  const text = value === null ? MISSING : shown(field, value);
  const isWarned = warnings.some((warning) => warning.fields.includes(`${eye}.${field}`));
  const doubt = doubtOf(check, value, (candidate) => shown(field, candidate)) ?? (isWarned && 'warning');
  const remarks = [doubt, derivationOf(check) && 'worked out'].filter(Boolean).join(', ');
  return remarks ? `${text} (${remarks})` : text;
}

function labelCell({ data, metadata }: BiomResult, path: LabelPath): string | null {
  const value = getLabel(data, path);
  const doubt = doubtOf(metadata.verification.labels?.[path], value, String);
  return doubt ? `${value ?? MISSING} (${doubt})` : value;
}

function doubtOf<Value>(
  check: FieldCheck<Value> | undefined,
  value: Value | null,
  spell: (candidate: Value) => string,
): string | null {
  const mark = markOf(check, value);
  const candidates = check?.candidates?.map(spell).join(' or ');
  return mark && candidates ? `${mark}: ${candidates}` : mark;
}

/** Each reason once, with all that it applies to: a doubt about the eye is every number's. */
function reasonLines({ metadata: { verification } }: BiomResult): Line[] {
  const namesByReason = new Map<string, string[]>();
  const add = (name: string, check: FieldCheck<unknown> | undefined): void => {
    for (const reason of reasonsOf(check)) namesByReason.set(reason, [...(namesByReason.get(reason) ?? []), name]);
  };
  for (const { eye, field, path } of NUMBER_SLOTS)
    add(`${EYE_LABELS[eye]} ${FIELDS[field].label}`, verification.fields[path]);
  for (const path of LABEL_PATHS) add(LABELS[path], verification.labels?.[path]);
  return [...namesByReason].map(([reason, names]) => ({ text: `${names.join(', ')}: ${reason}`, style: 'doubt' }));
}

/** Pads with zeros, but never rounds. */
function shown(field: NumberField, value: number): string {
  const padded = value.toFixed(FIELDS[field].decimals);
  return Number(padded) === value ? padded : String(value);
}
