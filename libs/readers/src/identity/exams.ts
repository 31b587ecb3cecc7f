import { distinct } from '../lists.js';
import { slotOf } from '../values/reading.js';
import { compareDates, type DateReader } from './patients.js';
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
      slotsOf(b).length - slotsOf(a).length,
  );
}

/** Whether the dates show that the first of `intoExams` is the latest of its kind with an axial length. */
export function isKnownLatest(exams: SourceRecord[][], readDate: DateReader): boolean {
  const rivals = exams.filter((exam) => hasLength(exam) && exam[0]?.reader === exams[0]?.[0]?.reader);
  return rivals.length < 2 || rivals.every((exam) => dateOf(exam, readDate) !== '');
}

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

function areTwoDevices({ biometer: a }: SourceRecord, { biometer: b }: SourceRecord): boolean {
  if (!a || !b || a.manufacturer === 'Other' || b.manufacturer === 'Other') return false;
  return (
    a.manufacturer !== b.manufacturer ||
    (a.device_name !== b.device_name && a.device_name !== 'Other' && b.device_name !== 'Other')
  );
}
