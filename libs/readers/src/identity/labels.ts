import { initialsOf, type BiometryData, type LabelPath } from '#biometry';
import type { Printed, SourceRecord } from '../evidence/record.js';
import { distinct, groupBy, minBy } from '../lists.js';
import { dossierOf, type Dossier } from '../verdict/decide.js';
import { DOUBTS } from '../verdict/doubts.js';
import type { DateReader } from './patients.js';

export type LabelDossiers = Partial<Record<LabelPath, Dossier<string>>>;

const SOURCE_WEIGHT = { exact: 100, 'text-layer': 10, ocr: 1 };

/** Device, initials and gender, which have no state: each is the one that the most trusted pages give. */
export function descriptionOf(
  exam: SourceRecord[],
): Pick<BiometryData, 'biometer'> & Pick<BiometryData['patient'], 'name' | 'gender'> {
  const biometer =
    mostTrusted(exam, ({ biometer }) => (biometer?.device_name === 'Other' ? undefined : biometer)) ??
    mostTrusted(exam, ({ biometer }) => (biometer?.manufacturer === 'Other' ? undefined : biometer));
  return {
    biometer: biometer ?? { device_name: 'Other', manufacturer: 'Other' },
    name: initialsOf(mostTrusted(exam, ({ person }) => person.name?.text) ?? ''),
    gender: mostTrusted(exam, ({ gender }) => gender) ?? null,
  };
}

function mostTrusted<Value>(
  records: SourceRecord[],
  pick: (record: SourceRecord) => Value | undefined,
): Value | undefined {
  const voters = records.filter((record) => pick(record) !== undefined);
  const parties = [...groupBy(voters, (record) => JSON.stringify(pick(record))).values()];
  const [winner] = minBy(parties, (party) => -party.reduce((sum, { source }) => sum + SOURCE_WEIGHT[source], 0)) ?? [];
  return winner && pick(winner);
}

/** The id, the dates and each eye's status, from the examination's own pages and tags alone. */
export function labelDossiersOf(exam: SourceRecord[], readDate: DateReader): LabelDossiers {
  const all = (pick: (record: SourceRecord) => Printed | undefined): Printed[] =>
    exam.flatMap((record) => pick(record) ?? []);
  // An examination's pages may be printed, and so dated, on several days.
  const examDateText = mostTrusted(exam, ({ examDate }) =>
    examDate && readDate(examDate.text).length > 0 ? examDate.text : undefined,
  );
  const examDate = weigh(
    all((record) => record.examDate).filter(({ text }) => text === examDateText),
    readDate,
  );
  const readBirthDate: DateReader = (text) => readDate(text).map((date) => beforeExam(date, text, examDate?.value));
  const ids = all(({ person }) => person.id);
  const labels: LabelDossiers = {
    // A DICOM header may hold the hospital's id, and the page inside it the device's.
    'patient.id': weigh(
      ids.some(({ page }) => page === null) ? ids.filter(({ page }) => page === null) : ids,
      (text) => [text],
    ),
    'patient.date_of_birth': weigh(
      all(({ person }) => person.birthDate),
      readBirthDate,
    ),
    exam_date: examDate,
  };
  for (const [path, statuses] of groupBy(
    exam.flatMap((record) => record.statuses),
    ({ path }) => path,
  ))
    labels[path] = weigh(statuses, (text) => [text]);
  return labels;
}

/** `meanings` gives every value that a printed text could stand for. */
function weigh(prints: Printed[], meanings: (text: string) => string[]): Dossier<string> | undefined {
  const readable = prints.filter(({ text }) => meanings(text).length > 0);
  // What both recognisers read alike outweighs what one read once.
  const counted = readable.some(({ sure }) => sure) ? readable.filter(({ sure }) => sure) : readable;
  const best = minBy(counted, ({ text, evidence }) => meanings(text).length - evidence.length / 10);
  if (!best) return undefined;
  const [value = '', ...otherWays] = meanings(best.text);
  const agreeing = counted.filter(({ text }) => meanings(text).includes(value));
  const dossier = dossierOf(value, {
    exact: best.evidence.includes('text_layer') || best.page === null,
    doubts: [...best.doubts, ...readable.flatMap(({ doubts }) => doubts.filter((name) => DOUBTS[name].sticks))],
    evidence: agreeing.flatMap(({ evidence }) => evidence),
    page: best.page,
    box: best.box,
  });
  const others = counted.filter((print) => !agreeing.includes(print)).flatMap(({ text }) => meanings(text));
  const seconds = best.sure ? [] : agreeing.flatMap(({ rival }) => (rival ? meanings(rival) : []));
  if (otherWays.length > 0) dossier.doubts.push('dayOrMonth');
  if (seconds.length > 0) dossier.doubts.push('recognisersDiffer');
  const rivals = distinct([...otherWays, ...others, ...seconds]);
  // Of two that differ, neither is returned, even from a text layer.
  return { ...dossier, rivals, exact: dossier.exact && rivals.length === 0 };
}

/** A year printed with two digits is of the century that has the patient born before the examination. */
function beforeExam(date: string, printed: string, examDate: string | null | undefined): string {
  const hasFullYear = printed.includes(date.slice(0, 4));
  return !hasFullYear && date > (examDate ?? '2030') ? `${Number(date.slice(0, 4)) - 100}${date.slice(4)}` : date;
}
