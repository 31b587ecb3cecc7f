import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { LETTER, SANS, type Device } from './kit/device.js';
import { AMBER, bScan, dial, RED, triangle } from './kit/figures.js';
import { trueK } from './kit/keratometry.js';
import { clock, figure, grid, lines, put, RIGHT, subscripted, whole } from './kit/text.js';

const LABELS = [
  ['AL', 'Axial Length'],
  ['CCT', 'Central Corneal Thickness'],
  ['AD', 'Aqueous Depth'],
  ['ACD', 'Anterior Chamber Depth'],
  ['LT', 'Lens Thickness'],
  ['PS', 'Pupil Size'],
  ['CD', 'Corneal Diameter'],
  ['K{1}  R{1}', 'Flat Meridian'],
  ['K{2}  R{2}', 'Steep Meridian'],
  ['K{AV}  R{AV}', 'Spherical Equivalent'],
  ['-AST', 'Astigmatism'],
] as const;
const LENGTH_ROWS = 7;
const FIRST_ROW = 234;

/** Three columns, so the right eye stands in the middle of the page. WTW is called CD. */
export const argos: Device = {
  languages: ['en'],
  typefaces: SANS,
  picture: { dpi: [150, 200, 200, 300] },
  draw(report, printer) {
    const { random } = report;
    report.madeBy('Argos');
    // Taken from the OCT image, it comes out wider than on other devices.
    for (const { values } of report.measurements) values.WTW &&= values.WTW + 0.7;
    const stamp = {
      time: `${random.integer(1, 11)}${clock(random).slice(2)} ${random.pick(['AM', 'PM'])}`,
      serial: figure(random, 1e10, 9e10, 0),
      version: random.pick(['1.2.4', '1.2.4', '1.3.0', '1.5.2']),
    };
    const newSheet = (): Sheet => framed(report, printer.newPage(LETTER), stamp);
    const sheet = newSheet();
    const step = random.between(34, 35.8);
    const ruleAfter = (rows: number): number => FIRST_ROW - 17 + rows * step;
    sheet.ring(152, 184, 24);
    LABELS.forEach(([short, words], row) => {
      const y = FIRST_ROW + row * step;
      subscripted(sheet, 176, y, short, 18);
      put(sheet, 176, y + 13, words, { ...CENTRED, size: 8.5 });
      if (row >= LENGTH_ROWS) return;
      sheet.ring(80, y, 15);
      sheet.line(66 + row * 2, y - 16, 66 + row * 2, y + 16, RED);
    });
    for (const rows of [0, LENGTH_ROWS, LABELS.length]) sheet.line(38, ruleAfter(rows), 572, ruleAfter(rows));
    for (const x of [246, 404, 407]) sheet.line(x, 162, x, ruleAfter(LABELS.length));
    dial(sheet, 76, 535, 19, report.eyes[0]);
    subscripted(sheet, 60, 516, 'K{2}', 8);
    subscripted(sheet, 55, 560, 'K{1}', 8);
    put(sheet, 98, 533, 'AST', { size: 8 });
    report.eyes.forEach((eye, place) => column(report, sheet, eye, 250 + place * 161, step));
    notes(report, sheet);
    if (!random.chance(0.3)) return;
    const scans = newSheet();
    report.eyes.forEach((eye, place) => {
      put(scans, 40, 186 + place * 280, eye.latin, { ...BOLD, size: 24 });
      if (eye.isMeasured) bScan(scans, [40, 196 + place * 280, 530, 230], random);
    });
  },
};

function framed(report: Report, sheet: Sheet, stamp: Record<'time' | 'serial' | 'version', string>): Sheet {
  put(sheet, 40, 72, 'Eye Clinic Belmar', { size: 11 });
  lines(sheet, 566, 68, 14, ['Examination', report.examined(), stamp.time], { ...RIGHT, size: 11 });
  sheet.line(496, 71, 572, 71);
  sheet.line(38, 106, 572, 106, 0, 2);
  put(sheet, 46, 132, report.name().toUpperCase(), { size: 25 }, 358);
  grid(
    sheet,
    402,
    124,
    15,
    [[78, RIGHT], 90],
    [
      ['Date of Birth:', report.born()],
      ['ID:', report.id()],
    ],
    { size: 11.5 },
  );
  sheet.line(38, 738, 572, 738, 0, 1.2);
  put(sheet, 40, 776, 'ARGOS', { size: 42, grey: 0.5 }, 165);
  put(sheet, 208, 756, '®', { size: 12 });
  lines(sheet, 325, 756, 16, [`ARGOS1.5, SN : ${stamp.serial}`, `UI version : ${stamp.version}`], {
    ...CENTRED,
    size: 11,
  });
  put(sheet, 568, 774, 'movu', { ...RIGHT, size: 38 });
  return sheet;
}

