import type { Report } from '../../content/report.js';
import type { Sheet, TextStyle } from '../../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../../layouts/parts.js';
import { bar, grid, lines, put, type Column } from '../kit/text.js';
import type { Findings } from './findings.js';
import { word } from './words.js';

export const [LEFT, HALF, TOP] = [54, 252, 219];
export const LABEL: TextStyle = { size: 7.5, grey: 0.35, align: 'right' };

export function header(report: Report, sheet: Sheet, notes: string[], footer: string[]): void {
  const { locale } = report;
  const faint: TextStyle = { ...LABEL, align: 'left' };
  sheet.style = { size: 9.5 };
  grid(
    sheet,
    LEFT,
    48,
    0,
    [
      [77, faint],
      [230, { size: 13 }],
    ],
    [[locale.word('patient'), report.name()]],
  );
  const columns: Column[] = [[77, faint], 108, [53, faint], 72];
  grid(sheet, LEFT, 79, 12, columns, [
    [word(report, 'born'), report.born(), locale.word('sex'), report.gender()],
    [locale.word('id'), report.id()],
  ]);
  grid(sheet, LEFT, 113, 0, columns, [
    [locale.word('physician'), 'Vale, Noor', word(report, 'operator'), 'Administrator'],
  ]);
  lines(sheet, 366, 84, 11, [`${locale.word('clinic')} Belmar`, '555 0142'], { ...BOLD, size: 8 });
  const dates = [
    [word(report, 'calibrated'), locale.date(`${report.exam.examined.slice(0, 8)}01`)],
    [word(report, 'measured'), report.examined(), 'n:', report.index(), 'CVD:', locale.amount(12, 2, 'mm')],
  ];
  grid(sheet, LEFT, 152, 11, [[100, faint], 120, [28, faint], 130, [46, faint], 70], dates, { size: 8.5 });
  sheet.fill(LEFT, 167, 2 * HALF, 45, 0.93);
  lines(sheet, LEFT + 4, 177, 10.5, notes, { size: 8 });
  grid(
    sheet,
    LEFT,
    744,
    0,
    [170, 170, 160],
    [(['borderline', 'edited', 'missing'] as const).map((key) => word(report, key))],
    SMALL,
  );
  sheet.frame(LEFT, 750, 300, 44);
  grid(sheet, LEFT, 816, 0, [140, 110, 210, 50], [footer], SMALL);
}

/** Lengths are quoted only where a page gives them too, so that the truth does not rest on a warning. */
export function warnings(report: Report, findings: Findings[], hasLengths: boolean): string[] {
  const [right = null, left = null] = hasLengths ? report.eyes.map((eye) => eye.peek('AL')) : [];
  const millimetres = (value: number): string => report.locale.amount(value, 2, 'mm');
  return [
    ...findings
      .filter(({ isDoubtful }) => isDoubtful)
      .map(
        ({ eye }) =>
          `${eye.latin}: ${word(report, 'uncertain')} ${report.locale.word('meanK')}: ${report.locale.amount(eye.meanPower(), 2, 'D')}`,
      ),
    ...(right && (right < 22.5 || right > 25) ? [`${word(report, 'lengthOD')} ${millimetres(right)}`] : []),
    ...(right && left && Math.abs(right - left) > 0.3
      ? [`${word(report, 'lengthsDiffer')} ${millimetres(Math.abs(right - left))}`]
      : []),
  ];
}

/** The framed part of a page, filled from the top down. Two eyes have a half each, and one eye the whole width. */
export class Frame {
  y = TOP + 42;

  constructor(
    readonly report: Report,
    readonly sheet: Sheet,
    readonly findings: Findings[],
    private readonly step: number,
  ) {}

  title(text: string): void {
    this.sheet.frame(LEFT, TOP, 2 * HALF, 734 - TOP);
    put(this.sheet, LEFT + HALF, TOP + 26, text, { ...CENTRED, size: 11.5 });
    for (const { eye } of this.findings) {
      const [x, side] = eye.latin === 'OD' ? [LEFT + 42, 'OD' as const] : [LEFT + 2 * HALF - 42, 'OS' as const];
      put(this.sheet, x, TOP + 26, side, { ...BOLD, ...CENTRED, size: 26 });
      put(this.sheet, x, TOP + 37, word(this.report, side), { ...CENTRED, size: 8.5 });
    }
  }

  bar(title: string): void {
    bar(this.sheet, [LEFT, this.y, 2 * HALF, 11], title, undefined, { size: 7.5, grey: 0.3 });
    this.y += 11;
  }

  rows(columns: Column[], rowsOf: (findings: Findings) => string[][], style?: TextStyle): void {
    const ends = this.findings.map((one, place) =>
      grid(this.sheet, LEFT + place * HALF + 2, this.y + 10, this.step, columns, rowsOf(one), style),
    );
    const end = Math.max(...ends) - this.step + 3;
    if (this.findings.length > 1) this.sheet.line(LEFT + HALF, this.y, LEFT + HALF, end, 0, 1);
    this.sheet.line(LEFT, end, LEFT + 2 * HALF, end, 0.5);
    this.y = end;
  }

  status(): void {
    const { locale } = this.report;
    this.bar(locale.word('status'));
    this.rows([[30, LABEL], 100, [26, LABEL], 94], ({ eye }) => [
      ['LS:', eye.status(), 'VS:', eye.isMeasured ? locale.word('vitreous') : '---'],
      [word(this.report, 'refraction'), '---', 'VA:', '---'],
      ['LVC:', eye.untreated()],
    ]);
  }
}
