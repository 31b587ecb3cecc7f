import { FIELDS, isAccepted, type FieldCheck } from '#biometry';
import { distinct, groupBy, minBy } from '../lists.js';
import { isAxis, isField, isSame, type Quantity } from '../quantities.js';
import { holds, pins, relationsOf, type Relation } from './arithmetic.js';
import { isFirm, type Observation } from './record.js';

/** What the file's own evidence says of one number. */
export interface Finding extends FieldCheck {
  value: number | null;
  exact: boolean;
  /** The page itself leaves the value open, so no further reading of it can confirm it. */
  open?: boolean;
}

/** Turns all observations of one eye into a finding for each quantity. */
export function weighEye(observations: Observation[]): Map<Quantity, Finding> {
  const pools = new Map(
    [...groupBy(observations, ({ field }) => field)].map(([field, all]) => [field, strongest(all)]),
  );
  const readings = (field: Quantity): number[] => candidatesOf(pools.get(field) ?? []);
  const firmReadings = (field: Quantity): number[] =>
    distinct((pools.get(field) ?? []).filter(isFirm).map(({ value }) => value));
  const likeliest = (field: Quantity): number[] =>
    firmReadings(field).length > 0 ? firmReadings(field) : readings(field);
  return new Map(
    [...pools].map(([field, pool]) => {
      const coarse = pool.some((observation) => observation.coarse);
      const evidence = {
        field,
        pool,
        relations: relationsOf(field, likeliest, coarse),
        firmRelations: relationsOf(field, firmReadings, coarse),
      };
      return [
        field,
        withinRange(field, pool.some(({ source }) => source === 'exact') ? weighExact(evidence) : weighRead(evidence)),
      ];
    }),
  );
}

interface Evidence {
  field: Quantity;
  pool: Observation[];
  relations: Relation[];
  /** Those whose witnesses are beyond doubt themselves. */
  firmRelations: Relation[];
}

function strongest(observations: Observation[]): Observation[] {
  const printed = observations.filter(({ estimated }) => !estimated);
  return printed.length > 0 ? printed : observations;
}

function candidatesOf(pool: Observation[]): number[] {
  return distinct([
    ...pool.map(({ value }) => value),
    ...pool.flatMap(({ second, source }) => (source === 'ocr' && typeof second === 'number' ? [second] : [])),
    ...pool.flatMap(({ alternatives = [] }) => alternatives),
  ]);
}

function weighExact({ field, pool, firmRelations }: Evidence): Finding {
  const exact = pool.filter(({ source }) => source === 'exact');
  const { value, estimated, doubtful } = exact[0] as Observation;
  const { page, box } = pool.find((other) => other.box && isSame(field, other.value, value)) ?? {
    page: null,
    box: null,
  };
  const base = { value, page, box, exact: !estimated && !doubtful };
  const rivals = pool
    .filter((other) => isFirm(other) && !isSame(field, other.value, value))
    .map((other) => other.value);
  // Axes that are not 90° apart are a clinical warning: the page does say so.
  const broken =
    isAxis(field) || field === 'CCT' ? [] : firmRelations.filter((relation) => !holds(field, value, relation));
  const isExcused = firmRelations.some((relation) => relation.binding && holds(field, value, relation));
  const implied = isExcused ? [] : broken.slice(0, 1).map((relation) => impliedBy(relation, field, value));
  if (rivals.length + implied.length > 0)
    return { ...base, state: 'conflict', candidates: distinct([value, ...rivals, ...implied]) };
  const isSure = exact.some((other) => !other.estimated && !other.doubtful);
  return isSure ? { ...base, exact: true, state: 'confirmed' } : { ...base, state: 'unconfirmed', open: estimated };
}

