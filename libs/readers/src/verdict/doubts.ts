import type { DoubtKind, EvidenceName } from '#biometry';

export interface DoubtRule {
  kind: DoubtKind;
  /** A sentence for a clinician. It never quotes the page. */
  reason: string;
  /** Any one of these removes it. */
  answeredBy?: EvidenceName[];
  /** The value is not returned while it stands. Every doubt of field, eye or patient has that effect anyway. */
  withholds?: true;
  /** It is about the value and not one print of it, so a clean print on another page does not help. */
  sticks?: true;
}

const OWN_TEXT: EvidenceName[] = ['text_layer', 'dicom_tag', 'device_export'];
const ANOTHER_READING: EvidenceName[] = ['second_recogniser', 'repeat', 'arithmetic', 'lens_table', 'gemini'];

const digits = (reason: string, ...answeredBy: EvidenceName[]): DoubtRule => ({ kind: 'digits', reason, answeredBy });
const field = (reason: string, ...answeredBy: EvidenceName[]): DoubtRule => ({ kind: 'field', reason, answeredBy });
const eye = (reason: string): DoubtRule => ({ kind: 'eye', reason });
const meaning = (reason: string): DoubtRule => ({ kind: 'meaning', reason });
const patient = (reason: string): DoubtRule => ({ kind: 'patient', reason });
const grave = (rule: DoubtRule): DoubtRule => ({ ...rule, withholds: true });
const sticky = (rule: DoubtRule): DoubtRule => ({ ...rule, sticks: true });

/** Every doubt that a stage can raise. */
export const DOUBTS = {
  readOnce: digits('It was read once, and nothing else bears it out.', ...OWN_TEXT, ...ANOTHER_READING),
  textUnchecked: digits("The PDF's text could not be compared with what the page shows.", ...ANOTHER_READING),
  unclearPrint: digits(
    'The print is too unclear or cut short to be sure of every character.',
    'arithmetic',
    'lens_table',
    'gemini',
  ),
  maybeCutOff: digits('The file ends with it, so its last digits may have been cut off.'),
  loneAxis: digits("The other meridian's axis was not read, so a lost digit would not show.", 'gemini'),
  sumsUnsure: digits(
    'It does not fit the numbers beside it, though those may be the misread ones.',
    'lens_table',
    'gemini',
  ),
  sumsDiffer: digits('It does not fit the mean or the difference printed beside it.'),
  standsIn: digits('It was worked out from other numbers, while the printed one could not be read.', 'gemini'),
  recognisersDiffer: digits('Two recognisers read it differently.'),
  contradicted: digits("The report's own arithmetic gives another value."),
  tablesDiffer: digits("The report's lens tables do not follow from it."),
  geminiDiffers: digits('Gemini read another value.'),
  disputed: digits('The report gives more than one value for it.'),
  outOfRange: grave(digits('It is outside the range that is possible.')),
  onlyGemini: digits('Only Gemini read it.'),
  notOnPage: grave(digits('Gemini gave it, but the report does not show it.')),
  unread: digits('The report has a place for it, but no number could be read there.'),
  partInDoubt: digits('It could not be worked out, since a number that it rests on is in conflict.'),
  missing: digits('This kind of report prints it, but it was not found.'),

  offLevel: field('It is not level with its label, and may belong to the next row.', 'arithmetic', 'lens_table'),
  mayBeRadius: field('Nothing shows whether it is the power or the radius.'),
  whichColumn: field('Its table has several columns, and nothing tells which of them counts.'),
  layoutUnclear: field('The layout was not understood, so it may belong to another label or eye.', 'gemini'),
  lookAlike: field('The report prints this number as a mean K, a total K or an aqueous depth.'),

  eyeByPosition: eye('No OD or OS heading was found over it.'),
  secondBlock: eye('It stands in a second block of measurements, whose heading was not understood.'),
  headingChanged: sticky(eye('Its OD or OS heading was struck out or changed.')),
  tablesFitOtherEye: eye("Each eye's lens tables follow from the other eye's values."),
  eyesSwapped: sticky(eye('A remark on the report says that the eyes were mixed up.')),
  otherEyes: eye('The report prints this number for the other eye.'),

  strangeLabel: meaning('Its label has a further word that may change what it means.'),
  footnote: meaning('It has a footnote, which may change what it means.'),
  depthUndefined: meaning('The report does not say whether this depth includes the cornea.'),
  depthFromEndothelium: sticky(grave(meaning('The report says that this depth leaves out the cornea.'))),
  depthToImplant: meaning('The eye has a phakic implant, so this depth may end there and not at the lens.'),
  whichLens: meaning('The eye has two lenses, and this may be the thickness of the other.'),
  notPlainK: sticky(grave(meaning('The report says that this is a total or equivalent K, not plain keratometry.'))),
  assumed: sticky(grave(meaning('The report says that it was assumed, not measured.'))),
  retracted: sticky(meaning('A remark on the report calls it into question.')),
  anotherInRemark: sticky(meaning('A remark gives another number that may replace it.')),
  sameInBothEyes: meaning("Both eyes have the very same values, so one eye's may be a copy."),
  struck: sticky(grave(meaning('It was struck out.'))),
  replaced: sticky(grave(meaning('Somebody covered it, or put another value in its place.'))),
  written: meaning('Somebody typed it onto the report.'),
  noted: sticky(meaning('Somebody left a note about it on the report.')),
  typedOver: sticky(grave(meaning("The device's operator typed over the measurement."))),
  fromSingleReadings: meaning('The report has no summary of it, so it was taken from the single readings.'),
  axisOfCylinder: meaning("It was taken from the cylinder's axis."),
  axisUnmarked: meaning('The report does not say whether this is the flat or the steep axis.'),
  surgeryByFormula: meaning('The report does not say so, but its formula is for eyes after this surgery.'),
  rightAngleAssumed: meaning('It is not printed, and was taken to be 90° from the other axis.'),
  indexAssumed: meaning('It was worked out from a radius, with an index that the report does not print.'),
  unseenFormat: meaning('No real export of this form has been tried, so its fields may have been misunderstood.'),
  doubtedByPlugin: meaning('The plug-in that read it is not sure what it stands for.'),
  maybeNotLatest: meaning('The file holds several examinations, and their dates do not tell which is the latest.'),
  dayOrMonth: meaning('Its day and month could be either way round.'),

  unnamedPage: patient('Its page names no patient, so nothing ties it to the other pages.'),
  olderExam: patient("Its eye was measured in an earlier year than the report's."),
  otherExam: patient('It may belong to another examination in the file.'),
  fromLetter: patient('It stands in a letter or on a cover sheet, not on the report.'),
} satisfies Record<string, DoubtRule>;

export type DoubtName = keyof typeof DOUBTS;
