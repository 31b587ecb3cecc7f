import type { DoubtKind, EvidenceName, FieldCheck, PageBox } from '#biometry';
import { distinct } from '../lists.js';
import { DOUBTS, type DoubtName } from './doubts.js';

/** All that speaks for and against one value. Each stage adds to it, and only `decide` draws the conclusion. */
export interface Dossier<Value = number> {
  /** Null where the report has a place for it that could not be read. */
  value: Value | null;
  /** Other values that the evidence gave. */
  rivals: Value[];
  /** It comes from a DICOM tag, or from a text layer whose layout is known. */
  exact: boolean;
  doubts: DoubtName[];
  evidence: EvidenceName[];
  page: number | null;
  box: PageBox | null;
}

export interface Decision<Value> {
  value: Value | null;
  check: Required<Omit<FieldCheck<Value>, 'candidates'>> & FieldCheck<Value>;
}

/** Clients that ignore the states must never get a number that may be another field's, eye's or patient's. */
const MISPLACING: DoubtKind[] = ['field', 'eye', 'patient'];

export function dossierOf<Value>(value: Value | null, known: Partial<Dossier<Value>> = {}): Dossier<Value> {
  return { value, rivals: [], exact: false, doubts: [], evidence: [], page: null, box: null, ...known };
}

/** The doubts that no evidence has answered. Every value starts with that of having been read once. */
export function standingDoubts<Value>({ doubts, evidence, rivals }: Dossier<Value>): DoubtName[] {
  const stands = (name: DoubtName): boolean => !DOUBTS[name].answeredBy?.some((answer) => evidence.includes(answer));
  const raised = distinct(doubts).filter(stands);
  // The vaguer reasons are given only where no better one is.
  if (raised.some((name) => DOUBTS[name].kind === 'digits')) return raised;
  if (rivals.length > 0) return raised.some((name) => DOUBTS[name].withholds) ? raised : [...raised, 'disputed'];
  return stands('readOnce') ? [...raised, 'readOnce'] : raised;
}

export const hasSureDigits = (dossier: Dossier): boolean =>
  dossier.rivals.length === 0 && standingDoubts(dossier).every((name) => DOUBTS[name].kind !== 'digits');

/** The only place that writes a state. */
export function decide<Value>(
  dossier: Dossier<Value>,
  isPossible: (value: Value) => boolean = () => true,
): Decision<Value> {
  const { value, rivals, exact, page, box } = dossier;
  const names = standingDoubts(dossier);
  if (value === null && names.length === 0) names.push('unread');
  if (value !== null && !isPossible(value)) names.push('outOfRange');
  const rules = names.map((name) => DOUBTS[name]);

  const isWithheld = rules.some(({ kind, withholds }) => withholds || MISPLACING.includes(kind));
  const isConflict = isWithheld || rivals.length > 0;
  const state = isConflict ? 'conflict' : rules.length > 0 ? 'unconfirmed' : 'confirmed';
  const candidates = distinct(value === null ? rivals : [value, ...rivals]);
  const doubts = rules.map(({ kind, reason }) => ({ kind, reason }));
  return {
    value: isWithheld || (isConflict && !exact) ? null : value,
    check: { state, ...(isConflict && { candidates }), page, box, doubts, evidence: distinct(dossier.evidence) },
  };
}
