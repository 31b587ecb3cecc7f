import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet, TextStyle } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { A4, type Device } from './kit/device.js';
import { bScan, eyePhoto, trace } from './kit/figures.js';
import { otherK, trueK, type KTexts } from './kit/keratometry.js';
import { inventLenses, powerRows, type Lens } from './kit/lenses.js';
import { clock, figure, grid, put, times, whole } from './kit/text.js';

const HALF = 296;
const SIZE = 10.5;

/** What both pages print of one eye. */
interface Half {
  eye: PrintedEye;
  x: number;
  rings: [diameter: string, k: KTexts][];
  signal: string;
  kind: string;
}

/** The eyes are named only in words. K of the 2.4 mm ring counts, and the LT is a formula's input. */
export const alScan: Device = {
  languages: ['pt'],
  typefaces: ['helvetica', 'dejavu-mono', 'dejavu-condensed'],
  picture: { dpi: [150, 200, 200] },
  draw(report, printer) {
    const { random, locale } = report;
    locale.adopt({ dateOrder: 'D/B/Y', gap: '' });
    for (const eye of report.measurements)
      if (eye.lensStatus === 'Pseudophakic' && random.chance(0.7)) eye.values.ACD = null;
    const halves = report.measuredEyes.map((eye): Half => {
      const status = eye.status();
      const rings: Half['rings'] = [
        ['φ2.4 mm', trueK(report, eye)],
        ['φ3.3 mm', otherK(report, eye, 0.2)],
      ];
      const signal = eye.peek('AL') === null ? '' : figure(random, 8, 29, 1);
      return {
        eye,
        x: eye.latin === 'OD' ? 1 : 1 + HALF,
        rings,
        signal,
        kind: eye.hasImplant ? 'IOL de acrílico' : status,
      };
    });
    const [time, version] = [clock(random), random.pick(['1.11.02', '1.11.02', '1.09.01', '1.14.03'])];
    for (const title of random.pick([['AL'], ['IOL'], ['IOL', 'AL'], ['AL', 'IOL']])) {
      const sheet = random.chance(0.7) ? printer.newScreen(A4) : printer.newPage(A4);
      header(report, sheet, title, time);
      (title === 'AL' ? measurementPage : lensPage)(report, sheet, halves);
      type(sheet, 2, 838, [
        `NIDEK AL-Scan OPTICAL BIOMETER V${version}`.padEnd(80) + `Reportar:${report.examined()}`.padStart(31),
      ]);
    }
  },
};

/** Lines in fixed cells, as Japanese Gothic type has them: a point keeps to the left of its cell, and leaves a gap. */
function type(sheet: Sheet, x: number, y: number, texts: string[], step = 12, own: TextStyle = {}): void {
  const style = { size: SIZE, ...own };
  const pitch = style.size / 2;
  texts.forEach((text, row) =>
    [...text].forEach((letter, cell) => {
      const narrow = Math.min(0.9, (0.98 * pitch) / sheet.widthOf(letter, style));
      put(sheet, x + (cell + (letter === '.' ? 0.2 : 0.5)) * pitch, y + row * step, letter, {
        ...style,
        ...CENTRED,
        narrow,
      });
    }),
  );
}

function labelled(width: number, rows: string[][]): string[] {
  return rows.map(([label = '', value = '']) => `${label.padStart(width)} ${value}`);
}

function heading(sheet: Sheet, y: number, title: string): void {
  type(sheet, HALF - title.length * 4.5, y, [title], 0, { ...BOLD, size: 18 });
}

function block(sheet: Sheet, y: number, height: number): void {
  for (const x of [1, 1 + HALF]) sheet.frame(x, y, HALF, height);
}

