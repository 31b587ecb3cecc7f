import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet, TextStyle } from '../drawing/sheet.js';
import { BOLD, CENTRED } from '../layouts/parts.js';
import { A4, type Device } from './kit/device.js';
import { BLUE, dial, eyePhoto, paint, rimAngles, trace } from './kit/figures.js';
import { trueK } from './kit/keratometry.js';
import { inventLenses, powerTable, type Lens } from './kit/lenses.js';
import { curvatureMap, drawScale, penOf } from './kit/maps.js';
import { clock, figure, grid, lines, put, RIGHT, times, whole } from './kit/text.js';

const HALF = 256;

/** "IOL cal.OPT". A further page repeats the measurements above other lenses. */
export const oa2000: Device = {
  languages: ['en'],
  typefaces: ['dejavu-sans', 'dejavu-sans', 'dejavu-condensed'],
  picture: { dpi: [159, 159, 200] },
  draw(report, printer) {
    const { random, locale } = report;
    report.madeBy('OA-2000');
    locale.adopt({ dateOrder: random.pick(['D/b/Y', 'D/b/Y', 'Y/M/D']), gap: random.pick(['', '-----']) });
    const [time, version] = [clock(random, 3), random.pick(['4E', '4E', '3C', '4A'])];
    const halves = report.eyes.map((eye) => measurements(report, eye));
    times(random.pick([1, 1, 2]), () => {
      const sheet = printer.newPage(A4);
      sheet.style = { size: 9.5 };
      const patient = [
        ['ID:', report.id()],
        ['Name:', report.name((family, given) => `${given} ${family}`).toUpperCase()],
        ['Sex/DB:', `${report.gender()} / ${report.born()}`],
        ['Physician:', 'NOOR VALE'],
        ['Comment:'],
      ];
      sheet.line(42, 22, 560, 22);
      grid(sheet, 50, 32, 11.5, [[66, RIGHT], 210], patient);
      grid(
        sheet,
        325,
        55,
        11.5,
        [[56, RIGHT], 170],
        [
          ['Date:', `${report.examined()} ${time}`],
          ['Surgeon:', 'Common'],
        ],
      );
      patient.forEach(([label = ''], row) =>
        sheet.line(112 - sheet.widthOf(label), 33.5 + row * 11.5, 112, 33.5 + row * 11.5),
      );
      const lenses = inventLenses(report, 4);
      report.eyes.forEach((eye, place) => {
        const x = 42 + place * (HALF + 6);
        sheet.frame(x, 102, HALF, 680);
        sheet.frame(x, 102, 42, 36);
        lines(sheet, x + 21, 116, 14, [eye.letter, `(${eye.latin})`], { ...CENTRED, size: 12.5 });
        halves[place]?.(sheet, x);
        if (eye.isMeasured)
          lenses.forEach((lens, index) =>
            lensBox(report, sheet, eye, lens, x + ((index % 2) * HALF) / 2, 394 + Math.floor(index / 2) * 194),
          );
      });
      grid(
        sheet,
        44,
        798,
        0,
        [150, 190, 140],
        [['OA-2000 IOL cal.OPT', `Ver.${version} Barrett(1A5)`, `Print ${report.examined()} ${time.slice(0, 5)}`]],
        { size: 8.5 },
      );
      put(sheet, 564, 798, 'TOMEY', { ...BOLD, ...RIGHT, size: 13, colour: BLUE }, 48);
    });
  },
};

