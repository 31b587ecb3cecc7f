import { FIELDS, type EvidenceName } from '#biometry';
import { distinct, groupBy, minBy } from '../lists.js';
import { isAxis, isField, isSame, type Quantity } from '../quantities.js';
import { dossierOf, type Dossier } from '../verdict/decide.js';
import { DOUBTS, type DoubtName } from '../verdict/doubts.js';
import { holds, pins, relationsOf, type Relation } from './arithmetic.js';
import { readingsOf, survivors, type Evidence } from './candidates.js';
import { evidenceOf, isFirm, type Observation } from './record.js';

/** Gathers all observations of one eye into a dossier for each quantity. */
export function weighEye(ofEye: Observation[]): Map<Quantity, Dossier> {
  const byField = new Map([...groupBy(ofEye, ({ field }) => field)].map(([field, all]) => [field, printedFirst(all)]));
  const firm = (field: Quantity): number[] =>
    distinct((byField.get(field) ?? []).filter(isFirm).map(({ value }) => value));
  const likeliest = (field: Quantity): number[] =>
    firm(field).length > 0 ? firm(field) : readingsOf(byField.get(field) ?? []);

  const dossiers = new Map<Quantity, Dossier>();
  for (const [field, observations] of byField) {
    const coarse = observations.some((observation) => observation.coarse);
    const relations = relationsOf(field, likeliest, coarse);
    const evidence = { field, observations, relations, firmRelations: relationsOf(field, firm, coarse) };
    const exact = observations.find(({ source }) => source === 'exact');
    dossiers.set(field, exact ? weighExact(exact.value, evidence) : weighRead(evidence));
  }
  return dossiers;
}

function printedFirst(observations: Observation[]): Observation[] {
  const printed = observations.filter(({ estimated }) => !estimated);
  return printed.length > 0 ? printed : observations;
}

/** What the prints of a value say of it, apart from its digits. The one with the fewest doubts speaks for all. */
function opened(value: number, agreeing: Observation[], { field, observations }: Evidence): Dossier {
  const best = (minBy(agreeing, ({ doubts }) => doubts.length) ?? observations[0]) as Observation;
  const sticking = observations.flatMap(({ doubts }) => doubts.filter((name) => DOUBTS[name].sticks));
  const doubts: DoubtName[] = [...best.doubts, ...sticking];
  const isEdited = observations.some(({ mark }) => mark === 'edited');
  if (isEdited && observations.some((other) => isFirm(other) && !isSame(field, other.value, value)))
    doubts.push('typedOver');
  const evidence = agreeing.flatMap(evidenceOf);
  if (doubts.includes('fromSingleReadings')) evidence.push('derived_from_single_readings');
  const { page = null, box = null } = [...agreeing, ...observations].find((other) => other.box) ?? {};
  return dossierOf(value, { rivals: observations.flatMap(({ rivals = [] }) => rivals), doubts, evidence, page, box });
}

function weighExact(value: number, evidence: Evidence): Dossier {
  const { field, observations, firmRelations } = evidence;
  const agreeing = observations.filter((other) => isSame(field, other.value, value));
  const dossier = opened(value, agreeing, evidence);
  dossier.exact = agreeing.some(({ source, doubts }) => source === 'exact' && doubts.length === 0);
  dossier.rivals.push(
    ...observations.filter((other) => isFirm(other) && !agreeing.includes(other)).map((other) => other.value),
  );
  // Axes that are not 90° apart are for a clinical warning, and a sum that fails is held against ACD alone.
  const isExcused =
    isAxis(field) ||
    field === 'CCT' ||
    firmRelations.some((relation) => relation.binding && holds(field, value, relation));
  const broken = isExcused ? undefined : firmRelations.find((relation) => !holds(field, value, relation));
  if (broken) return contradict(dossier, broken, field);
  if (
    firmRelations.some(
      (relation) => pins(field, value, relation) || (relation.binding && holds(field, value, relation)),
    )
  )
    dossier.evidence.push('arithmetic');
  return dossier;
}

function weighRead(evidence: Evidence): Dossier {
  const { field, observations, relations, firmRelations } = evidence;
  const [value = NaN, ...rivals] = survivors(evidence);
  const agreeing = observations.filter(
    (other) => isSame(field, other.value, value) || other.alternatives?.includes(value),
  );
  const dossier = opened(value, agreeing, evidence);
  if (rivals.length > 0) {
    const isOnePrint = distinct(observations.map((other) => other.value)).length === 1;
    dossier.doubts.push(isOnePrint ? 'recognisersDiffer' : 'disputed');
    return { ...dossier, rivals: [...rivals, ...dossier.rivals] };
  }

  const isWellRead = agreeing.some(({ source, second }) => source !== 'ocr' || second === value);
  const isSupported = relations.some(
    (relation) => (relation.binding || relation.pinsLastDigit) && holds(field, value, relation),
  );
  const broken = isWellRead && isSupported ? [] : firmRelations.filter((relation) => !holds(field, value, relation));
  const refutation = broken.find(({ binding }) => binding || !(isWellRead || isSupported));
  if (refutation) return contradict(dossier, refutation, field);

  const allHold = relations.every((relation) => holds(field, value, relation));
  if (broken.length > 0) dossier.doubts.push('sumsDiffer');
  else if (!allHold && !isSupported) dossier.doubts.push('sumsUnsure');
  if (!agreeing.some(({ clear }) => clear)) dossier.doubts.push('unclearPrint');
  if (agreeing.some(({ source }) => source === 'text-layer')) dossier.doubts.push('textUnchecked');
  if (isLoneAxis(agreeing, evidence)) dossier.doubts.push('loneAxis');
  dossier.evidence.push(...witnessesFor(value, agreeing, evidence, allHold));
  return dossier;
}

function witnessesFor(value: number, agreeing: Observation[], evidence: Evidence, allHold: boolean): EvidenceName[] {
  const { field, observations, firmRelations } = evidence;
  const clear = agreeing.filter((observation) => observation.clear);
  const isReadTwice = agreeing.some(({ second }) => second === value);
  const isAsPrinted = agreeing.some((observation) => observation.value === value);
  const isPinned = firmRelations.some((relation) => pins(field, value, relation));
  const isRepeated = distinct(clear.map(({ page }) => page)).length > 1 && readingsOf(observations).length === 1;
  const witnesses: [EvidenceName, boolean][] = [
    ['second_recogniser', isReadTwice],
    ['arithmetic', allHold && isPinned && isAsPrinted && (isReadTwice || clear.length > 0)],
    ['repeat', allHold && isRepeated],
  ];
  return witnesses.flatMap(([name, isThere]) => (isThere ? name : []));
}

/** An axis that has lost a digit is still an axis, and only its partner shows it. */
function isLoneAxis(agreeing: Observation[], { field, relations }: Evidence): boolean {
  if (!isAxis(field) || relations.some(({ pinsLastDigit }) => pinsLastDigit)) return false;
  return agreeing.every(({ source, impliesOtherAxis }) => source === 'ocr' && impliesOtherAxis !== 'surely');
}

function contradict(dossier: Dossier, { implied }: Relation, field: Quantity): Dossier {
  const nearest = minBy(implied, (other) => Math.abs(other - (dossier.value ?? 0))) ?? NaN;
  const rival = Number(nearest.toFixed(isField(field) ? FIELDS[field].decimals : 2));
  return { ...dossier, rivals: [...dossier.rivals, rival], doubts: [...dossier.doubts, 'contradicted'] };
}
