import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Printer } from '../drawing/printer.js';
import type { Sheet } from '../drawing/sheet.js';
import { lensTables } from './lens-tables.js';
import { BOLD, FAINT, footer, header, SMALL, table, type Layout } from './parts.js';

const HALF = 270;

/** Both eyes side by side above their lens tables, and sometimes a page with the back of the cornea. */
export const iolMaster700Calculation: Layout = (report, printer) => {
  const { locale, random } = report;
  const sheet = iolMaster700Sheet(report, printer, locale.word('calculation'));
  const hasTotal = random.chance(0.7);
  sheet.line(HALF - 6, 110, HALF - 6, 640);
  report.eyes.forEach((eye, half) => {
    const x = half * HALF;
    eyeHeading(report, sheet, eye);
    statusBlock(report, sheet, eye, x);
    const [flat, steep] = hasTotal ? eye.lookalikes() : ['---', '---'];
    const mean = (label: string, value: number | null): string[] => [label, locale.amount(value, 2, locale.dioptre)];
    const y = sheet.rows(
      x,
      226,
      13,
      table([[32, FAINT], 80, [24, FAINT], 50], lengthRows(report, eye, ['AL', 'ACD', 'LT'])),
    );
    const rows = [
      ['WTW:', eye.amount('WTW', 1)],
      [...mean('SE:', eye.meanPower()), 'K1:', eye.meridian('K1')],
      ['ΔK:', eye.cylinder(-1), 'K2:', eye.meridian('K2')],
      [...mean('TSE:', hasTotal ? eye.near('K1_magnitude', 0.6) : null), 'TK1:', flat],
      ['', '', 'TK2:', steep],
    ];
    sheet.rows(x, y, 14, table([[32, FAINT], 98, [26, FAINT], 100], rows));
    lensTables(report, sheet, eye, x, 360, 4);
  });
  if (random.chance(0.4)) corneaPage(report, printer);
};

/** One eye a page, with total keratometry of the same eye where the other eye would stand. */
export const iolMaster700Analysis: Layout = (report, printer) => {
  const { locale, random } = report;
  for (const eye of report.eyesInAnyOrder().filter(({ isMeasured }) => isMeasured)) {
    const sheet = iolMaster700Sheet(report, printer, locale.word('values'));
    eyeHeading(report, sheet, eye);
    statusBlock(report, sheet, eye, 0);
    const offset = (): string => `${locale.signed(random.around(0, 0.25), 1)} mm`;
    const [flat, steep] = eye.lookalikes();
    const power = (value: number | null): string => locale.amount(value, 2, locale.dioptre);
    const lengths = lengthRows(report, eye, ['AL', 'CCT', 'ACD', 'LT']);
    const centring = [
      ['WTW:', eye.amount('WTW', 1), 'Ix:', offset()],
      ['P:', locale.amount(eye.pupil(), 1, 'mm'), 'Iy:', offset()],
      ['CW-Chord:', `${locale.number(random.between(0.1, 0.6), 1)} mm @ ${random.integer(1, 359)}°`],
    ];
    const anterior = [
      ['SE:', power(eye.meanPower())],
      ['K1:', eye.meridian('K1')],
      ['K2:', eye.meridian('K2')],
      ['ΔK:', eye.cylinder(-1)],
    ];
    const total = [
      ['TSE:', power(eye.near('K1_magnitude', 0.6))],
      ['TK1:', flat],
      ['TK2:', steep],
    ];
    [lengths, centring, anterior, total].forEach((rows, block) => {
      const columns = table([[block === 1 ? 52 : 34, FAINT], 100, [24, FAINT], 60], rows);
      sheet.rows((block % 2) * HALF, block < 2 ? 226 : 296, 13, columns);
    });
    sheet.fill(0, 370, 330, 170, 0.1);
    sheet.disc(440, 455, 80, [0.45, 0.42, 0.4]);
    sheet.disc(440, 455, 28, [0.05, 0.05, 0.05]);
  }
};

