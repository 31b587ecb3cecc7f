import { distinct } from '../lists.js';
import { isSame, type Quantity } from '../quantities.js';
import { holds, pins, type Relation } from './arithmetic.js';
import type { Observation } from './record.js';

/** All that speaks of one quantity of one eye. */
export interface Evidence {
  field: Quantity;
  observations: Observation[];
  relations: Relation[];
  /** Those whose witnesses are beyond doubt themselves. */
  firmRelations: Relation[];
}

interface Candidate {
  value: number;
  /** One for each time a recogniser read it, and two for a text layer. */
  votes: number;
  byFirstRecogniser: boolean;
  /** Every relation holds. */
  fits: boolean;
  isPinned: boolean;
}

/** Every value that a recogniser read, or may have meant. */
export function readingsOf(observations: Observation[]): number[] {
  return distinct([
    ...observations.map(({ value }) => value),
    ...observations.flatMap(({ second, source }) => (source === 'ocr' && typeof second === 'number' ? [second] : [])),
    ...observations.flatMap(({ alternatives = [] }) => alternatives),
  ]);
}

/** The readings that the evidence cannot rule out. More than one is a conflict. */
export function survivors(evidence: Evidence): number[] {
  const all = readingsOf(evidence.observations)
    .filter((value, index, values) => !values.slice(0, index).some((other) => isSame(evidence.field, other, value)))
    .map((value) => describe(value, evidence));
  // An axis that gained a digit is mended only if no reading fits as it stands.
  const needsMending = !all.some(({ votes, fits }) => votes > 0 && fits);
  const contenders = all.filter(({ votes, fits }) => votes > 0 || (needsMending && fits));
  const left = contenders.filter((candidate) => !contenders.some((rival) => beats(rival, candidate)));
  return (left.length > 0 ? left : contenders).map(({ value }) => value);
}

function describe(value: number, { field, observations, relations }: Evidence): Candidate {
  const first = observations.filter((other) => other.value === value);
  const typed = first.filter(({ source }) => source !== 'ocr');
  const second = observations.filter((other) => other.source === 'ocr' && other.second === value);
  return {
    value,
    votes: first.length + typed.length + second.length,
    byFirstRecogniser: first.length > 0,
    fits: relations.every((relation) => holds(field, value, relation)),
    isPinned: relations.some((relation) => pins(field, value, relation)),
  };
}

/** Only a reading seen once can fall: to three that agree, or to the arithmetic. */
function beats(rival: Candidate, candidate: Candidate): boolean {
  if (candidate.votes > 1) return false;
  if (rival.votes >= 3 || (rival.fits && !candidate.fits)) return true;
  return rival.fits && rival.isPinned && !candidate.isPinned && !candidate.byFirstRecogniser;
}
