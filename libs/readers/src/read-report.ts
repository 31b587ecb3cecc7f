import { initialsOf, type EyeSide } from '#biometry';
import type { PagedDocument } from '#pages';
import { holdsBiometry, posteriorPartOf, type Observation, type SourceRecord } from './evidence/record.js';
import { byEye, numbersOf } from './evidence/numbers.js';
import { withRemarks } from './evidence/remarks.js';
import { parseDate } from './identity/dates.js';
import { companionOf, intoExams, isKnownLatest } from './identity/exams.js';
import { descriptionOf, labelDossiersOf } from './identity/labels.js';
import { areTwoPeople, isUntied, refuseSeveralPatients, type DateReader } from './identity/patients.js';
import { distinct } from './lists.js';
import type { LocalReading } from './local-reading.js';
import type { Plugin } from './plugin.js';
import { readSources, type SourceOptions } from './read-sources.js';
import { doubted } from './values/reading.js';
import { hasSureDigits } from './verdict/decide.js';
import type { DoubtName } from './verdict/doubts.js';
import { WARNINGS, warningsAbout } from './warnings.js';

const WELL_READ = { numbers: 6, share: 0.8 };

/** Finding nothing is no error here, since a model may still read the file. Two patients in one file are. */
export async function readReport(
  document: PagedDocument,
  plugins: Plugin[] = [],
  onReport?: SourceOptions['onReport'],
): Promise<LocalReading> {
  const failed = new Set<string>();
  const onFailure = (name: string): void => void failed.add(name);
  const records = await readSources(document, {
    readers: plugins.flatMap(({ readers }) => readers ?? []),
    onFailure,
    onReport,
  });
  const measured = records.filter(holdsBiometry);
  // A cover sheet comes from another computer, whose dates may run the other way.
  const otherDates = distinct(measured.flatMap(({ dates }) => dates));
  const parsers = plugins.flatMap(({ dateParsers }) => dateParsers ?? []);
  const readDate: DateReader = (text) => (text ? parseDate(text, otherDates, parsers, onFailure) : []);

  // A letter may name anyone, so only the reports' own pages and a DICOM header count.
  const ofReports = records.filter(
    (record) => measured.includes(record) || record.page === null || record.hasUnplacedValues || record.isLooseHeader,
  );
  const letters = measured.length > 0 ? records.filter((record) => !ofReports.includes(record)) : [];
  refuseSeveralPatients(ofReports, readDate);

  const exams = intoExams(measured, readDate);
  const [own = []] = exams;
  const companion = companionOf(exams, readDate).map(posteriorPartOf);
  const exam = [...own, ...companion];
  const identifying = ofReports.filter(
    (record) => own.includes(record) || (!measured.includes(record) && (record.page === null || record.isLooseHeader)),
  );
  const strangers = letters.filter(({ person }) =>
    identifying.some((record) => areTwoPeople(person, record.person, readDate)),
  );
  const remarks = [...exam, ...letters].flatMap((record) => (strangers.includes(record) ? [] : record.remarks));
  const ofExam: DoubtName[] = isKnownLatest(exams, readDate) ? [] : ['maybeNotLatest'];
  const tied = exam.flatMap((record) => {
    const ofPage: DoubtName[] = isUntied(record, identifying) ? ['unnamedPage'] : [];
    return record.observations.map((observation) => doubted(observation, ...ofExam, ...ofPage));
  });
  const observations = withRemarks(tied, remarks);
  const main = own.find(({ knowsLayout }) => knowsLayout) ?? own[0];
  const numbers = numbersOf(observations, exam);
  const reading: LocalReading = {
    reader: main?.reader ?? null,
    byDeviceReader: main?.knowsLayout ?? false,
    ...descriptionOf(identifying),
    posteriorDevice: exam.findLast(({ profile }) => profile?.tomographer)?.profile?.tomographer,
    labels: labelDossiersOf(identifying, readDate),
    numbers,
    exact: exam.length > 0 && exam.every(({ source, hasUnplacedValues }) => source === 'exact' && !hasUnplacedValues),
    printedNumbers:
      exam.length > 0 && areReadWell(records, numbers) ? distinct(records.flatMap((record) => record.numbers)) : null,
    lookAlikes: byEye((eye) => lookAlikesOf(observations.filter((observation) => observation.eye === eye))),
    inLetters: letters.flatMap(({ person: { name, id, birthDate } }) =>
      [initialsOf(name?.text ?? ''), id?.text, ...readDate(birthDate?.text ?? '')].flatMap((text) => text ?? []),
    ),
    warnings: [...warningsAbout(observations, numbers), ...records.flatMap(({ warnings }) => warnings)],
  };

  const { warnings } = reading;
  // A fax's cover may well name its sender.
  const stranger = strangers.find(({ person }) => person.id ?? person.birthDate);
  if (stranger?.page) warnings.push(WARNINGS.otherPatientNamed(stranger.page));
  if (exams.length > (companion.length > 0 ? 2 : 1))
    warnings.push(WARNINGS.severalExams(exam.flatMap(({ page }) => page ?? [])));
  if (records.some(({ hasUnplacedValues }) => hasUnplacedValues)) warnings.push(WARNINGS.eyeUnknown());
  warnings.push(...[...failed].map(WARNINGS.pluginFailed));
  return reading;
}

/** Where OCR is sure of nearly all that it found, a number that it saw nowhere is unlikely to be on the page. */
function areReadWell(records: SourceRecord[], numbers: LocalReading['numbers']): boolean {
  const all = Object.values(numbers);
  const isScanReadWell = all.filter(hasSureDigits).length >= Math.max(WELL_READ.numbers, WELL_READ.share * all.length);
  return records.every(({ source }) => source === 'text-layer' || (source === 'ocr' && isScanReadWell));
}

function lookAlikesOf(ofEye: Observation[]): LocalReading['lookAlikes'][EyeSide] {
  const valuesOf = (fields: RegExp): number[] =>
    distinct(ofEye.filter(({ field }) => fields.test(field)).map(({ value }) => value));
  return { K: valuesOf(/^(mean|total)_K$/), ACD: valuesOf(/^aqueous_depth$/) };
}