/** Power, radius and axis on one line. The eyes stand side by side, or one above the other. */
export const iolMaster500: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('Other', 'Zeiss');
  const sheet = printer.newSheet();
  header(report, sheet, locale.word('calculation'));
  sheet.text(400, 100, [`n: ${report.index()}`, 100]);
  const isStacked = random.chance(0.4);
  report.eyes.forEach((eye, place) => {
    const [x, y] = isStacked ? [0, 110 + place * 280] : [place * HALF, 110];
    sheet.frame(x, y, 258, 150);
    sheet.text(x + 6, y + 22, [eye.latin, 50, { bold: true, size: 20 }]);
    sheet.text(x + 56, y + 22, [locale.word(eye.side === 'right_eye' ? 'right' : 'left'), 90]);
    const meridian = (name: 'K1' | 'K2'): string =>
      eye.radius(name) === null
        ? ''
        : `${eye.amount(`${name}_magnitude`)} / ${locale.number(eye.radius(name))} mm @ ${eye.amount(`${name}_axis`)}`;
    const signal = eye.peek('AL') === null ? '' : ` (SNR = ${locale.number(random.between(12, 320), 1)})`;
    const mean = `${locale.number(eye.meanRadius())} mm / ${locale.amount(eye.meanPower(), 2, locale.dioptre)}`;
    const rows = [
      ['AL:', eye.amount('AL') + signal],
      ['K1:', meridian('K1')],
      ['K2:', meridian('K2')],
      ['R / SE:', eye.meanPower() === null ? '' : mean],
      ['Cyl.:', eye.cylinder(-1)],
      ['ACD:', eye.amount('ACD')],
      ['Status:', eye.status()],
    ];
    if (eye.isMeasured) sheet.rows(x + 6, y + 44, 15, table([[50, { align: 'right' }], 200], rows));
    lensTables(report, sheet, eye, isStacked ? HALF : x, isStacked ? y : 275, 4);
  });
  footer(sheet, 'Carl Zeiss IOLMaster® Advanced Technology V. 7.5');
};

function iolMaster700Sheet(report: Report, printer: Printer, title: string): Sheet {
  report.madeBy('IOLMaster700');
  const sheet = printer.newSheet();
  header(report, sheet, title);
  const settings = [['n:', report.index(), 'CVD:', `${report.locale.number(12)} mm`]];
  sheet.rows(300, 100, 0, table([[16, FAINT], 70, [30, FAINT], 70], settings));
  footer(sheet, 'IOLMaster 700        Version 1.80.10');
  return sheet;
}

function eyeHeading({ locale }: Report, sheet: Sheet, eye: PrintedEye): void {
  const isRight = eye.side === 'right_eye';
  const [x, align] = isRight ? [0, 'left' as const] : [sheet.width - 90, 'right' as const];
  sheet.text(x, 134, [eye.latin, 90, { bold: true, size: 22, align }]);
  sheet.text(x, 146, [locale.word(isRight ? 'right' : 'left'), 90, { ...SMALL, align }]);
}

function statusBlock({ locale }: Report, sheet: Sheet, eye: PrintedEye, x: number): void {
  sheet.fill(x, 154, 256, 13, 0.88);
  sheet.text(x, 164, [locale.word('status'), 256, { align: 'centre', size: 8 }]);
  const rows = [
    ['LS:', eye.status(), 'VS:', eye.isMeasured ? locale.word('vitreous') : locale.gap],
    ['LVC:', eye.untreated(), 'SIA:', `${locale.signed(0.1)} ${locale.dioptre} @ 110°`],
  ];
  sheet.rows(x, 180, 13, table([[32, FAINT], 98, [26, FAINT], 100], rows));
  sheet.fill(x, 201, 256, 13, 0.88);
  sheet.text(x, 211, [locale.word('values'), 256, { align: 'centre', size: 8 }]);
}

function lengthRows({ locale, random }: Report, eye: PrintedEye, fields: ('AL' | 'CCT' | 'ACD' | 'LT')[]): string[][] {
  return fields.map((field) => {
    if (eye.peek(field) === null) return [`${field}:`, '---'];
    const mark = random.chance(0.06) ? ' (!)' : '';
    return [`${field}:`, eye.amount(field) + mark, 'SD:', `${random.integer(2, 45)} ${locale.micron}`];
  });
}

function corneaPage(report: Report, printer: Printer): void {
  const { locale } = report;
  const sheet = iolMaster700Sheet(report, printer, locale.word('keratometry'));
  report.eyes.forEach((eye, half) => {
    eyeHeading(report, sheet, eye);
    const back = eye.meanPower('PK');
    const blocks = [
      [[locale.word('front')], ['K1:', eye.meridian('K1')], ['K2:', eye.meridian('K2')], ['ΔK:', eye.cylinder(-1)]],
      [
        [locale.word('back')],
        ['PSE:', locale.amount(back && -back, 2, locale.dioptre)],
        ['PK1:', eye.meridian('PK1')],
        ['PK2:', eye.meridian('PK2')],
      ],
      [[locale.word('values')], ['CCT:', eye.amount('CCT')], ['P:', locale.amount(eye.pupil(), 1, 'mm')]],
    ];
    blocks.forEach(([[title = ''] = [], ...rows], block) => {
      sheet.text(half * HALF, 176 + block * 90, [title, 250, BOLD]);
      sheet.rows(half * HALF, 194 + block * 90, 14, table([[36, FAINT], 130], rows));
    });
  });
}
