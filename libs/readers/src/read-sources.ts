import type { Page, PagedDocument } from '#pages';
import { readExport } from './device-exports/read-export.js';
import { readByPlugin } from './devices/plugged.js';
import { recognise } from './devices/recognise.js';
import { hasEmbeddedPdf, readDicom } from './dicom/read-dicom.js';
import { examine } from './evidence/examine.js';
import { lostAxesOn } from './evidence/lost-axes.js';
import { isWorthReading } from './evidence/markups.js';
import { holdsBiometry, type SourceRecord } from './evidence/record.js';
import { rereadUnknownWords } from './evidence/unread-words.js';
import { interpret, type Report } from './interpret.js';
import { withoutFigures } from './layout/figures.js';
import { isLetter, reportsOn } from './layout/reports.js';
import { leastLettersOn } from './pictures-worth-reading.js';
import type { Reader } from './plugin.js';
import { sheetOf } from './text/sheet.js';
import { withLabelsOnOneLine } from './text/stacked-labels.js';
import { WARNINGS } from './warnings.js';

export interface SourceOptions {
  readers: Reader[];
  onFailure: (reader: string) => void;
  /** Called with each report as its words were understood. */
  onReport?: (page: Page, report: Report) => void;
}

/** A record of an export or a DICOM file's tags, and one of each report and letter on each page. */
export async function readSources(document: PagedDocument, options: SourceOptions): Promise<SourceRecord[]> {
  if (document.deviceExport) return [readExport(document.deviceExport)];
  const { dicom, pageCount } = document;
  const records = dicom ? [readDicom(dicom)] : [];
  // Frames only repeat the tags, but an embedded report holds more than they do.
  if (dicom && records.some(holdsBiometry) && !hasEmbeddedPdf(dicom)) return records;
  for (let number = 1; number <= pageCount; number++) {
    const page = await document.page(number);
    const reports = await reportsWithPictures(page, records, options);
    for (const [view, report] of reports) {
      options.onReport?.(view, report);
      const record = await examine(view, report, records);
      const sharesSheet = reports.some(([, other]) => other !== report && other.readings.length > 0);
      records.push({ ...record, isLooseHeader: sharesSheet && !isLetter(report.layout.sheet.tokens) });
    }
    if (page.markups.some(isWorthReading)) records.at(-1)?.warnings.push(WARNINGS.noteOnPage(number));
  }
  return records;
}

/** Each report with the view of the page that holds its words. */
async function reportsWithPictures(
  page: Page,
  earlier: SourceRecord[],
  options: SourceOptions,
): Promise<[Page, Report][]> {
  const inText = await reportsOf(page, options);
  const leastLetters = leastLettersOn(
    page,
    inText,
    earlier.flatMap(({ observations }) => observations),
  );
  const reports: [Page, Report][] = [];
  for (const view of (await page.withPictures?.(leastLetters)) ?? [page]) {
    for (const report of view === page ? inText : await reportsOf(view, options)) reports.push([view, report]);
  }
  return reports;
}

async function reportsOf(page: Page, { readers, onFailure }: SourceOptions): Promise<Report[]> {
  const whole = sheetOf(page, page.words);
  const reports: Report[] = [];
  for (const part of reportsOn(whole)) {
    const plain = withLabelsOnOneLine(withoutFigures(part));
    const device = recognise(plain);
    const { vocabulary } = device.profile ?? {};
    const axes = await lostAxesOn(page, plain);
    const sheet = vocabulary || axes.length > 0 ? sheetOf(plain, [...plain.words, ...axes], vocabulary) : plain;
    await rereadUnknownWords(page, sheet);
    reports.push(interpret(sheet, device));
  }
  const plugged = readByPlugin(whole, reports, readers, onFailure);
  if (!plugged) return reports;
  // A plug-in reads the whole page, and the headers of its parts still tell whether it is one patient's.
  const headers = reports.filter(({ layout }) => reports.length > 1 && !isLetter(layout.sheet.tokens));
  return [plugged, ...headers.map((report) => ({ ...report, isPlugged: true, readings: [], statuses: [] }))];
}
