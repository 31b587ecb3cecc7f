import { EVIDENCE, isDerivation } from './evidence.js';
import type { FieldCheck } from './result.js';

// How to put an entry of `fields` or `labels` into words. An earlier release's entries have no doubts or evidence.

type Check = FieldCheck<unknown> | undefined;

export type DoubtMark = 'unconfirmed' | 'not read' | 'conflict';

/** Null when nothing is doubted. An unconfirmed entry with no value was printed, but could not be read. */
export function markOf(check: Pick<FieldCheck, 'state'> | undefined, value: unknown): DoubtMark | null {
  if (!check || check.state === 'confirmed') return null;
  return check.state === 'unconfirmed' && value === null ? 'not read' : check.state;
}

export function reasonsOf(check: Check): string[] {
  return [...new Set(check?.doubts?.map(({ reason }) => reason))];
}

/** "worked out from the radius", or null for a value that the report prints. */
export function derivationOf(check: Check): string | null {
  const name = check?.evidence?.find(isDerivation);
  return (name && EVIDENCE[name]) ?? null;
}
