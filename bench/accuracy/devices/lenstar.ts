import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, SMALL } from '../layouts/parts.js';
import { A4, SANS, type Device } from './kit/device.js';
import { trueK } from './kit/keratometry.js';
import { constantTexts, FORMULAS, inventLenses, powerTable } from './kit/lenses.js';
import { logo } from './kit/snapshots.js';
import { familyFirst, grid, lines, put, RIGHT, times, whole } from './kit/text.js';

const [LEFT, RULE] = [44, 304];

/** EyeSuite set to show radii: K is the second number of a row named R1 or R2. */
export const lenstar: Device = {
  languages: ['en', 'en', 'en', 'fr'],
  typefaces: SANS,
  async draw(report, printer) {
    const { random, locale } = report;
    report.madeBy('LenstarLS900');
    locale.adopt({ comma: random.chance(0.6), gap: '' });
    const maker = await logo('HAAG-STREIT DIAGNOSTICS', [150, 12], BOLD);
    const software = `EyeSuite™ IOL, V${random.pick(['4.2.1', '4.2.1', '4.3.2', '4.8.0'])}`;
    const [serial, calculation] = [random.integer(1000, 9999), random.integer(100, 99_999)];
    const look = { step: random.between(10.5, 13), isPlus: random.chance(0.7), index: report.index() };
    const pages = random.pick([1, 1, 2]);
    times(pages, (page) => {
      const sheet = printer.newPage(A4);
      put(sheet, LEFT, 50, `${report.name(familyFirst)}, ${report.born()}`, { size: 13, italic: true });
      grid(sheet, LEFT, 66, 0, [260, [260, RIGHT]], [[`ID ${report.id()}`, `Calculation ID (CID): ${calculation}`]]);
      for (const y of [74, 790]) sheet.line(LEFT, y, 564, y);
      sheet.line(RULE, 74, RULE, 790);
      const chosen = inventLenses(report, 4).map((lens) => ({ lens, formula: random.pick(FORMULAS) }));
      report.eyes.forEach((eye, place) => {
        const x = place ? RULE + 6 : LEFT;
        const [edge, style] = place ? [564, RIGHT] : [LEFT, {}];
        put(sheet, edge, 104, eye.latin, { ...BOLD, ...style, size: 26 });
        lines(sheet, edge, 117, 12, [locale.word(eye.side).toLowerCase(), eye.status()], style);
        if (!eye.isMeasured) return;
        measurements(report, sheet, eye, x, look);
        const target = locale.language === 'fr' ? 'Réfraction cible:' : 'Target refraction:';
        put(sheet, x, 256, `${target} ${locale.number(0)}`, { size: 8 });
        chosen.forEach(({ lens, formula }, index) => {
          const [left, top] = [x + (index % 2) * 128, 282 + Math.floor(index / 2) * 190];
          lines(sheet, left, top, 11, [lens.model, lens.maker], { ...BOLD, size: 8.5 });
          powerTable(report, sheet, eye, lens, [left, top + 18, 118, 84], {
            heads: ['IOL [D]', 'Eye [D]'],
            count: 5,
            formula,
          });
          lines(sheet, left, top + 114, 9, [formula, ...constantTexts(report, lens, formula, '=')], SMALL);
        });
      });
      lines(sheet, LEFT, 803, 10, [software, `SID: ${serial}`], SMALL);
      put(sheet, RULE, 803, `${page + 1} / ${pages}`, SMALL);
      maker(sheet, 416, 798);
    });
  },
};

function measurements(
  report: Report,
  sheet: Sheet,
  eye: PrintedEye,
  x: number,
  look: { step: number; isPlus: boolean; index: string },
): void {
  const k = trueK(report, eye);
  put(sheet, x, 152, `LS900 ${report.examined()} - 1`, { size: 6.5, italic: true });
  const lengths = [
    ['AL [mm]', eye.bare('AL')],
    ['CCT [µm]', eye.bare('CCT')],
    ['AD [mm]', report.locale.number(eye.aqueousDepth())],
    ['ACD [mm]', eye.bare('ACD')],
    ['LT [mm]', eye.bare('LT')],
  ];
  const cornea = [
    ['R1[mm/D/°]', whole`${k.flatRadius} / ${k.flat} @ ${k.flatAxis}`],
    ['R2[mm/D/°]', whole`${k.steepRadius} / ${k.steep} @ ${k.steepAxis}`],
    ['R [mm/D]', whole`${k.meanRadius} / ${k.mean}`],
    [
      `${look.isPlus ? '+' : '-'}AST [D/°]`,
      look.isPlus ? whole`${k.cylinder} @ ${k.steepAxis}` : whole`-${k.cylinder} @ ${k.flatAxis}`,
    ],
    ['n []', look.index],
    ['WTW [mm]', eye.bare('WTW')],
  ];
  grid(sheet, x, 166, look.step, [52, [36, RIGHT]], lengths, { size: 8 });
  grid(sheet, x + 104, 166, look.step, [58, 90], cornea, { size: 8 });
}
