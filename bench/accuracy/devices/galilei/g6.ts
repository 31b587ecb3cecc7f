import type { PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import type { Sheet } from '../../drawing/sheet.js';
import { BOLD, SMALL } from '../../layouts/parts.js';
import { A4, SANS, type Device } from '../kit/device.js';
import { triangle } from '../kit/figures.js';
import { otherK, trueK } from '../kit/keratometry.js';
import { constantTexts, FORMULAS, inventLenses, powerTable } from '../kit/lenses.js';
import { curvatureMap, thicknessMap } from '../kit/maps.js';
import { BOLD_RIGHT, grid, lines, put, RIGHT, whole } from '../kit/text.js';
import { greyBar, letterhead, mapPane } from './parts.js';

const [LEFT, HALF] = [40, 264];

/** The IOL page, where the axis follows the radius and not the power. */
export const galileiG6: Device = {
  languages: ['en'],
  typefaces: SANS,
  async draw(report, printer) {
    const { random } = report;
    const head = await letterhead(report, 'G6', `Software ${random.pick(['2.2.1', '2.2.1', '2.3.0', '2.5.2'])}`);
    const sheet = printer.newPage(A4);
    head(sheet, LEFT, 560);
    const chosen = inventLenses(report, 6).map((lens) => ({ lens, formula: random.pick(FORMULAS) }));
    const step = random.between(12, 14.5);
    report.eyes.forEach((eye, place) => {
      const x = LEFT + place * HALF;
      put(sheet, x, 114, eye.latin, { size: 25 });
      if (!eye.isMeasured) return;
      lines(sheet, x + 60, 102, 12, [`${eye.status()} eye`, 'Target Refraction  0.00D']);
      measurements(report, sheet, eye, x, step);
      chosen.forEach(({ lens, formula }, index) => {
        const [left, top] = [x + (index % 2) * 128, 262 + Math.floor(index / 2) * 176];
        greyBar(sheet, [left, top, 122], formula);
        put(sheet, left + 2, top + 24, `${lens.maker} ${lens.model}`, BOLD);
        put(sheet, left + 2, top + 36, constantTexts(report, lens, formula, ' ').join('  '), SMALL);
        const power = powerTable(report, sheet, eye, lens, [left, top + 42, 122, 104], {
          heads: ['IOL [D]', 'Ref [D]'],
          count: 7,
          formula,
        });
        put(sheet, left + 2, top + 158, `Emmetropia  ${whole`${power}D`}`);
      });
    });
    if (!random.chance(0.4)) return;
    const maps = printer.newPage(A4);
    head(maps, LEFT, 560);
    report.eyes.forEach((eye, place) => {
      if (!eye.isMeasured) return;
      mapPane(maps, eye, [LEFT + 8 + place * HALF, 110, 240], 'Anterior Axial Curvature  [D]', curvatureMap(eye));
      mapPane(maps, eye, [LEFT + 8 + place * HALF, 360, 240], 'Corneal Pachymetry  [µm]', thicknessMap(eye));
    });
  },
};

function measurements(report: Report, sheet: Sheet, eye: PrintedEye, x: number, step: number): void {
  const k = trueK(report, eye);
  const length = (field: 'AL' | 'ACD' | 'LT' | 'WTW'): string => whole`${eye.bare(field)}mm`;
  greyBar(sheet, [x, 124, 250], 'Biometry', `n ${report.index()}`);
  const rows = [
    ['AL', '', length('AL'), 'ACD', length('ACD')],
    ['Flat SimK (K1)', '', whole`${k.flat}D`, 'R1', whole`${k.flatRadius}mm`, whole`${k.flatAxis}°`],
    ['Steep SimK (K2)', '', whole`${k.steep}D`, 'R2', whole`${k.steepRadius}mm`, whole`${k.steepAxis}°`],
    ['Astig', '', whole`${k.cylinder}D`, '', '', whole`${k.steepAxis}°`],
    ['SimK', '', whole`${k.mean}D`, 'R', whole`${k.meanRadius}mm`],
    ['CCT', '', `${eye.bare('CCT')}µm`, 'Mean TCPIOL', whole`${otherK(report, eye, 1).mean}D`],
    ['LT', '', length('LT'), 'WTW, N-T', length('WTW')],
  ];
  grid(sheet, x, 149, step, [[68, BOLD_RIGHT], 9, 44, [62, BOLD_RIGHT], 42, [26, RIGHT]], rows);
  for (const row of [0, 5, 6]) if (report.random.chance(0.25)) triangle(sheet, x + 66.5, 149 + row * step);
}
