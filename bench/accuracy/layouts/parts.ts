import { inventDate } from '../content/exam.js';
import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Printer } from '../drawing/printer.js';
import type { Cell, Sheet, TextStyle } from '../drawing/sheet.js';

export type Layout = (report: Report, printer: Printer) => void;

export const BOLD: TextStyle = { bold: true };
export const FAINT: TextStyle = { grey: 0.35, size: 8 };
export const SMALL: TextStyle = { size: 7 };
export const TITLE: TextStyle = { bold: true, size: 14 };
export const CENTRED: TextStyle = { align: 'centre' };

/** Rows of texts, as cells of the given widths. A width may bring its column's style. */
export function table(columns: (number | [number, TextStyle])[], rows: string[][]): Cell[][] {
  return rows.map((texts) =>
    texts.map((text, index): Cell => {
      const column = columns[index] ?? 0;
      return typeof column === 'number' ? [text, column] : [text, ...column];
    }),
  );
}

/** Title and patient, above y 95, in one of three arrangements. The physician and other dates stand close by. */
export function header(report: Report, sheet: Sheet, title: string): void {
  const { locale, random } = report;
  sheet.row(0, 14, [
    [title, sheet.width - 170, TITLE],
    [`${locale.word('clinic')} Belmar`, 170, { align: 'right' }],
  ]);
  const arrangement = random.pick(['pairs', 'inline', 'stacked']);
  const label = arrangement === 'stacked' ? locale.word.bind(locale) : locale.label.bind(locale);
  const items = [
    [label(random.pick(['patient', 'name'])), report.name()],
    [label('id'), report.id()],
    [label('born'), report.born()],
    [label('examined'), report.examined()],
    [label('physician'), 'Dr. Vale, Noor'],
    random.chance(0.7)
      ? [label('sex'), report.gender()]
      : [label('calibrated'), locale.date(inventDate(random, 2019, 2020))],
  ];
  items.forEach(([name = '', value = ''], index) => {
    const [x, y] = [((index % 2) * sheet.width) / 2, 42 + 15 * Math.floor(index / 2)];
    if (arrangement === 'pairs') sheet.rows(x, y, 0, table([[105, FAINT], 155], [[name, value]]));
    else if (arrangement === 'inline') sheet.text(x, y, [`${name} ${value}`, 260]);
    else sheet.rows(((index % 3) * sheet.width) / 3, index < 3 ? 36 : 64, 12, [[[name, 170, FAINT]], [[value, 170]]]);
  });
  sheet.line(0, 86, sheet.width, 86);
}

export function footer(sheet: Sheet, text: string): void {
  sheet.line(0, sheet.height - 14, sheet.width, sheet.height - 14, 0.5);
  sheet.text(0, sheet.height - 3, [text, sheet.width, { size: 7.5 }]);
}

/** One way of naming the eyes, for a whole report. */
export function eyeNames({ locale, random }: Report): (eye: PrintedEye) => string {
  return random.pick([
    (eye: PrintedEye) => eye.latin,
    (eye: PrintedEye) => eye.letter,
    (eye: PrintedEye) => locale.word(eye.side),
    (eye: PrintedEye) => `${locale.word(eye.side)} (${eye.latin})`,
    (eye: PrintedEye) => locale.word(eye.side === 'right_eye' ? 'shortRight' : 'shortLeft'),
  ]);
}

/** A page that a referring clinic puts in front. */
export function coverSheet(report: Report, printer: Printer): void {
  const { locale, random } = report;
  const sheet = printer.newSheet();
  const lines = [
    `${locale.word('clinic')} Belmar`,
    `Fax: 555 01${random.integer(10, 99)}`,
    `${locale.label('physician')} Dr. Vale, Noor`,
    `${locale.label('patient')} ${report.name()}`,
    locale.word('enclosed'),
  ];
  sheet.text(0, 60, [locale.word('referral'), 400, { bold: true, size: 24 }]);
  sheet.rows(
    0,
    120,
    26,
    table(
      [500],
      lines.map((line) => [line]),
    ),
    { size: 12 },
  );
}
