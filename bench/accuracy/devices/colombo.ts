import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { A4, type Device } from './kit/device.js';
import { bScan, dial, eyePhoto, rimAngles } from './kit/figures.js';
import { trueK } from './kit/keratometry.js';
import { inset, logo } from './kit/snapshots.js';
import { clock, figure, grid, lines, put, RIGHT, whole } from './kit/text.js';

const [LEFT, HALF, WIDTH] = [40, 268, 246];

/** A PDF with text, in which the rows from CCT to SFCT are a picture over the template's leftover words. */
export const colombo: Device = {
  languages: ['pt'],
  typefaces: ['dejavu-condensed', 'dejavu-condensed', 'helvetica', 'carlito'],
  hidesChinese: true,
  async draw(report, printer) {
    const { random, locale } = report;
    locale.adopt({ dateOrder: 'Y-M-D', gap: random.pick(['--', '']) });
    const sheet = printer.newPage(A4);
    sheet.style = { size: 9.5 };
    put(sheet, LEFT, 56, `${locale.word('clinic')} Belmar`, { ...BOLD, size: 16 });
    (await logo('MOPTIM', [96, 23], { grey: 0.25 }))(sheet, 460, 38);
    (await logo('Colombo IOL', [130, 22], { ...BOLD, grey: 0.25 }))(sheet, LEFT, 796);
    const patient = [
      [
        `Nome: ${report.name((family, given) => `${given} ${family}`).toUpperCase()}`,
        `Gênero: ${report.gender()}`,
        `Data: ${report.examined()}  ${clock(random, 3)}`,
      ],
      [`ID: ${report.id()}`, `Data Nasc: ${report.born()}`, 'O operador:'],
    ];
    grid(sheet, LEFT, 79, 20, [200, 160, 156], patient);
    for (const y of [64, 106]) sheet.line(LEFT, y, 556, y);
    put(sheet, 298, 125, 'Biometric Values', { ...BOLD, ...CENTRED, size: 13 });
    const step = random.between(14, 15.2);
    for (const [place, eye] of report.eyes.entries()) {
      const [x, style] = [LEFT + place * HALF, place ? RIGHT : {}];
      put(sheet, place ? 554 : LEFT, 129, eye.latin, { ...BOLD, ...style, size: 16 });
      if (!eye.isMeasured) continue;
      lines(sheet, place ? 496 : 96, 119, 10, [`${eye.status()}/Vítreo normal/`, `LVC ${eye.untreated()}`], {
        ...SMALL,
        ...style,
      });
      await lengths(report, sheet, eye, x, step);
      cornea(report, sheet, eye, x, step);
      eyePhoto(sheet, [x, 398, 122, 94], random);
      dial(sheet, x + 190, 445, 33, eye);
      rimAngles(sheet, [x + 190, 445, 43], { every: 90, size: 8, unit: '°' });
      bScan(sheet, [x, 502, 162, 244], random);
    }
  },
};

async function lengths(
  { random, locale }: Report,
  sheet: Sheet,
  eye: PrintedEye,
  x: number,
  step: number,
): Promise<void> {
  grid(sheet, x, 151, 0, [100, [WIDTH - 100, RIGHT]], [['AXL', eye.amount('AL')]], BOLD);
  const [length, depth, lens] = [eye.enter('AL'), eye.enter('ACD'), eye.enter('LT')];
  const rows = [
    ['CCT', locale.amount((eye.enter('CCT') ?? 0) + random.between(-0.4, 0.4), 1, 'µm')],
    ['ACD', eye.amount('ACD')],
    ['LT', eye.amount('LT')],
    ['VT', locale.amount(length && depth && lens && length - depth - lens, 2, 'mm')],
    ['RT', `${figure(random, 190, 270, 1)} µm`],
    ['SFCT', `${random.integer(200, 480)} µm`],
  ];
  grid(sheet, x + 2, 167, 3 * step, [140, 60], [['角膜厚度CCT', 'μm'], ['AXL-ACD-LT']]);
  const picture = await inset('dejavu-condensed', [WIDTH, Math.ceil(6 * step)], (own) =>
    grid(own, 0, 11, step, [100, [WIDTH - 100, RIGHT]], rows, { size: 9.5 }),
  );
  picture(sheet, x, 155);
}

function cornea(report: Report, sheet: Sheet, eye: PrintedEye, x: number, step: number): void {
  const { random, locale } = report;
  const [k, length, radius] = [trueK(report, eye), eye.peek('AL'), eye.meanRadius()];
  sheet.line(x, 251, x + WIDTH, 251);
  const meridians = [
    ['K1(Plano)', whole`${k.flat} D/${k.flatRadius} mm`, whole`@${k.flatAxis}°`],
    ['K2(Íngreme)', whole`${k.steep} D/${k.steepRadius} mm`, whole`@${k.steepAxis}°`],
  ];
  const offset = (): string => `${locale.signed(random.around(0, 0.25), 1)} mm`;
  const others = [
    ['AVG K', whole`${k.mean} D / ${k.meanRadius} mm`],
    ['AXL/CR', locale.number(length && radius && length / radius)],
    ['ΔK', whole`-${k.cylinder} D`, whole`@${k.flatAxis}°`],
    ['WTW', eye.amount('WTW')],
    ['PD', locale.amount(eye.pupil(), 2, 'mm')],
    ['Alpha', `Ix  ${offset()}    Iy  ${offset()}`],
    ['CWC', `${figure(random, 0.1, 0.5, 1)} mm @${figure(random, 0, 359, 1)}°`],
  ];
  const y = grid(sheet, x, 266, step, [96, 112, [38, RIGHT]], meridians, BOLD);
  grid(sheet, x, y, step, [96, 112, [38, RIGHT]], others);
}
