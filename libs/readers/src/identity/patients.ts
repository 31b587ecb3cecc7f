import { BiomError } from '#biometry';
import { fold } from '../vocabulary/lookup.js';
import { compareValues, holdsBiometry, type Identity, type Printed, type SourceRecord } from '../evidence/record.js';

const MIN_SHARED_VALUES = 2;

export type DateReader = (text: string) => string[];

/** `unclear` is a difference that a misread character or two would explain. */
type Likeness = 'same' | 'different' | 'unclear' | 'unknown';

export function refuseSeveralPatients(records: SourceRecord[], readDate: DateReader): void {
  for (const [index, first] of records.entries()) {
    const second =
      first.listsPeople && holdsBiometry(first)
        ? first
        : records.slice(index + 1).find(({ person }) => areTwoPeople(first.person, person, readDate));
    if (!second) continue;
    const [here, there] = [first.page, second.page].map((page) =>
      page === null ? 'the DICOM header' : `page ${page}`,
    );
    const where = here === there ? `on ${here}` : `${here} and ${there}`;
    throw new BiomError(
      'MULTIPLE_PATIENTS',
      `This file holds more than one patient (${where}). Upload one patient's report at a time.`,
    );
  }
}

export const isNamed = ({ person }: SourceRecord): boolean => !!(person.name ?? person.id ?? person.birthDate);

/**
 * A page that names nobody may be anybody's, unless it repeats the named pages' values, counts itself as a later page,
 * or is the headless rest of a PDF that no device printed.
 */
export function isUntied(record: SourceRecord, exam: SourceRecord[]): boolean {
  const named = exam.filter(isNamed);
  if (isNamed(record) || named.length === 0 || named.some(({ page }) => page === null)) return false;
  if (named.some((other) => compareValues(other, record).alike >= MIN_SHARED_VALUES)) return false;
  return !record.continues || !named.some(({ page }) => (page ?? 0) < (record.page ?? 0));
}

const comparePeople = (a: Identity, b: Identity, readDate: DateReader): Likeness[] => [
  compareNames(a.name, b.name),
  compareIds(a.id, b.id),
  compareDates(a.birthDate, b.birthDate, readDate),
];

/** Two of name, id and birth date agree, and the third does not differ. */
export function areSurelyOnePerson(a: Identity, b: Identity, readDate: DateReader): boolean {
  const known = comparePeople(a, b, readDate).filter((likeness) => likeness !== 'unknown');
  return known.length > 1 && known.every((likeness) => likeness === 'same');
}

export function areTwoPeople(a: Identity, b: Identity, readDate: DateReader): boolean {
  const [name, id, birth] = comparePeople(a, b, readDate);
  const count = (likeness: Likeness): number => [name, id, birth].filter((other) => other === likeness).length;
  // One person can have an id in each of two devices, or a name spelt in two ways, but only one birth date.
  if (birth === 'different' && a.birthDate?.sure && b.birthDate?.sure) return true;
  if (count('different') > 0) return count('same') < (a.id?.sure && b.id?.sure ? 2 : 1);
  return count('unclear') > 1 && count('same') === 0;
}

function compareIds(a: Printed | undefined, b: Printed | undefined): Likeness {
  if (!a || !b) return 'unknown';
  const [first = '', second = ''] = [a, b].map(({ text }) =>
    fold(text)
      .replace(/[^\p{L}\d]/gu, '')
      .replace(/^0+/, ''),
  );
  if (first === second) return 'same';
  if (/\d/.test(first) && (a.sure && b.sure ? first.replace(/\D/g, '') !== second.replace(/\D/g, '') : false))
    return 'different';
  return editDistance(first, second) > 2 ? 'different' : 'unclear';
}

export function compareDates(a: Printed | undefined, b: Printed | undefined, readDate: DateReader): Likeness {
  const [first = [], second = []] = [a, b].map((date) => (date ? readDate(date.text) : []));
  if (first.length === 0 || second.length === 0) return 'unknown';
  if (first.some((date) => second.includes(date))) return 'same';
  const isFarOff = first.every((date) => second.every((other) => editDistance(date, other) > 2));
  return (a?.sure && b?.sure) || isFarOff ? 'different' : 'unclear';
}

/** Word by word and in any order, since devices differ on which name comes first, and some drop the middle one. */
function compareNames(a: Printed | undefined, b: Printed | undefined): Likeness {
  if (!a || !b) return 'unknown';
  const [fewer = [], more = []] = [a, b]
    .map(({ text }) => fold(text).match(/\p{L}+/gu) ?? [])
    .sort((x, y) => x.length - y.length);
  const share = a.sure && b.sure ? 0 : 0.34;
  const isAlike = (word: string, other: string): boolean =>
    editDistance(word, other) <= share * Math.max(word.length, other.length);
  const isInitial = (word: string, other: string): boolean =>
    Math.min(word.length, other.length) === 1 && word[0] === other[0];
  const wordsMatch = fewer.every((word) => more.some((other) => isAlike(word, other) || isInitial(word, other)));
  return wordsMatch || editDistance(fewer.join(''), more.join('')) <= (share > 0 ? 2 : 0) ? 'same' : 'different';
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(
        (above[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (above[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]),
      );
    }
    above = row;
  }
  return above[b.length] ?? 0;
}
