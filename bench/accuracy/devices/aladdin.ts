import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Printer } from '../drawing/printer.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { A4, SANS, type Device } from './kit/device.js';
import { eyePhoto, triangle } from './kit/figures.js';
import { otherK, trueK } from './kit/keratometry.js';
import { constantTexts, FORMULAS, inventLenses, powerTable } from './kit/lenses.js';
import { curvatureMap, drawMap, drawScale, elevationMap, penOf } from './kit/maps.js';
import { logo } from './kit/snapshots.js';
import { bar, clock, familyFirst, figure, grid, lines, put, RIGHT, times, whole } from './kit/text.js';

/** Adds a page with its header, and its name in the footer. */
type NewSheet = (name: string) => Sheet;

const [LEFT, WIDTH, HALF] = [36, 524, 262];
const PAGES = { summary, lenses, overview };

/** CCT is in millimetres, and only the IOL page gives the index. */
export const aladdin: Device = {
  languages: ['en'],
  typefaces: SANS,
  draw: (report, printer) =>
    aladdinPages(
      report,
      printer,
      report.random.pick([
        ['overview'],
        ['summary'],
        ['lenses'],
        ['summary', 'overview'],
        ['summary', 'lenses', 'overview'],
      ]),
    ),
};

export async function aladdinPages(report: Report, printer: Printer, pages: (keyof typeof PAGES)[]): Promise<void> {
  const { random, locale } = report;
  report.madeBy('Aladdin');
  const [dateOrder, hint] = random.chance(0.7) ? ['D/M/Y', '(dd/mm/yyyy)'] : ['M/D/Y', '(mm/dd/yyyy)'];
  locale.adopt({ dateOrder, gap: random.pick(['', '---']) });
  const [time, version, serial] = [
    clock(random),
    random.pick(['1.11.0', '1.9.2', '1.7.4']),
    figure(random, 1e8, 9e8, 0),
  ];
  const maker = await logo('TOPCON', [124, 28], BOLD);
  const model = await logo('ALADDIN', [72, 19], { italic: true });
  const newSheet: NewSheet = (name) => {
    const sheet = printer.newPage(A4);
    sheet.style = { size: 10.5 };
    maker(sheet, 84, 28);
    model(sheet, 490, 800);
    put(sheet, LEFT + WIDTH, 50, 'Topcon Medical Systems', { ...RIGHT, size: 16 });
    const rows = [
      ['Patient', `: ${report.name(familyFirst)}`, 'Surgeon', ': NOOR VALE'],
      ['Patient ID', `: ${report.id()}`, 'Exam Date', `: ${report.examined()} - ${time}`],
      ['Date Of Birth', `: ${report.born()}`],
    ];
    grid(sheet, LEFT, 79, 18, [94, 186, 90, 154], rows);
    put(sheet, LEFT, 123, hint, { size: 6.5 });
    put(sheet, 316, 105, hint, { size: 6.5 });
    report.eyes.forEach((eye, place) => {
      const style = place ? RIGHT : {};
      put(sheet, LEFT + place * WIDTH, 160, eye.latin, { ...style, size: 29 });
      if (eye.isMeasured) put(sheet, LEFT + place * WIDTH, 172, eye.status(), { ...style, size: 9 });
    });
    const printed = `${report.exam.examined.replaceAll('-', '/')} ${time}:41`;
    put(sheet, LEFT, 816, `${name} (V. ${version} ) SN: ${serial} ${printed}`, { size: 8.5 }, 440);
    return sheet;
  };
  for (const page of pages) PAGES[page](report, newSheet);
}

function leftOf(eye: PrintedEye): number {
  return eye.latin === 'OD' ? LEFT : LEFT + HALF;
}

function thickness({ locale }: Report, eye: PrintedEye): string {
  const microns = eye.enter('CCT');
  return locale.number(microns && microns / 1000, 3);
}

function band(sheet: Sheet, y: number, height: number, title: string): void {
  bar(sheet, [LEFT, y, WIDTH, 16], title);
  for (const x of [LEFT, LEFT + HALF]) sheet.frame(x, y + 16, HALF, height - 16);
}