function header(report: Report, sheet: Sheet, title: string, time: string): void {
  sheet.frame(1, 1, 2 * HALF, 67);
  const rows = [
    ['ID:', report.id()],
    ['Nome:', report.name((family, given) => `${family},${given}`).toUpperCase()],
    ['Sexo:', report.gender()],
    ['Data de Nascimento:', report.born()],
    [title === 'AL' ? 'Data do Exame:' : 'Data de cálculo:', `${report.examined()} ${time}`],
    ['Operador:', 'Default'],
  ];
  type(sheet, 4, 11, labelled(19, rows), 10.8);
  const [right, left] = report.eyes;
  const differ = (a: number | null, b: number | null, limit: number): boolean =>
    a !== null && b !== null && Math.abs(a - b) > limit;
  const warnings = [
    differ(right.peek('AL'), left.peek('AL'), 0.3) ? '!ΔAL |R-L| > 0.3mm' : '',
    differ(right.meanPower(), left.meanPower(), 1) ? '!ΔK |R-L| > 1D' : '',
  ];
  type(sheet, 380, 44, warnings, 12, { colour: [0.95, 0.5, 0.05] });
  sheet.fill(532, 5, 58, 58, [0.1, 0.42, 0.72]);
  put(sheet, 561, 58, 'NIDEK', { ...BOLD, ...CENTRED, size: 16, grey: 1 }, 52);
  type(sheet, 2, 94, [`Direito${'Esquerdo'.padStart(35)}`], 0, { ...BOLD, size: 28 });
  heading(sheet, 96, title);
}

function measurementPage(report: Report, sheet: Sheet, halves: Half[]): void {
  const { random, locale } = report;
  times(12, (row) => block(sheet, 101 + row * 11.7, 11.7));
  for (const [y, height] of [
    [241.4, 16],
    [257.4, 104],
    [398, 12],
    [410, 30],
    [440, 30],
    [508, 140],
    [686, 140],
  ] as const)
    block(sheet, y, height);
  for (const [y, title] of [
    [392, 'KM'],
    [502, 'ACD/CCT'],
    [680, 'WTW/PS'],
  ] as const)
    heading(sheet, y, title);
  type(sheet, 18, 407.5, [`Índice Refr.: ${report.index()}`]);
  for (const { eye, x, rings, signal, kind } of halves) {
    const count = signal ? random.pick([6, 7, 10, 10, 14]) : 0;
    const reading = (index: number): string =>
      index < count ? `${locale.amount(eye.near('AL', 0.04), 2, 'mm')}${figure(random, 4, 19, 1).padStart(14)}` : '';
    const readings = times(10, (row) => `  ${reading(row).padEnd(28)}${reading(row + 10)}`);
    type(
      sheet,
      x,
      110.5,
      [`    Tipo de Olho: ${kind}`, '     AL             SNR          AL             SNR', ...readings],
      11.7,
    );
    sheet.line(x + HALF / 2, 112.7, x + HALF / 2, 241.4);
    type(sheet, x + 100, 253, [`Adição:  ${eye.amount('AL') || 'Erro'}${signal.padStart(12)}`]);
    trace(sheet, [x + 54, 274, 194, 64], [((eye.peek('AL') ?? 0) - 14) / 26], random);
    grid(sheet, x + 50, 350, 0, [192, 20], [['14', '40']], SMALL);
    rings.forEach(([ring, k], index) => {
      const at = (power: string, axis: string): string => whole`${power} D @${axis.padStart(3)}°`;
      const rows = [
        `${ring}  K1: ${at(k.flat, k.flatAxis).padEnd(15)}  AVG K: ${whole`${k.mean} D`}`,
        `         K2: ${at(k.steep, k.steepAxis).padEnd(15)}  CYL: ${at(whole`- ${k.cylinder}`, k.flatAxis)}`,
      ];
      type(sheet, x + 10, 422 + index * 30, rows, 13.5);
    });
    bScan(sheet, [x + 1, 509, 186, 138], random);
    type(sheet, x + 208, 536, [`CCT:  ${eye.amount('CCT')}`, `ACD: ${eye.amount('ACD') || 'Erro'}`], 44);
    eyePhoto(sheet, [x + 1, 687, 186, 138], random);
    const pupil = (share: number): string => locale.amount((eye.pupil() ?? 0) * share, 1, 'mm').padStart(7);
    type(
      sheet,
      x + 192,
      714,
      labelled(10, [
        ['WTW:', eye.amount('WTW', 1) || 'Erro'],
        ['PS(Meso):', pupil(1)],
        ['PS(Photo):', pupil(0.72)],
      ]),
      44,
    );
  }
}

