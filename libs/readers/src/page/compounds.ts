import { valueOf } from '../layout/tokens.js';
import type { MeasureTerm } from '../vocabulary/terms.js';
import type { Entry } from './entries.js';

/** One label may stand for several quantities: "CCT + AqD = 0.545 + 2.95 = 3.50 mm", "Axis K1/K2 41° / 131°". */
export function splitCompound(entry: Entry): Entry[] {
  if (entry.term === 'bothAxes') return entry.values.length % 2 === 0 ? inTurn(entry, ['flatAxis', 'steepAxis']) : [];
  if (entry.term !== 'summedACD') return [entry];
  const [first = 0, second = 0, sum = 0] = entry.values.map(valueOf);
  const isSum = entry.values.length % 3 === 0 && [first, second].some((part) => part < 1 || part > 100) && !(sum < 1);
  if (!isSum) return [{ ...entry, term: 'ACD' }];
  return inTurn(entry, entry.label.text.startsWith('cct') ? ['CCT', 'AQD', 'ACD'] : ['AQD', 'CCT', 'ACD']);
}

function inTurn(entry: Entry, terms: MeasureTerm[]): Entry[] {
  return terms.map((term, place) => ({
    ...entry,
    term,
    values: entry.values
      .filter((_, index) => index % terms.length === place)
      .map((token) => ({ ...token, text: token.text.replace('+', '') })),
  }));
}