function summary(report: Report, newSheet: NewSheet): void {
  const { random, locale } = report;
  const sheet = newSheet('Aladdin Summary');
  band(sheet, 362, 106, 'Measurement Summary');
  band(sheet, 468, 100, 'Keratorefractive Indices');
  band(sheet, 568, 60, 'Keratoconus Screening');
  band(sheet, 628, 54, 'Pupil Data');
  band(sheet, 682, 110, 'Zernike Analysis   5 mm');
  const offset = (): string => `(${figure(random, -0.5, 0.5)}, ${figure(random, -0.3, 0.3)})`;
  for (const eye of report.measuredEyes) {
    const [x, map, k] = [leftOf(eye), curvatureMap(eye, 4), trueK(report, eye)];
    eyePhoto(sheet, [x + 2, 176, HALF - 4, 174], random);
    drawScale(sheet, [x === LEFT ? x : x + HALF - 24, 176, 24, 174], map, penOf(sheet, { size: 5.5 }), 24);
    put(sheet, x + HALF / 2, 358, 'Normalized Axial Map', { ...SMALL, ...CENTRED });
    const rows = [
      ['AL', whole`${eye.bare('AL')}mm`, 'K1', whole`${k.flat}D`, whole`${k.flatAxis}°`],
      ['ACD', whole`${eye.bare('ACD')}mm`, 'K2', whole`${k.steep}D`, whole`${k.steepAxis}°`],
      ['LT', whole`${eye.bare('LT')}mm`, 'CCT', whole`${thickness(report, eye)}mm`],
      ['WTW', whole`${eye.bare('WTW')}mm`, 'Dec', offset()],
    ];
    grid(sheet, x + 4, 396, 21, [34, [58, RIGHT], [44, RIGHT], [68, RIGHT], [40, RIGHT]], rows);
    grid(
      sheet,
      x + 4,
      660,
      12,
      [36, 44, 56, 26, 90],
      [
        ['Photo:', 'Diameter', locale.amount(eye.pupil(), 2, 'mm'), 'Dec', `${offset()}mm`],
        ['Meso:', 'Diameter', '', 'Dec'],
      ],
      { size: 8.5 },
    );
    const mean = eye.meanPower();
    if (mean === null) continue;
    drawMap(sheet, [x + HALF / 2, 263, 68], map, penOf(sheet, { ...BOLD, size: 5.5 }), [1, 3, 4], 0.28);
    const rings = ['3', '5'].map((diameter) => {
      const ring = otherK(report, eye, 0.4);
      return [`CYL ${diameter} mm`, `-${ring.cylinder} D`, `Ax: ${ring.flatAxis}°`];
    });
    grid(sheet, x + 16, 502, 14, [66, 68, 70], rings);
    const power = (): string => figure(random, mean, mean + 1.2);
    const beneath = (y: number, heads: string[], values: string[]): number =>
      grid(sheet, x + 8, y, 14, [58, 66, 58, 58], [heads, values], CENTRED);
    beneath(
      542,
      ['SD', 'SAI', 'e', 'Kc'],
      [`${figure(random, 0.3, 1.2)} D`, `${figure(random, 0.1, 0.6)} D`, figure(random, 0.3, 0.7), power()],
    );
    beneath(
      604,
      ['AK', 'AGC', 'SI', 'p'],
      [`${power()} D`, `${figure(random, 0.3, 1)} D/mm`, `${figure(random, -0.5, 0.5)} D`, '0%'],
    );
    ['Aberrations Map', 'Coma', 'Sph. Ab.'].forEach((title, place) => {
      const middle = x + 46 + place * 84;
      drawMap(sheet, [middle, 746, 30], elevationMap(eye, random), penOf(sheet, {}), [], 0);
      lines(sheet, middle, 712, 75, [title, `rms   ${figure(random, 0.05, 0.5)} µm`], { ...CENTRED, size: 8 });
    });
  }
}