function lensPage(report: Report, sheet: Sheet, halves: Half[]): void {
  const { random } = report;
  const lenses = inventLenses(report, 4);
  const [offset, enteredThickness] = [figure(random, -0.25, -0.1), random.pick(['4.00', '4.00', '4.50'])];
  for (const [y, height] of [
    [101, 12],
    [113, 12],
    [125, 36],
    [161, 58],
    [219, 94],
    [313, 36],
    [349, 102],
  ] as const)
    block(sheet, y, height);
  type(sheet, 100, 110.5, ['VD: 12.00 mm']);
  for (const { eye, x, rings, signal, kind } of halves) {
    const powers = rings.flatMap(([ring, k]) => [
      [
        `${ring.replace('φ', 'KM φ')}         R1:`,
        whole` ${k.flatRadius} mm   ${k.flat} D   ${k.flatAxis.padStart(3)}°`,
      ],
      ['R2:', whole` ${k.steepRadius} mm   ${k.steep} D   ${k.steepAxis.padStart(3)}°`],
      ['AVG:', whole` ${k.meanRadius} mm   ${k.mean} D`],
      ['CYL:', whole`          - ${k.cylinder} D   ${k.flatAxis.padStart(3)}°`],
    ]);
    const rows = [
      ['Selecionar:', 'AL(Ótica),ACD(Ótica)'],
      ['Ótica              AL:', whole`${eye.amount('AL')}   SNR:  ${signal}`],
      ['AL Offset de US:', `${offset} mm`],
      ['ACD:', ` ${eye.amount('ACD')}`],
      ...['Ultrassom          AL:', 'AL Offset Ótico:', 'ACD:', 'Imersão:', 'Operador:'].map((label) => [label]),
      ...powers,
      ['Alvo Refr.:', ' 0.00 D'],
      ['Tipo de Olho:', kind],
      ['Índice Refr.:', report.index()],
      ['Cir.Refr.:', 'Nenhum'],
      ['SIRC:'],
      ['LT:', `# ${enteredThickness} mm`],
    ];
    type(sheet, x + 3, 122.5, labelled(22, rows), 11.8);
    type(sheet, x + 2, 358.5, ['Camellin-Calossi'], 0, { size: 7.8 });
    lenses.forEach((lens, index) =>
      lensBox(sheet, eye, lens, index, x + ((index % 2) * HALF) / 2, 457 + Math.floor(index / 2) * 185),
    );
  }
}

function lensBox(sheet: Sheet, eye: PrintedEye, lens: Lens, index: number, x: number, y: number): void {
  const rows = powerRows(eye, lens, 'SRK/T', 7);
  const best = rows[3];
  sheet.fill(x, y + 139, HALF / 2, 11.5, 0.8);
  for (const [top, height] of [
    [0, 12],
    [12, 81],
    [93, 11.5],
    [104.5, 80.5],
  ] as const)
    sheet.frame(x, y + top, HALF / 2, height);
  const texts = [
    ` IOL${index + 1}: ${eye.latin === 'OD' ? 'Direito' : 'Esquerdo'}`,
    'Fórmula: SRK/T',
    `Modelo: ${lens.model}`,
    `Fabricante: ${lens.maker}`,
    `Const-A: #${lens.constantA.toFixed(1)}`,
    '',
    '',
    `Potência: ${best ? `${(best[0] + 1.45 * best[1]).toFixed(2)} D` : ''}`,
    '     IOL         Refr.',
    ...rows.map(([power, refraction]) => `${power.toFixed(1).padStart(8)} D${refraction.toFixed(2).padStart(12)} D`),
  ];
  type(sheet, x + 3, y + 10, texts, 11.5);
}
