import {
  EYE_LABELS,
  EYES,
  FIELDS,
  warningOf,
  type EyeSide,
  type FieldPath,
  type NumberField,
  type Warning,
} from '#biometry';
import { USUAL_INDEX } from './evidence/arithmetic.js';
import type { Observation } from './evidence/record.js';
import { distinct, groupBy } from './lists.js';
import { isField, type Quantity } from './quantities.js';
import { slotOf } from './values/reading.js';
import type { Dossier } from './verdict/decide.js';
import type { DoubtName } from './verdict/doubts.js';

const pagesCalled = (pages: number[]): string =>
  `page${distinct(pages).length > 1 ? 's' : ''} ${distinct(pages).join(', ')}`;

/** What reading a report can warn of. The warnings about unusual values are in the biometry lib. */
export const WARNINGS = {
  ambiguousBirthDate: (): Warning =>
    warningOf(
      'AMBIGUOUS_BIRTH_DATE',
      ['patient.date_of_birth'],
      'The birth date could be day first or month first, and no other date in the report tells which. Enter it by hand.',
    ),
  severalExams: (pages: number[]): Warning =>
    warningOf(
      'MULTIPLE_EXAMS',
      [],
      `The file holds more than one examination. Only that on ${pagesCalled(pages)} was read. To read another, upload its pages alone.`,
    ),
  severalExamsInExport: (): Warning =>
    warningOf(
      'MULTIPLE_EXAMS',
      [],
      'The export holds more than one examination. Only the latest was read. To read another, export it alone.',
    ),
  otherPatientNamed: (page: number): Warning =>
    warningOf(
      'OTHER_PATIENT_NAMED',
      [],
      `A letter or cover sheet on page ${page} is about another patient than the report. Check that this is the right report.`,
    ),
  // The note may name the patient, so it is not quoted.
  noteOnPage: (page: number): Warning =>
    warningOf('NOTE_ON_PAGE', [], `Somebody left a note on page ${page}. Open the original and read it.`),
  eyeUnknown: (): Warning =>
    warningOf(
      'EYE_UNKNOWN',
      [],
      'Some measurements stand under no OD or OS heading, so their eye could not be told from the page.',
    ),
  ultrasound: (eyes: EyeSide[], byContact: boolean): Warning =>
    warningOf(
      'ULTRASOUND',
      eyes.map((eye) => `${eye}.AL`),
      `The eye was measured by ${byContact ? 'contact ultrasound, which presses on the cornea' : 'ultrasound'}. Lens constants for optical biometry do not apply.`,
    ),
  siliconeOil: (eye: EyeSide): Warning =>
    warningOf(
      'SILICONE_OIL',
      [`${eye}.AL`],
      `${EYE_LABELS[eye]}: the eye is filled with silicone oil, which changes its measured length and the lens that it needs.`,
    ),
  refractiveSurgery: (eye: EyeSide): Warning =>
    warningOf(
      'REFRACTIVE_SURGERY',
      [`${eye}.post_refractive`],
      `${EYE_LABELS[eye]}: the eye has had refractive surgery, but the report does not say which kind. Enter it by hand.`,
    ),
  pluginFailed: (name: string): Warning =>
    warningOf('PLUGIN_FAILED', [], `The plug-in "${name}" failed and was passed over. Tell the server's operator.`),
  conflict: (paths: string[]): Warning =>
    warningOf(
      'VALUE_CONFLICT',
      paths,
      'The evidence for these values disagrees, or they may not be what they seem. Read them off the report.',
    ),
  unread: (paths: string[]): Warning =>
    warningOf('VALUE_UNREAD', paths, 'These values could not be read. Read them off the report.'),
  labelConflict: (path: string, label: string): Warning =>
    warningOf('LABEL_CONFLICT', [path], `${label}: the evidence disagrees. Check it against the report.`),
  labelUnconfirmed: (path: string, label: string): Warning =>
    warningOf('LABEL_UNCONFIRMED', [path], `${label}: only Gemini read it. Check it against the report.`),
};

/** The warnings that speak of many numbers' doubts at once, and the device's own marks. */
export function warningsAbout(observations: Observation[], numbers: Partial<Record<FieldPath, Dossier>>): Warning[] {
  const pagesWith = (doubt: DoubtName): number[] =>
    observations.flatMap(({ doubts, page }) => (doubts.includes(doubt) ? (page ?? []) : []));
  const warnings = EYES.flatMap((eye) => {
    const paths = [`${eye}.K1_magnitude`, `${eye}.K2_magnitude`] as const;
    const message = `${EYE_LABELS[eye]}: the report gives radii and no index, so K was worked out with ${USUAL_INDEX}.`;
    return paths.some((path) => numbers[path]?.doubts.includes('indexAssumed'))
      ? warningOf('INDEX_ASSUMED', [...paths], message)
      : [];
  });
  const unclear = pagesWith('layoutUnclear');
  if (unclear.length > 0) {
    const message = `The layout of ${pagesCalled(unclear)} was not understood: a number may belong to another label or eye. Read the values off the report.`;
    warnings.push(warningOf('LAYOUT_UNCLEAR', [], message));
  }
  if (pagesWith('eyeByPosition').length > 0) {
    const message =
      'No OD or OS heading was found. This device prints OD in the left column, so that is offered as OD. Check the eyes.';
    warnings.push(warningOf('EYES_BY_POSITION', [], message));
  }
  return [...warnings, ...deviceMarksOn(observations)];
}

/** A mark after the mean stands for both meridians. */
const MARKED_WITH: Partial<Record<Quantity, NumberField[]>> = {
  mean_K: ['K1_magnitude', 'K2_magnitude'],
  mean_PK: ['PK1_magnitude', 'PK2_magnitude'],
};

function deviceMarksOn(observations: Observation[]): Warning[] {
  const marked = observations.flatMap(({ eye, field, mark }) => {
    const fields = isField(field) ? [field] : (MARKED_WITH[field] ?? []);
    return mark ? fields.map((name) => ({ eye, field: name, mark })) : [];
  });
  return [...groupBy(marked, slotOf)].map(([path, marks]) => {
    const [{ eye, field, mark }] = marks as [(typeof marked)[number]];
    const how = mark === 'edited' ? 'edited by hand' : 'borderline';
    return warningOf(
      'DEVICE_MARK',
      [path],
      `${EYE_LABELS[eye]}: ${FIELDS[field].label} is marked by the device as ${how}.`,
    );
  });
}
