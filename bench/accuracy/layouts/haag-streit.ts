import type { Meridian, PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import { lensTables } from './lens-tables.js';
import { BOLD, footer, SMALL, table, type Layout } from './parts.js';

/** Eyestar or Lenstar: units before the values, AD above ACD, and lengths and K sharing their rows. */
export const eyeSuite: Layout = (report, printer) => {
  const { locale, random } = report;
  const isEyestar = random.chance(0.5);
  const isWide = random.chance(0.4);
  report.madeBy(isEyestar ? 'EyestarES900' : 'LenstarLS900');
  const sheet = printer.newSheet(isWide ? 'landscape' : 'portrait');
  const half = sheet.width / 2;
  sheet.text(0, 14, [`${report.name()}, ${report.born()}`, 330, { bold: true, size: 12 }]);
  sheet.row(0, 30, [
    [`ID ${report.id()}`, half],
    [`Calculation ID (CID): ${random.integer(1000, 99_999)}`, half, { align: 'right' }],
  ]);
  sheet.line(0, 40, sheet.width, 40);
  sheet.line(half - 4, 40, half - 4, 440);
  report.eyes.forEach((eye, place) => {
    const x = place * (half + 2);
    sheet.text(x, 66, [eye.latin, 50, { bold: true, size: 20 }]);
    sheet.rows(
      x + 52,
      56,
      12,
      table([150], [[locale.word(eye.side).toLowerCase()], [eye.isMeasured ? eye.status() : '']]),
    );
    if (!eye.isMeasured) return;
    sheet.text(x, 92, [`${isEyestar ? 'ES 900' : 'LS900'}  ${report.examined()}`, 100, SMALL]);
    const lengths = [
      ['AL [mm]', eye.bare('AL')],
      [`CCT [${locale.micron}]`, eye.bare('CCT')],
      ['AD [mm]', locale.number(eye.aqueousDepth())],
      ['ACD [mm]', eye.bare('ACD')],
      ['LT [mm]', eye.bare('LT')],
      ['WTW [mm]', eye.bare('WTW')],
    ];
    sheet.rows(x, 106, 13, table([54, [36, { align: 'right' }]], lengths), { size: 8 });
    const cornea = x + (isWide ? 140 : 98);
    const front = [
      ['K1 [D/mm/°]', slashed(report, eye, 'K1')],
      ['K2 [D/mm/°]', slashed(report, eye, 'K2')],
      [
        'K [D/mm]',
        eye.meanPower() === null ? '' : `${locale.number(eye.meanPower())}/${locale.number(eye.meanRadius())}`,
      ],
      ['+AST [D/°]', eye.cylinder(1).replace(/^\+| D| dpt|°/g, '')],
    ];
    sheet.text(cornea, 92, [`Anterior Cornea (n=${report.index()})`, 160, SMALL]);
    sheet.rows(cornea, 106, 13, table([76, 84], front), { size: 8 });
    if (isEyestar) {
      const back = (['PK1', 'PK2'] as const).map((name) => [`Sim${name} [D/mm/°]`, slashed(report, eye, name)]);
      sheet.text(cornea, 168, [`Posterior Cornea (Δpn=${locale.number(-0.04)})`, 160, SMALL]);
      sheet.rows(cornea, 182, 13, table([76, 84], back), { size: 8 });
    }
    sheet.text(x, 228, [`${locale.label('target')} ${locale.number(-0.25)}`, 200, BOLD]);
    lensTables(report, sheet, eye, x, 240, isWide ? 2 : 4);
  });
  footer(sheet, `EyeSuite™ IOL, V4.${random.integer(3, 12)}.1        SID: ${random.integer(1000, 9999)}`);
};

function slashed({ locale }: Report, eye: PrintedEye, meridian: Meridian): string {
  const radius = eye.radius(meridian);
  if (radius === null) return '';
  return `${eye.bare(`${meridian}_magnitude`)}/${locale.number(radius)}@ ${eye.bare(`${meridian}_axis`)}`;
}