/** Settles one eye's figures, so that each page can print the same. */
function measurements(report: Report, eye: PrintedEye): ((sheet: Sheet, x: number) => void) | null {
  if (!eye.isMeasured) return null;
  const { random, locale } = report;
  const k = trueK(report, eye);
  const lengths = [
    [
      'ACD:',
      whole`${eye.bare('ACD')}mm`,
      `SD:${figure(random, 0, 0.04)}`,
      '',
      `Ref:${figure(random, 1.345, 1.356, 4)}`,
    ],
    [
      'Lens:',
      whole`${eye.bare('LT')}mm`,
      `SNR:${random.integer(5, 99)}`,
      random.pick(['Immersion', 'Immersion', 'Contact']),
      `No.${random.integer(1, 9)}`,
    ],
  ];
  const meridians = [
    [
      'K1[D/mm]:',
      whole`${k.flat} / ${k.flatRadius}`,
      whole`@${k.flatAxis.padStart(3)}°`,
      `Φ${random.pick(['2.5', '2.5', '3.0', '2.0'])}mm /No.${random.integer(1, 3)}`,
    ],
    [
      'K2[D/mm]:',
      whole`${k.steep} / ${k.steepRadius}`,
      whole`@${k.steepAxis.padStart(3)}°`,
      `CYL:  ${whole`-${k.cylinder}`}`,
    ],
  ];
  const indices = [
    `Avg K:${whole`${k.mean}/ ${k.meanRadius}`}`,
    `KAI: ${figure(random, 1, 9.9)}@${random.integer(0, 359)}`,
    'A',
    `KRI: ${figure(random, 1, 4)}`,
    'A',
  ];
  const others = [
    ['WTW:', whole`${eye.bare('WTW')}mm`, 'Pupil:', `${locale.number(eye.pupil())}mm`],
    ['Pachy:', whole`${eye.bare('CCT')}µm`],
  ];
  return (sheet, x) => {
    grid(sheet, x + 48, 113, 0, [[108, BOLD], 96], [[`Axial:${whole`${eye.bare('AL')}mm`}`, eye.status()]], {
      size: 10.5,
    });
    grid(sheet, x + 54, 124.5, 11, [28, 48, 36, 44, [46, RIGHT]], lengths, { size: 8.5 });
    trace(sheet, [x, 140, HALF, 26], [0.06, 0.2, 0.38, 0.88], random);
    paint(sheet, [x + 1, 168, HALF - 2, 38], (across) => (Math.cos(across * 11) > 0.96 ? random.next() : 1));
    for (const left of [x + 1, x + 122]) {
      eyePhoto(sheet, [left, 208, 120, 96], random);
      rimAngles(sheet, [left + 60, 256, 42], { every: 30, size: 6, colour: 1 });
    }
    sheet.disc(x + 182, 256, 22, [0.95, 0.9, 0.1]);
    dial(sheet, x + 182, 256, 32, eye);
    drawScale(sheet, [x + 242, 208, 13, 96], curvatureMap(eye), penOf(sheet, { size: 4.5 }));
    grid(sheet, x + 6, 316, 12.5, [60, 78, 42, 72], meridians);
    const green: TextStyle = { colour: [0.1, 0.65, 0.2] };
    grid(sheet, x + 3, 342, 0, [94, 80, [13, green], 52, [13, green]], [indices], { size: 9 });
    grid(sheet, x + 5, 357, 15, [46, 100, 46, 56], others);
    grid(sheet, x + 28, 389, 0, [80, 66, 70], [['Target Ref:', '0.00 D', `KI: ${report.index()}`]]);
    for (const y of [138, 346, 361, 377]) sheet.line(x, y, x + HALF, y);
  };
}

function lensBox(report: Report, sheet: Sheet, eye: PrintedEye, lens: Lens, x: number, y: number): void {
  const width = HALF / 2;
  sheet.fill(x, y, width, 13, [0.82, 0.89, 0.96]);
  sheet.frame(x, y, width, 194);
  const heads = [
    'Barrett UII',
    lens.maker.toUpperCase(),
    lens.model.toUpperCase(),
    `LF: ${lens.factor.toFixed(2)}  DF: 5.00`,
  ];
  lines(sheet, x + width / 2, y + 10, 13, heads, CENTRED);
  const power = powerTable(report, sheet, eye, lens, [x, y + 60, width, 121], { heads: ['IOL', 'REF(D)'], count: 9 });
  put(sheet, x + width / 2, y + 191, `Power   ${power}`, CENTRED);
}
