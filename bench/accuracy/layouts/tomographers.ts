import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { lensTables } from './lens-tables.js';
import { BOLD, CENTRED, footer, header, SMALL, table, TITLE, type Layout } from './parts.js';

/** One eye a page. Front and back of the cornea share their labels, and one axis stands for both meridians. */
export const pentacam: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('PentacamAXL');
  const axisOf = random.pick([1, 2] as const);
  for (const eye of report.measuredEyes) {
    const sheet = printer.newSheet('landscape');
    header(report, sheet, 'OCULUS - PENTACAM AXL');
    const side = `${locale.word(eye.side === 'right_eye' ? 'right' : 'left')} (${eye.latin})`;
    sheet.rows(0, 102, 0, table([50, [120, BOLD]], [[locale.label('eye'), side]]));
    (['K', 'PK'] as const).forEach((surface, block) => {
      const y = 112 + block * 92;
      const [flat, steep] = [`${surface}1`, `${surface}2`] as const;
      const mean = eye.meanPower(surface);
      const radius = (value: number | null): string => locale.amount(value, 2, 'mm');
      eye.enter(`${flat}_axis`);
      eye.enter(`${steep}_axis`);
      const rows = [
        ['Rf:', radius(eye.radius(flat)), 'K1:', eye.amount(`${flat}_magnitude`, 1)],
        ['Rs:', radius(eye.radius(steep)), 'K2:', eye.amount(`${steep}_magnitude`, 1)],
        [
          'Q-val.:',
          locale.number(random.around(-0.25, 0.1)),
          'Km:',
          locale.amount(mean && mean * (block ? -1 : 1), 1, locale.dioptre),
        ],
        [`Axis (${axisOf === 1 ? 'flat' : 'steep'}):`, eye.amount(`${surface}${axisOf}_axis`)],
      ];
      sheet.frame(0, y, 280, 86);
      sheet.text(0, y + 13, [locale.word(block ? 'back' : 'front'), 280, { ...BOLD, ...CENTRED }]);
      sheet.rows(6, y + 30, 15, table([66, 76, 34, 80], rows));
    });
    const thickness = (offset: number): string => locale.amount((eye.peek('CCT') ?? 0) + offset, 0, locale.micron);
    const rows = [
      ['Pupil Center:', thickness(random.integer(1, 4))],
      ['Pachy Apex:', eye.amount('CCT')],
      ['Thinnest Locat.:', thickness(-random.integer(3, 12))],
      ['K Max. (Front):', locale.amount(eye.near('K2_magnitude', 0.9), 1, locale.dioptre)],
      ['A. C. Depth (Int.):', locale.amount(eye.aqueousDepth(), 2, 'mm')],
      ['A. C. Depth (Ext.):', eye.amount('ACD')],
      ['HWTW:', eye.amount('WTW', 1)],
      ['Axial Length:', eye.amount('AL')],
      ['Pupil Dia:', locale.amount(eye.pupil(), 2, 'mm')],
    ];
    sheet.rows(6, 316, 16, table([120, 90], rows));
    colourMap(report, sheet, 490, 290, eye.meanPower() ?? 43);
  }
};