function weighRead(evidence: Evidence): Finding {
  const { field, pool, relations, firmRelations } = evidence;
  const [value = NaN, ...rivals] = survivors(evidence);
  const agreeing = pool.filter((other) => isSame(field, other.value, value) || other.alternatives?.includes(value));
  const { page, box } = agreeing[0] ?? pool[0] ?? { page: null, box: null };
  const conflict = (others: number[]): Finding => ({
    value: null,
    state: 'conflict',
    candidates: distinct([value, ...others]),
    page,
    box,
    exact: false,
  });
  if (rivals.length > 0) return conflict(rivals);

  const readTwice = agreeing.some(({ second }) => second === value);
  const isTyped = agreeing.some(({ source }) => source !== 'ocr');
  const isSupported = relations.some(
    (relation) => holds(field, value, relation) && (relation.binding || relation.pinsLastDigit),
  );
  const broken = firmRelations.filter((relation) => !holds(field, value, relation));
  const [refutation] = broken.filter(({ binding }) => binding || (!readTwice && !isTyped && !isSupported));
  if (refutation && !(isSupported && readTwice)) return conflict([impliedBy(refutation, field, value)]);

  const found = { value, page, box, exact: false };
  const isContradicted = broken.length > 0 && !(isSupported && (readTwice || isTyped));
  if (isContradicted || agreeing.every(({ estimated }) => estimated))
    return { ...found, state: 'unconfirmed', open: true };
  const plain = agreeing.filter(({ doubtful }) => !doubtful);
  const clear = plain.filter((other) => other.clear);
  const isPinned = firmRelations.some((relation) => pins(field, value, relation));
  const allHold = relations.every((relation) => holds(field, value, relation));
  // Both recognisers see only the digits that the first one found, and an axis short of a digit is still an axis.
  const lacksPartner =
    isAxis(field) &&
    !isTyped &&
    !relations.some(({ pinsLastDigit }) => pinsLastDigit) &&
    !agreeing.some(({ impliesOtherAxis }) => impliesOtherAxis === 'surely');
  if (lacksPartner) return { ...found, state: 'unconfirmed' };
  const isConfirmed =
    (clear.length > 0 && readTwice && (allHold || isSupported)) ||
    (plain.length > 0 &&
      isPinned &&
      (readTwice || clear.length > 0) &&
      allHold &&
      agreeing.some((other) => other.value === value)) ||
    (distinct(clear.map((other) => other.page)).length > 1 && allHold && candidatesOf(pool).length === 1);
  return { ...found, state: isConfirmed ? 'confirmed' : 'unconfirmed' };
}

/** A reading falls when only one recogniser saw it, once, and the arithmetic or another page speaks for a rival. */
function survivors({ field, pool, relations }: Evidence): number[] {
  const votes = (value: number): number =>
    pool.reduce(
      (sum, other) =>
        sum +
        Number(other.value === value) * (other.source === 'ocr' ? 1 : 2) +
        Number(other.source === 'ocr' && other.second === value),
      0,
    );
  const misses = (value: number): number => relations.filter((relation) => !holds(field, value, relation)).length;
  const isPinned = (value: number): boolean => relations.some((relation) => pins(field, value, relation));
  const all = candidatesOf(pool).filter(
    (value, index, list) => !list.slice(0, index).some((other) => isSame(field, other, value)),
  );
  const voted = all.filter((value) => votes(value) > 0);
  // An axis that gained a digit is mended only if no reading as it stands fits the other axis.
  const mended = voted.some((value) => misses(value) === 0)
    ? []
    : all.filter((value) => votes(value) === 0 && misses(value) === 0);
  const contenders = [...voted, ...mended];
  const isBeaten = (value: number, by: number): boolean =>
    (votes(value) <= 1 && (votes(by) >= 3 || (misses(by) === 0 && misses(value) > 0))) ||
    (votes(value) <= 1 &&
      pool.every((other) => other.value !== value) &&
      misses(by) === 0 &&
      isPinned(by) &&
      !isPinned(value));
  const left = contenders.filter((value) => !contenders.some((other) => other !== value && isBeaten(value, other)));
  return left.length > 0 ? left : contenders;
}

function impliedBy({ implied }: Relation, field: Quantity, value: number): number {
  const nearest = minBy(implied, (other) => Math.abs(other - value)) ?? value;
  return Number(nearest.toFixed(isField(field) ? FIELDS[field].decimals : 2));
}

export function withinRange(field: Quantity, finding: Finding): Finding {
  const { value, candidates = [] } = finding;
  if (value === null || !isField(field) || isAccepted(field, value)) return finding;
  return { ...finding, value: null, state: 'conflict', candidates: distinct([value, ...candidates]) };
}
