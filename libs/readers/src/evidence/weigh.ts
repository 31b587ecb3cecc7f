import { FIELDS, isAccepted, type FieldCheck } from '#biometry';
import { distinct, groupBy, minBy } from '../lists.js';
import { isAxis, isField, isSame, type Quantity } from '../quantities.js';
import { holds, pins, relationsOf, type Relation } from './arithmetic.js';
import { readingsOf, survivors, type Evidence } from './candidates.js';
import { isFirm, type Observation } from './record.js';

/** What the file's own evidence says of one number. */
export interface Finding extends FieldCheck {
  value: number | null;
  exact: boolean;
  /** The page itself leaves the value open, so no further reading of it can confirm it. */
  open?: boolean;
  /** It may be another field's or the other eye's, so it is returned only if Gemini puts it in the same place. */
  mayBeMisplaced?: boolean;
}

/** Turns all observations of one eye into a finding for each quantity. */
export function weighEye(ofEye: Observation[]): Map<Quantity, Finding> {
  const byField = new Map([...groupBy(ofEye, ({ field }) => field)].map(([field, all]) => [field, printedFirst(all)]));
  const firm = (field: Quantity): number[] =>
    distinct((byField.get(field) ?? []).filter(isFirm).map(({ value }) => value));
  const likeliest = (field: Quantity): number[] =>
    firm(field).length > 0 ? firm(field) : readingsOf(byField.get(field) ?? []);

  const findings = new Map<Quantity, Finding>();
  for (const [field, observations] of byField) {
    const coarse = observations.some((observation) => observation.coarse);
    const relations = relationsOf(field, likeliest, coarse);
    const evidence = { field, observations, relations, firmRelations: relationsOf(field, firm, coarse) };
    const exact = observations.find(({ source }) => source === 'exact');
    findings.set(field, withinRange(field, exact ? weighExact(exact, evidence) : weighRead(evidence)));
  }
  return findings;
}

export function withinRange(field: Quantity, finding: Finding): Finding {
  const { value, candidates = [] } = finding;
  if (value === null || !isField(field) || isAccepted(field, value)) return finding;
  return { ...finding, value: null, state: 'conflict', candidates: distinct([value, ...candidates]) };
}

function printedFirst(observations: Observation[]): Observation[] {
  const printed = observations.filter(({ estimated }) => !estimated);
  return printed.length > 0 ? printed : observations;
}

function placeOf(observations: Observation[]): Pick<Finding, 'page' | 'box'> {
  const placed = observations.find(({ box }) => box);
  return { page: placed?.page ?? null, box: placed?.box ?? null };
}

function weighExact({ value, estimated }: Observation, { field, observations, firmRelations }: Evidence): Finding {
  const agreeing = observations.filter((other) => isSame(field, other.value, value));
  const exact = agreeing.some((other) => other.source === 'exact' && !other.estimated && !other.doubtful);
  const found = { value, exact, ...placeOf(agreeing) };

  const rivals = observations.filter((other) => isFirm(other) && !agreeing.includes(other)).map((other) => other.value);
  // Axes that are not 90° apart are for a clinical warning, and a sum that fails is held against ACD alone.
  const isExcused =
    isAxis(field) ||
    field === 'CCT' ||
    firmRelations.some((relation) => relation.binding && holds(field, value, relation));
  const broken = isExcused ? undefined : firmRelations.find((relation) => !holds(field, value, relation));
  if (broken) rivals.push(impliedBy(broken, field, value));
  if (rivals.length > 0) return { ...found, state: 'conflict', candidates: distinct([value, ...rivals]) };
  return exact ? { ...found, state: 'confirmed' } : { ...found, state: 'unconfirmed', open: estimated };
}

function weighRead(evidence: Evidence): Finding {
  const { field, observations, relations, firmRelations } = evidence;
  const [value = NaN, ...rivals] = survivors(evidence);
  const agreeing = observations.filter(
    (other) => isSame(field, other.value, value) || other.alternatives?.includes(value),
  );
  const found = { value, exact: false, ...placeOf([...agreeing, ...observations]) };
  const conflictWith = (others: number[]): Finding => ({
    ...found,
    value: null,
    state: 'conflict',
    candidates: distinct([value, ...others]),
  });
  if (rivals.length > 0) return conflictWith(rivals);

  const isWellRead = agreeing.some(({ source, second }) => source !== 'ocr' || second === value);
  const isSupported = relations.some(
    (relation) => (relation.binding || relation.pinsLastDigit) && holds(field, value, relation),
  );
  const broken = isWellRead && isSupported ? [] : firmRelations.filter((relation) => !holds(field, value, relation));
  const refutation = broken.find(({ binding }) => binding || !(isWellRead || isSupported));
  if (refutation) return conflictWith([impliedBy(refutation, field, value)]);
  if (broken.length > 0 || agreeing.every(({ estimated }) => estimated))
    return { ...found, state: 'unconfirmed', open: true };
  return { ...found, state: isConfirmed(value, agreeing, evidence, isSupported) ? 'confirmed' : 'unconfirmed' };
}

function isConfirmed(value: number, agreeing: Observation[], evidence: Evidence, isSupported: boolean): boolean {
  const { field, observations, relations, firmRelations } = evidence;
  const placed = agreeing.filter(({ doubtful }) => !doubtful);
  if (placed.length === 0 || isLoneAxis(agreeing, evidence)) return false;

  const clear = placed.filter((observation) => observation.clear);
  const isReadTwice = agreeing.some(({ second }) => second === value);
  const allHold = relations.every((relation) => holds(field, value, relation));
  if (isReadTwice && clear.length > 0 && (allHold || isSupported)) return true;
  if (!allHold) return false;

  const isAsPrinted = agreeing.some((observation) => observation.value === value);
  const isPinned = firmRelations.some((relation) => pins(field, value, relation));
  if (isPinned && isAsPrinted && (isReadTwice || clear.length > 0)) return true;
  return distinct(clear.map(({ page }) => page)).length > 1 && readingsOf(observations).length === 1;
}

/** An axis that has lost a digit is still an axis, and only its partner shows it. */
function isLoneAxis(agreeing: Observation[], { field, relations }: Evidence): boolean {
  if (!isAxis(field) || relations.some(({ pinsLastDigit }) => pinsLastDigit)) return false;
  return agreeing.every(({ source, impliesOtherAxis }) => source === 'ocr' && impliesOtherAxis !== 'surely');
}

function impliedBy({ implied }: Relation, field: Quantity, value: number): number {
  const nearest = minBy(implied, (other) => Math.abs(other - value)) ?? value;
  return Number(nearest.toFixed(isField(field) ? FIELDS[field].decimals : 2));
}