/** Steep before flat, total power beside it, and ACD only as CCT + AQD. */
export const anterion: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('Anterion');
  const sheet = printer.newSheet();
  header(report, sheet, 'Cataract spheric IOL calculation OU report');
  const showsSum = random.chance(0.6);
  report.eyes.forEach((eye, half) => {
    const x = half * 270;
    sheet.fill(x, 96, 258, 20, 0.25);
    sheet.text(x, 111, [eye.latin, 258, { ...TITLE, ...CENTRED, grey: 1 }]);
    if (!eye.isMeasured) return;
    const [totalFlat, totalSteep] = eye.lookalikes();
    eye.enter('ACD');
    const y = titledRows(sheet, x, 134, 'Anterior axial curvature (3 mm)', [
      ['SimK mean', locale.amount(eye.meanPower(), 2, locale.dioptre)],
      ['SimK (steep)', eye.meridian('K2')],
      ['SimK (flat)', eye.meridian('K1')],
      ['Ast. (steep)', eye.cylinder(1).replace(/^\+/, '')],
      ['nk', report.index()],
    ]);
    const next = titledRows(sheet, x, y, 'Total corneal power (3 mm)', [
      ['TCP (steep)', totalSteep],
      ['TCP (flat)', totalFlat],
    ]);
    const end = titledRows(sheet, x, next, locale.word('biometry'), [
      [locale.word('status'), eye.status()],
      ['CCT', eye.amount('CCT')],
      ['AQD', locale.amount(eye.aqueousDepth(), 2, 'mm')],
      ...(showsSum ? [['CCT + AQD', eye.amount('ACD')]] : []),
      ['LT', eye.amount('LT')],
      ['WTW', eye.amount('WTW')],
      [locale.word('pupil'), locale.amount(eye.pupil(), 1, 'mm')],
      ['AL', eye.amount('AL')],
    ]);
    lensTables(report, sheet, eye, x, end);
  });
  footer(sheet, 'ANTERION®        HEIDELBERG ENGINEERING');
};

/** No axial length. CCT is in millimetres, inside the sum that gives ACD. */
export const ms39: Layout = (report, printer) => {
  const { locale } = report;
  report.madeBy('MS39');
  const sheet = printer.newSheet();
  header(report, sheet, 'CSO MS-39  Phoenix');
  report.measuredEyes.forEach((eye, place) => {
    const y = 116 + place * 295;
    sheet.text(0, y, [eye.latin, 60, TITLE]);
    const lines = [
      `W-W* = ${eye.amount('WTW')}`,
      `${locale.word('pupil')} Ø = ${locale.amount(eye.pupil(), 2, 'mm')}`,
      depthSum(report, eye),
      '',
      `SimK (n = ${report.index()})`,
      `K1 = ${eye.meridian('K1')}`,
      `K2 = ${eye.meridian('K2')}`,
      `Avg = ${locale.amount(eye.meanPower(), 2, locale.dioptre)}`,
      `Cyl = ${eye.cylinder(-1, 'Ax')}`,
    ];
    sheet.rows(
      0,
      y + 24,
      16,
      table(
        [250],
        lines.map((line) => [line]),
      ),
    );
    colourMap(report, sheet, 370, y + 120, eye.meanPower() ?? 43, 100);
  });
};

function depthSum({ locale }: Report, eye: PrintedEye): string {
  if (eye.peek('ACD') === null) return `CCT = ${eye.amount('CCT')}`;
  const thickness = locale.number((eye.enter('CCT') ?? 0) / 1000, 3);
  return `CCT + AqD = ${thickness} + ${locale.number(eye.aqueousDepth())} = ${eye.amount('ACD')}`;
}

function titledRows(sheet: Sheet, x: number, y: number, title: string, rows: string[][]): number {
  sheet.text(x, y, [title, 255, BOLD]);
  sheet.line(x, y + 4, x + 255, y + 4, 0.6);
  return sheet.rows(x, y + 17, 14, table([115, 140], rows)) + 10;
}

/** A map and its scale, both full of numbers near K. */
function colourMap({ locale, random }: Report, sheet: Sheet, x: number, y: number, power: number, radius = 150): void {
  [1, 0.75, 0.5, 0.25].forEach((share) => sheet.disc(x, y, radius * share, [1 - 0.7 * share, 0.85, 0.2 + 0.6 * share]));
  for (const across of [-0.55, 0, 0.55]) {
    for (const down of [-0.55, 0, 0.55]) {
      sheet.text(x + across * radius - 10, y + down * radius, [locale.number(random.around(power, 0.8), 1), 30, SMALL]);
    }
  }
  const scale = Array.from({ length: 11 }, (_, step) => [locale.number(50.5 - 1.5 * step, 1)]);
  sheet.rows(x + radius + 20, y - radius + 10, radius / 5.5, table([32], scale), SMALL);
}
