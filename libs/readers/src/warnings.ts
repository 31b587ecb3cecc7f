import { EYE_LABELS, type EyeSide, type Warning } from '#biometry';
import { USUAL_INDEX } from './evidence/arithmetic.js';

const warning = (code: string, fields: string[], message: string): Warning => ({ code, fields, message });
const pagesCalled = (pages: number[]): string => `page${pages.length > 1 ? 's' : ''} ${pages.join(', ')}`;

/** What reading a report can warn of. The clinical warnings are in the biometry lib. */
export const WARNINGS = {
  ambiguousBirthDate: (): Warning =>
    warning(
      'AMBIGUOUS_BIRTH_DATE',
      ['patient.date_of_birth'],
      'The birth date could be day first or month first, and no other date in the report tells which. Enter it by hand.',
    ),
  severalExams: (pages: number[]): Warning =>
    warning(
      'MULTIPLE_EXAMS',
      [],
      `The file holds more than one examination. Only that on ${pagesCalled(pages)} was read. To read another, upload its pages alone.`,
    ),
  eyeUnknown: (): Warning =>
    warning(
      'EYE_UNKNOWN',
      [],
      'Some measurements stand under no OD or OS heading, so their eye could not be told from the page.',
    ),
  eyesByPosition: (): Warning =>
    warning(
      'EYES_BY_POSITION',
      [],
      'No OD or OS heading was found. The left column was taken as OD, as this device prints it. Check the eyes.',
    ),
  layoutUnclear: (pages: number[]): Warning =>
    warning(
      'LAYOUT_UNCLEAR',
      [],
      `The layout of ${pagesCalled(pages)} was not understood: a number may belong to another label or eye. Read the values off the report.`,
    ),
  indexAssumed: (eye: EyeSide): Warning =>
    warning(
      'INDEX_ASSUMED',
      [`${eye}.K1_magnitude`, `${eye}.K2_magnitude`],
      `${EYE_LABELS[eye]}: the report gives radii and no index, so K was worked out with ${USUAL_INDEX}.`,
    ),
  deviceMark: (path: string, label: string, mark: 'borderline' | 'edited'): Warning =>
    warning(
      'DEVICE_MARK',
      [path],
      `${label} is marked by the device as ${mark === 'edited' ? 'edited by hand' : 'borderline'}.`,
    ),
  pluginFailed: (name: string): Warning =>
    warning('PLUGIN_FAILED', [], `The plug-in "${name}" failed and was passed over. Tell the server's operator.`),
  conflict: (paths: string[]): Warning =>
    warning(
      'VALUE_CONFLICT',
      paths,
      'The evidence for these values disagrees, or they are out of range. Read them off the report.',
    ),
  labelConflict: (path: string, label: string): Warning =>
    warning(
      'LABEL_CONFLICT',
      [path],
      `Gemini and the local reading disagree on the ${label}. Check it against the report.`,
    ),
};
