import { emptyMeasurements, EYES, initialsOf, type Measurements, type Warning } from '#biometry';
import { groupBy, minBy, unanimous } from '../lists.js';
import { WARNINGS } from '../warnings.js';
import type { DateReader } from './patients.js';
import type { Identity, SourceRecord } from './record.js';

const SOURCE_WEIGHT = { exact: 100, 'text-layer': 10, ocr: 1 };

/** Device, patient, dates and each eye's status, with every number still null. `context` fills what `exam` leaves out. */
export function labelsOf(
  exam: SourceRecord[],
  context: SourceRecord[],
  readDate: DateReader,
): { labels: Measurements; warnings: Warning[] } {
  const vote = <Value>(pick: (record: SourceRecord) => Value | null | undefined): Value | null =>
    mostTrusted(exam, pick) ?? mostTrusted(context, pick);
  const printed = (key: keyof Identity): string | null => vote(({ people }) => people[0]?.[key]?.text);
  const dateIn = (pick: (record: SourceRecord) => string | undefined): string[] =>
    vote((record) => {
      const dates = readDate(pick(record) ?? '');
      return dates.length > 0 ? dates : null;
    }) ?? [];

  const labels = emptyMeasurements();
  const { data } = labels;
  const examDates = dateIn(({ examDate }) => examDate?.text);
  const birthDates = dateIn(({ people }) => people[0]?.birthDate?.text).map((date) =>
    beforeExam(date, printed('birthDate'), examDates),
  );
  data.biometer =
    vote(({ biometer }) => (biometer?.device_name === 'Other' ? null : biometer)) ??
    vote(({ biometer }) => (biometer?.manufacturer === 'Other' ? null : biometer)) ??
    data.biometer;
  data.patient = {
    name: initialsOf(printed('name') ?? ''),
    id: printed('id'),
    date_of_birth: unanimous(birthDates),
    gender: vote(({ gender }) => gender),
  };
  data.exam_date = unanimous(examDates);
  for (const eye of EYES) {
    data[eye].lens_status = unanimous(exam.flatMap(({ lensStatus }) => lensStatus[eye] ?? []));
    data[eye].post_refractive = unanimous(exam.flatMap(({ postRefractive }) => postRefractive[eye] ?? []));
  }
  return { labels, warnings: birthDates.length > 1 ? [WARNINGS.ambiguousBirthDate()] : [] };
}

function mostTrusted<Value>(
  records: SourceRecord[],
  pick: (record: SourceRecord) => Value | null | undefined,
): Value | null {
  const votes = records.flatMap((record) => {
    const value = pick(record);
    return value === null || value === undefined ? [] : [{ value, weight: SOURCE_WEIGHT[record.source] }];
  });
  const parties = [...groupBy(votes, ({ value }) => JSON.stringify(value)).values()];
  return minBy(parties, (party) => -party.reduce((sum, { weight }) => sum + weight, 0))?.[0]?.value ?? null;
}

/** A year printed with two digits is of the century that has the patient born before the examination. */
function beforeExam(date: string, printed: string | null, [examDate = '2030']: string[]): string {
  const hasFullYear = printed?.includes(date.slice(0, 4)) ?? true;
  return !hasFullYear && date > examDate ? `${Number(date.slice(0, 4)) - 100}${date.slice(4)}` : date;
}