function lenses(report: Report, newSheet: NewSheet): void {
  const { random } = report;
  const formula = random.pick(FORMULAS);
  const title = formula === 'Barrett' ? 'Barrett Universal II' : formula;
  const sheet = newSheet(`${title} Formula`);
  const chosen = inventLenses(report, random.pick([2, 4, 6]));
  sheet.line(LEFT + HALF, 304, LEFT + HALF, 786);
  for (const eye of report.measuredEyes) {
    const [x, k] = [leftOf(eye) + (eye.latin === 'OD' ? 0 : 12), trueK(report, eye)];
    grid(sheet, x, 187, 0, [190, 60], [['Data Measurements', `n  : ${report.index()}`]]);
    put(sheet, x, 202, 'Aladdin Optical', { size: 9 });
    const rows = [
      ['AL', ':', eye.amount('AL'), 'K1', ':', whole`${k.flat} D`, whole`@  ${k.flatAxis}°`],
      ['ACD', ':', eye.amount('ACD'), 'K2', ':', whole`${k.steep} D`, whole`@  ${k.steepAxis}°`],
      ['LT', ':', eye.amount('LT'), 'CYL', ':', whole`-${k.cylinder} D`, whole`ax  ${k.flatAxis}°`],
      ['CCT', ':', whole`${thickness(report, eye)} mm`, 'AvgK', ':', whole`${k.mean} D`],
      ['WTW', ':', eye.amount('WTW')],
    ];
    grid(sheet, x, 216, 14, [34, 9, [54, RIGHT], [36, RIGHT], 9, [50, RIGHT], [58, RIGHT]], rows);
    grid(sheet, x, 300, 0, [120, 30], [['Target Refraction:', '0']]);
    for (const y of [190, 304]) sheet.line(x, y, x + 250, y, 0, 1.2);
    chosen.forEach((lens, index) => {
      const [left, top] = [x + 6 + (index % 2) * 124, 320 + Math.floor(index / 2) * 158];
      put(sheet, left, top, lens.maker, SMALL);
      put(sheet, left, top + 14, lens.model);
      bar(sheet, [left, top + 18, 112, 14], title);
      const power = powerTable(report, sheet, eye, lens, [left, top + 32, 112, 84], {
        heads: ['IOL(D)', 'REF(D)'],
        count: 5,
        formula,
      });
      put(sheet, left, top + 123, 'IOL @ Target', { size: 6 });
      put(sheet, left, top + 136, power);
      const constants = constantTexts(report, lens, formula, ' = ');
      if (formula === 'Barrett') constants.push(`A = ${lens.constantA.toFixed(3)}`);
      lines(sheet, left + 112, top + 125, 8, constants, { ...RIGHT, size: 6.5 });
    });
  }
}

function overview(report: Report, newSheet: NewSheet): void {
  const { random, locale } = report;
  const [sheet, spill] = times(2, () => newSheet('Overview Biometer Measurements')) as [Sheet, Sheet];
  band(sheet, 186, 230, 'Axial length values');
  band(sheet, 430, 166, 'Value Corneal Curvature');
  band(sheet, 610, 48, 'ACD value');
  band(sheet, 672, 48, 'LT value');
  band(sheet, 734, 34, 'CCT');
  band(spill, 186, 48, 'White to White');
  for (const eye of report.measuredEyes) {
    const [x, k] = [leftOf(eye) + 14, trueK(report, eye)];
    const result = (page: Sheet, y: number, text: string): void => {
      put(page, x, y, text, {}, HALF - 20);
      page.line(x - 14, y + 4, x - 14 + HALF, y + 4);
    };
    const reading = (field: 'AL' | 'ACD' | 'LT' | 'WTW'): string => locale.amount(eye.near(field, 0.04), 2, 'mm');
    result(sheet, 214, `Comp. AL: ${eye.amount('AL')}`);
    const lengths = times(eye.peek('AL') === null ? 0 : random.pick([3, 6, 12]), () => times(2, () => reading('AL')));
    grid(sheet, x, 230, 15, [130, 110], [['AL', 'AL'], ...lengths], { size: 9.5 });
    result(sheet, 458, `KER: ${whole`${k.flat}/${k.steep} D  CYL: -${k.cylinder} D Ax ${k.flatAxis}°`}`);
    times(eye.meanPower() === null ? 0 : random.integer(2, 3), (index) => {
      const one = otherK(report, eye, 0.12);
      const rows = [
        [`K1: ${one.flatRadius} mm @ ${one.flatAxis}°`, `${one.flat} D`],
        [`K2: ${one.steepRadius} mm @ ${one.steepAxis}°`, `${one.steep} D`],
        [`CYL: -${one.cylinder} D ax ${one.flatAxis}°`],
      ];
      grid(sheet, x, 475 + index * 44, 13.5, [180, 60], rows, { size: 9.5 });
    });
    sheet.line(x + 168, 462, x + 168, 596);
    for (const [page, y, field] of [
      [sheet, 638, 'ACD'],
      [sheet, 700, 'LT'],
      [spill, 214, 'WTW'],
    ] as const) {
      result(page, y, `${field}: ${eye.amount(field)}`);
      grid(page, x, y + 16, 0, [62, 62, 62, 62], [times(random.integer(2, 4), () => reading(field))], { size: 9 });
    }
    if (random.chance(0.3)) triangle(sheet, x + 44, 716);
    put(sheet, x, 763, `CCT: ${whole`${thickness(report, eye)} mm`}`);
  }
}
