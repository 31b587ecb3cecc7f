/** Labels of one length: a single number follows. */
export const LENGTH_TERMS = ['AL', 'ACD', 'AQD', 'LT', 'CCT', 'WTW'] as const;

/** Labels of corneal curvature: a power, a radius and an axis may follow, in any order. */
export const CURVATURE_TERMS = [
  'K1',
  'K2',
  'bothK',
  'meanK',
  'cylinder',
  'flatAxis',
  'steepAxis',
  'bothAxes',
  'axis',
  'PK1',
  'PK2',
  'meanPK',
  'posteriorCylinder',
  'totalK',
] as const;

/** Labels in a report's header. `otherHeader` is any that we do not take, such as the surgeon's name. */
export const HEADER_TERMS = [
  'name',
  'familyName',
  'givenName',
  'patientId',
  'id',
  'birthDate',
  'examDate',
  'date',
  'gender',
  'otherHeader',
] as const;

export type LengthTerm = (typeof LENGTH_TERMS)[number];
export type CurvatureTerm = (typeof CURVATURE_TERMS)[number];
export type HeaderTerm = (typeof HEADER_TERMS)[number];
export type Surface = 'anterior' | 'posterior' | 'total' | 'tangential';
export type MeasureTerm = LengthTerm | CurvatureTerm | 'summedACD';

/** What a word or phrase on a report means. */
export type Term =
  | MeasureTerm
  | HeaderTerm
  | Surface
  | 'index'
  /** A measurement that we do not take. Knowing it keeps its number from being given to the label before it. */
  | 'otherMeasure'
  /** A standard deviation or a signal quality, printed between the values of a row. */
  | 'spread'
  /** Belongs to a lens calculation, where `ACD` is a constant of the lens. */
  | 'lensConstant'
  | 'average'
  /** Heads values that stand there for comparison only: an earlier visit's, a normal range, a forecast. */
  | 'comparison'
  /** Marks, among several values, the one that counts. */
  | 'chosen'
  | 'fellowEye'
  /** Makes the numbers of its sentence limits. */
  | 'supposed'
  /** Says of a value that it was not measured. */
  | 'assumed'
  /** Says of a value that it is not to be trusted. */
  | 'retracted'
  /** Says that the eyes were mixed up. */
  | 'swapped'
  | 'internal'
  | 'external'
  /** Beside a label, leaves its meaning as it is. */
  | 'harmless'
  | 'right'
  | 'left'
  | 'eye'
  | 'phakic'
  | 'phakicIol'
  | 'pseudophakic'
  | 'aphakic'
  | 'refractiveSurgery'
  | 'untreated'
  | 'none'
  | 'myopic'
  | 'hyperopic'
  | 'radialKeratotomy'
  | 'male'
  | 'female';

const MEASURES = new Set<Term | undefined>([...LENGTH_TERMS, ...CURVATURE_TERMS, 'summedACD']);
const LENGTHS = new Set<Term | undefined>(LENGTH_TERMS);
const HEADERS = new Set<Term | undefined>(HEADER_TERMS);
const LENS_TERMS = new Set<Term | undefined>(['phakic', 'phakicIol', 'pseudophakic', 'aphakic']);
const QUALIFIERS = new Set<Term | undefined>([
  'anterior',
  'posterior',
  'total',
  'tangential',
  'average',
  'internal',
  'external',
  'harmless',
  'comparison',
  'chosen',
]);

/** May stand with a label, and narrows its meaning. */
export const isQualifier = (term: Term | undefined): term is Term => QUALIFIERS.has(term);
export const isMeasure = (term: Term | undefined): term is MeasureTerm => MEASURES.has(term);
export const isLength = (term: Term | undefined): term is LengthTerm => LENGTHS.has(term);
export const isHeader = (term: Term | undefined): term is HeaderTerm => HEADERS.has(term);
export const isLensStatus = (term: Term | undefined): boolean => LENS_TERMS.has(term);
export const isEyeName = (term: Term | undefined): term is 'right' | 'left' => term === 'right' || term === 'left';
export const isSurface = (term: Term | undefined): term is Surface =>
  term === 'anterior' || term === 'posterior' || term === 'total' || term === 'tangential';
export const isSummary = (term: Term | undefined): boolean => term === 'average' || term === 'chosen';