function column(report: Report, sheet: Sheet, eye: PrintedEye, x: number, step: number): void {
  const { locale, random } = report;
  put(sheet, x + 8, 185, eye.latin, { ...BOLD, size: 30 });
  put(sheet, x + 12, 197, locale.word(eye.side), { size: 9.5 });
  if (!eye.isMeasured) return;
  put(sheet, x + 12, 212, eye.status(), { ...BOLD, size: 12 });
  const deviation = (): string => `(±${figure(random, 0, 0.08)})`;
  const millimetres = (value: number | null): string => locale.amount(value, 2, 'mm');
  const lengths = [
    eye.amount('AL'),
    whole`${eye.bare('CCT')}µm`,
    millimetres(eye.aqueousDepth()),
    eye.amount('ACD'),
    eye.amount('LT'),
    millimetres(eye.pupil()),
    eye.amount('WTW'),
  ];
  lengths.forEach((text, row) => {
    const y = FIRST_ROW - 5 + row * step;
    put(sheet, x + 98, y, text, { ...RIGHT, size: 10 });
    if (text === locale.gap) return;
    put(sheet, x + 98, y + 14, row === 1 ? `(±${random.integer(1, 12)})` : deviation(), { ...RIGHT, size: 8 });
    if (random.chance(0.06)) triangle(sheet, x + 108, y, random.pick([AMBER, 0.55]));
    else if (random.chance(0.04)) put(sheet, x + 104, y, '(!)');
  });
  const k = trueK(report, eye);
  const rows = [
    whole`${k.flat} D ${k.flatRadius} mm  @ ${k.flatAxis}°`,
    whole`${k.steep} D ${k.steepRadius} mm  @ ${k.steepAxis}°`,
    whole`${k.mean} D ${k.meanRadius} mm`,
    whole`-${k.cylinder} D            @ ${k.flatAxis}°`,
  ];
  rows.forEach((text, row) => {
    const y = FIRST_ROW - 5 + (LENGTH_ROWS + row) * step;
    put(sheet, x + 28, y + (row === 3 ? 7 : 0), text, { size: 9.5 }, 122);
    if (row === 3) sheet.disc(x + 13, y + 4, 7, [0.75, 0.75, 0.75]);
    else if (text !== locale.gap)
      grid(
        sheet,
        x + 32,
        y + 13,
        0,
        [40, 44, 36],
        [[deviation(), deviation(), row < 2 ? `(±${figure(random, 0.2, 4, 1)})` : '']],
        { size: 8 },
      );
  });
}

function notes(report: Report, sheet: Sheet): void {
  put(sheet, 38, 622, 'Note:', SMALL);
  const remarks = [
    `Keratometric index (n) = ${report.index()}`,
    'Retina thickness (fixed value) = 300µm',
    'CD = Corneal diameter measured on the OCT image',
    'KAV = Average of K1 and K2',
  ];
  lines(sheet, 66, 622, 9.5, remarks, { size: 7.5 });
  put(sheet, 54, 674, 'Refractive indices used:', SMALL);
  const indices = Object.entries({ Corneal: '1.376', Aqueous: '1.336', Lens: '1.410', Vitreous: '1.336' });
  grid(
    sheet,
    66,
    687,
    10.5,
    [48, 38, 38],
    [['', 'OD', 'OS'], ...indices.map(([name, index]) => [name, index, index])],
    { size: 8 },
  );
  const legend = [
    ['Legend:', '', 'Large difference between OD and OS'],
    ['', '', 'Enhanced retina mode'],
    ['', '*', 'Direct edit'],
    ['', '**', 'Index changed'],
    ['', '(!)', 'SD over threshold'],
  ];
  grid(sheet, 330, 680, 12, [38, 20, 170], legend, { size: 7.5 });
  triangle(sheet, 367, 680);
  triangle(sheet, 367, 692, 0.55);
}
