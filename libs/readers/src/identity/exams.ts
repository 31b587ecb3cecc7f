import { distinct } from '../lists.js';
import { slotOf } from '../values/reading.js';
import { areSurelyOnePerson, compareDates, type DateReader } from './patients.js';
import { compareValues, type SourceRecord } from '../evidence/record.js';

/** Sorts one patient's pages into examinations, the one to return first: the latest of those with an axial length. */
export function intoExams(records: SourceRecord[], readDate: DateReader): SourceRecord[][] {
  const exams: SourceRecord[][] = [];
  for (const record of records) {
    const exam = exams.findLast((members) => members.every((member) => mayBeOneExam(member, record, readDate)));
    if (exam) exam.push(record);
    else exams.push([record]);
  }
  return exams.sort(
    (a, b) =>
      Number(hasLength(b)) - Number(hasLength(a)) ||
      dateOf(b, readDate).localeCompare(dateOf(a, readDate)) ||
      Number(isTomography(a)) - Number(isTomography(b)) ||
      slotsOf(b).length - slotsOf(a).length,
  );
}

/** Whether the dates show that the first of `intoExams` is the latest of its kind with an axial length. */
export function isKnownLatest(exams: SourceRecord[][], readDate: DateReader): boolean {
  const rivals = exams.filter((exam) => hasLength(exam) && exam[0]?.reader === exams[0]?.[0]?.reader);
  return rivals.length < 2 || rivals.every((exam) => dateOf(exam, readDate) !== '');
}

/** The tomographer's examination whose posterior K completes the first: of the same patient and day, and the only one. */
export function companionOf([first = [], ...others]: SourceRecord[][], readDate: DateReader): SourceRecord[] {
  const hasPosteriorK = (exam: SourceRecord[]): boolean => slotsOf(exam).some((slot) => slot.includes('.PK'));
  const isSameVisit = (record: SourceRecord): boolean =>
    first.some(
      ({ person, examDate }) =>
        areSurelyOnePerson(person, record.person, readDate) &&
        compareDates(examDate, record.examDate, readDate) === 'same',
    );
  const [companion = [], rival] = others.filter(
    (exam) => isTomography(exam) && hasPosteriorK(exam) && exam.some(isSameVisit),
  );
  const fits = hasLength(first) && !hasPosteriorK(first) && !rival && companion.every(isSameVisit);
  return fits && areTwoDevices(first[0], companion[0]) ? companion : [];
}

const isTomography = (exam: SourceRecord[]): boolean => exam.some(({ profile }) => profile?.tomographer);
const slotsOf = (exam: SourceRecord[]): string[] =>
  distinct(exam.flatMap(({ observations }) => observations.map(slotOf)));
const hasLength = (exam: SourceRecord[]): boolean => slotsOf(exam).some((slot) => slot.endsWith('.AL'));
const dateOf = (exam: SourceRecord[], readDate: DateReader): string =>
  exam.flatMap(({ examDate }) => (examDate ? readDate(examDate.text) : []))[0] ?? '';

function mayBeOneExam(a: SourceRecord, b: SourceRecord, readDate: DateReader): boolean {
  // A DICOM file's tags and its own pages.
  if (a.page === null || b.page === null) return true;
  if (areTwoDevices(a, b)) return false;
  const { alike, unlike } = compareValues(a, b);
  if (unlike >= 2) return false;
  const dates = compareDates(a.examDate, b.examDate, readDate);
  // Equal measurements under another date are a reprint, or the date was misread.
  return dates === 'same' || dates === 'unknown' || (alike >= 3 && unlike === 0);
}

function areTwoDevices(...pair: (SourceRecord | undefined)[]): boolean {
  const differ = (nameOf: (record: SourceRecord) => string | undefined): boolean =>
    distinct(pair.map((record) => record && nameOf(record)).filter((name) => name && name !== 'Other')).length > 1;
  // A maker that the result has no name for is known by its profile.
  return (
    differ(({ biometer, profile }) =>
      biometer?.manufacturer === 'Other' ? profile?.reader : biometer?.manufacturer,
    ) || differ(({ biometer }) => biometer?.device_name)
  );
}
