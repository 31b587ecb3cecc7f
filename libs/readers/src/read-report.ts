import {
  EYE_LABELS,
  EYES,
  DEVICES,
  FIELDS,
  isPosteriorField,
  NUMBER_FIELD_NAMES,
  type EyeSide,
  type Warning,
} from '#biometry';
import type { PagedDocument } from '#pages';
import { parseDate } from './dates.js';
import { readSheet } from './devices/choose-reader.js';
import { hasEmbeddedPdf, readDicom } from './dicom/read-dicom.js';
import { deriveMissing } from './evidence/derive.js';
import { examinePage } from './evidence/examine-page.js';
import { intoExams } from './evidence/exams.js';
import { labelsOf } from './evidence/labels.js';
import { refuseSeveralPatients, type DateReader } from './evidence/patients.js';
import { holdsBiometry, type Observation, type SourceRecord } from './evidence/record.js';
import { rereadUnknownWords } from './evidence/unread-words.js';
import { weighEye } from './evidence/weigh.js';
import { sheetOf } from './layout/sheet.js';
import { distinct, groupBy } from './lists.js';
import type { LocalReading } from './local-reading.js';
import { slotOf } from './page/sighting.js';
import type { Plugin } from './plugin.js';
import { isField } from './quantities.js';
import { WARNINGS } from './warnings.js';

const WELL_READ = { numbers: 6, share: 0.8 };

/** Finding nothing is no error here, since a model may still read the file. Two patients in one file are. */
export async function readReport(document: PagedDocument, plugins: Plugin[] = []): Promise<LocalReading> {
  const failed = new Set<string>();
  const records = await readSources(document, plugins, (name) => failed.add(name));
  const readDate = dateReader(records, plugins, (name) => failed.add(name));
  const measured = records.filter(holdsBiometry);
  // A cover sheet may name anyone, so only the report's own pages and a DICOM header count.
  const ofReport = records.filter(
    (record) => measured.includes(record) || record.page === null || record.hasUnplacedValues,
  );
  refuseSeveralPatients(ofReport, readDate);

  const [exam = [], ...otherExams] = intoExams(measured, readDate);
  const header = records.filter((record) => record.page === null && !exam.includes(record));
  const isNamed = ofReport.some(({ people: [person] }) => person?.id ?? person?.name);
  const frontPages = isNamed ? [] : records.filter(({ people: [person] }) => person?.birthDate && person.name);
  const { labels, warnings } = labelsOf([...header, ...exam], frontPages.slice(0, 1), readDate);
  const main = exam.find(({ knowsLayout }) => knowsLayout) ?? exam[0];
  const reading: LocalReading = {
    reader: main?.reader ?? null,
    byDeviceReader: main?.knowsLayout ?? false,
    labels,
    findings: {},
    exact: exam.length > 0 && exam.every(({ source, hasUnplacedValues }) => source === 'exact' && !hasUnplacedValues),
    printedNumbers: null,
    lookAlikes: { right_eye: { K: [], ACD: [] }, left_eye: { K: [], ACD: [] } },
    warnings,
  };
  const observations = exam.flatMap((record) => record.observations);
  for (const eye of EYES)
    addEye(
      reading,
      eye,
      observations.filter((observation) => observation.eye === eye),
    );

  if (exam.length > 0 && records.every(({ source }) => source === 'text-layer' || isReadWell(source, reading)))
    reading.printedNumbers = distinct(records.flatMap(({ numbers }) => numbers));

  const unclearPages = exam.filter(({ isLayoutUnclear }) => isLayoutUnclear).flatMap(({ page }) => page ?? []);
  for (const finding of Object.values(reading.findings)) {
    if (finding.state === 'unconfirmed' && unclearPages.includes(finding.page ?? 0)) finding.mayBeMisplaced = true;
  }

  if (unclearPages.length > 0) warnings.push(WARNINGS.layoutUnclear(unclearPages));
  if (otherExams.length > 0) warnings.push(WARNINGS.severalExams(exam.flatMap(({ page }) => page ?? [])));
  if (records.some(({ hasUnplacedValues }) => hasUnplacedValues)) warnings.push(WARNINGS.eyeUnknown());
  if (exam.some(({ eyesByConvention }) => eyesByConvention)) warnings.push(WARNINGS.eyesByPosition());
  warnings.push(...markWarnings(observations), ...[...failed].map(WARNINGS.pluginFailed));
  return reading;
}

/** Where OCR has confirmed nearly all that it found, a number that it saw nowhere is unlikely to be on the page. */
function isReadWell(source: SourceRecord['source'], { findings }: LocalReading): boolean {
  // What the page itself leaves open says nothing of how well it was read.
  const readable = Object.values(findings).filter(({ open }) => !open);
  const confirmed = readable.filter(({ state }) => state === 'confirmed').length;
  return source === 'ocr' && confirmed >= Math.max(WELL_READ.numbers, WELL_READ.share * readable.length);
}

async function readSources(
  document: PagedDocument,
  plugins: Plugin[],
  onFailure: (name: string) => void,
): Promise<SourceRecord[]> {
  const { dicom, pageCount } = document;
  const records = dicom ? [readDicom(dicom)] : [];
  // Frames only repeat the tags, but an embedded report holds more than they do.
  if (dicom && records.some(holdsBiometry) && !hasEmbeddedPdf(dicom)) return records;
  const readers = plugins.flatMap((plugin) => plugin.readers ?? []);
  for (let number = 1; number <= pageCount; number++) {
    const page = await document.page(number);
    const sheet = sheetOf(page);
    await rereadUnknownWords(page, sheet);
    records.push(
      await examinePage(page, sheet, readSheet(sheet, readers, onFailure), records, pageCount > 1 || dicom !== null),
    );
  }
  return records;
}

function dateReader(records: SourceRecord[], plugins: Plugin[], onFailure: (name: string) => void): DateReader {
  const parsers = plugins.flatMap((plugin) => plugin.dateParsers ?? []);
  // A cover sheet comes from another computer, whose dates may run the other way.
  const otherDates = distinct(records.filter(holdsBiometry).flatMap(({ dates }) => dates));
  return (text) => (text ? parseDate(text, otherDates, parsers, onFailure) : []);
}

function addEye(reading: LocalReading, eye: EyeSide, observations: Observation[]): void {
  const findings = weighEye(observations);
  if (deriveMissing(findings, observations).assumedIndex) reading.warnings.push(WARNINGS.indexAssumed(eye));
  const hasK = findings.has('K1_magnitude') || findings.has('K2_magnitude');
  const hasPosteriorK = DEVICES[reading.labels.data.biometer.device_name].pkDeviceName !== null;
  for (const field of NUMBER_FIELD_NAMES) {
    const applies = field === 'keratometric_index' ? hasK : hasPosteriorK || !isPosteriorField(field);
    const finding = findings.get(field);
    if (finding && applies) reading.findings[`${eye}.${field}`] = finding;
  }
  const valuesOf = (fields: RegExp): number[] =>
    distinct(observations.filter(({ field }) => fields.test(field)).map(({ value }) => value));
  reading.lookAlikes[eye] = { K: valuesOf(/^(mean|total)_K$/), ACD: valuesOf(/^aqueous_depth$/) };
}

function markWarnings(observations: Observation[]): Warning[] {
  return [
    ...groupBy(
      observations.filter(({ mark }) => mark),
      slotOf,
    ),
  ].flatMap(([path, [first]]) =>
    first?.mark && isField(first.field)
      ? [WARNINGS.deviceMark(path, `${EYE_LABELS[first.eye]}: ${FIELDS[first.field].label}`, first.mark)]
      : [],
  );
}
