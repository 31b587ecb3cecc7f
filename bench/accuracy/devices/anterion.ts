import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { A4_WIDE, SANS, type Device } from './kit/device.js';
import { bScan, eyePhoto, rimAngles, trace } from './kit/figures.js';
import { otherK, trueK } from './kit/keratometry.js';
import { curvatureMap, drawMap, drawScale, penOf } from './kit/maps.js';
import { bar, clock, figure, grid, lines, put, RIGHT, whole, type Column } from './kit/text.js';

/** A heading, a note beside it, and one eye's texts by their labels. */
type Block = [title: string, note: string, rows: Record<string, string>];

const [TABLE_X, TABLE_WIDTH] = [581, 236];

/** "Cataract biometry OU report". Both eyes' numbers stand in a small table in the right third, steep K first. */
export const anterion: Device = {
  languages: ['en'],
  typefaces: SANS,
  picture: { dpi: [150, 150, 200, 300], sidewaysShare: 0.5 },
  textShare: 0.3,
  draw(report, printer) {
    const { random, locale } = report;
    report.madeBy('Anterion');
    locale.adopt({ gap: 'n/a' });
    for (const eye of report.measurements.filter(({ lensStatus }) => lensStatus === 'Pseudophakic')) {
      eye.values.LT = null;
      // The status is typed, and often left as it was.
      if (random.chance(0.5)) eye.lensStatus = 'Phakic';
    }
    const sheet = printer.newPage(A4_WIDE);
    put(sheet, 18, 30, 'Cataract biometry OU report (as on screen)', { ...BOLD, size: 13 });
    put(sheet, 18, 50, 'ANTERION', { size: 18, grey: 0.3 });
    lines(sheet, 817, 32, 14, ['HEIDELBERG', 'ENGINEERING'], { ...BOLD, ...RIGHT, size: 13 });
    sheet.frame(18, 58, 799, 42);
    put(sheet, 26, 90, 'OU', { ...BOLD, size: 28 });
    const patient = [
      ['Patient:', report.name(), 'Date of birth:', report.born(), 'Sex:', report.gender()],
      ['Patient ID:', report.id(), 'Examination date:', report.examined()],
    ];
    grid(sheet, 90, 75, 16, [56, [200, BOLD], 88, [130, BOLD], 30, [80, BOLD]], patient);
    report.eyes.forEach((eye, place) => pictures(report, sheet, eye, 18 + place * 279));
    comparison(report, sheet);
    grid(
      sheet,
      18,
      580,
      0,
      [380, 360, 60],
      [
        [
          `Software version: ${random.pick(['1.4.4', '1.4.4', '1.3.4', '1.5.1'])}`,
          'www.HeidelbergEngineering.com',
          'Page 1/1',
        ],
      ],
      SMALL,
    );
  },
};

function pictures(report: Report, sheet: Sheet, eye: PrintedEye, x: number): void {
  const { random } = report;
  const when = eye.isMeasured ? `${report.examined()} at ${clock(random, 3)}` : '';
  bar(sheet, [x, 106, 274, 14], `${eye.latin}   ${when}`, 0.8, { ...BOLD, align: 'left' });
  if (!eye.isMeasured) return;
  const map = curvatureMap(eye);
  eyePhoto(sheet, [x, 136, 116, 116], random);
  put(sheet, x + 184, 131, 'Total corneal power', { ...SMALL, ...CENTRED });
  drawMap(sheet, [x + 184, 196, 52], map, penOf(sheet, { size: 5 }), [1, 6, 10]);
  rimAngles(sheet, [x + 184, 196, 58], { every: 45, size: 5, unit: '°' });
  drawScale(sheet, [x + 253, 136, 20, 116], map, penOf(sheet, { size: 5 }));
  bScan(sheet, [x, 262, 274, 140], random);
  trace(sheet, [x + 4, 416, 128, 84], [0.15, 0.22, 0.55, 0.9], random);
  trace(sheet, [x + 142, 416, 128, 84], [0.5], random);
  grid(sheet, x + 4, 509, 0, [40, 40, 58, 40, 40, 40], [['0', '2', '4', '22', '23', '24']], { size: 5.5 });
  // "No surgery" is this device's word for an untreated cornea.
  eye.untreated();
  const texts = [
    `Axial length: ${whole`${eye.amount('AL')} ± ${figure(random, 0, 0.004, 3)} mm`}`,
    `Eye status: No surgery, ${eye.status()}, Vitreous only`,
  ];
  lines(sheet, x + 4, 530, 14, texts, { size: 8 });
}

function blocksOf(report: Report, eye: PrintedEye): Block[] {
  const { random, locale } = report;
  const [k, total, back] = [trueK(report, eye), otherK(report, eye, 0.4), otherK(report, eye, 0.05, 'PK')];
  const at = (power: string, axis: string): string => whole`${power} D @ ${axis}°`;
  const millimetres = (value: number | null): string => locale.amount(value, 2, 'mm');
  const gain = k.cylinder === locale.gap ? null : Number(k.cylinder) - Number(total.cylinder);
  return [
    [
      'Anterior axial curvature (simulated)',
      `nk = ${report.index()}; 3 mm ring`,
      {
        'SimK mean': whole`${k.mean} D`,
        'SimK (steep)': at(k.steep, k.steepAxis),
        'SimK (flat)': at(k.flat, k.flatAxis),
        'Astigmatism (steep)': at(k.cylinder, k.steepAxis),
      },
    ],
    [
      'Astigmatism (Steep)',
      'nc = 1.376; nah=1.336',
      {
        'Astigm. (total)': at(total.cylinder, total.steepAxis),
        'Astigm. (posterior)': whole`-${back.cylinder} D @ ${back.steepAxis}°`,
        'Δ Ast. (anterior - total)': locale.amount(gain, 2, 'D'),
      },
    ],
    [
      'Total corneal wavefront',
      '6 mm zone',
      {
        'Spherical aberration': `${figure(random, 0.1, 0.45)} µm`,
        'RMS HOA': `${figure(random, 0.3, 0.9)} µm`,
      },
    ],
    ['Pachymetry', '', { 'CCT (vertex)': eye.amount('CCT') }],
    [
      'Anterior segment',
      '',
      { AQD: millimetres(eye.aqueousDepth()), 'CCT + AQD': eye.amount('ACD'), 'Lens thickness': eye.amount('LT') },
    ],
    [
      'Pupil & WTW',
      '',
      {
        'Pupil diameter': millimetres(eye.pupil()),
        'Pupil center x': millimetres(random.around(0, 0.2)),
        'Pupil center y': millimetres(random.around(0, 0.2)),
        WTW: eye.amount('WTW'),
      },
    ],
    ['Axial length', '', { Length: whole`${eye.bare('AL')}±0.00 mm` }],
  ];
}

function comparison(report: Report, sheet: Sheet): void {
  const [right = [], left = []] = report.eyes.map((eye) => blocksOf(report, eye));
  const step = report.random.between(13, 15);
  const columns: Column[] = [74, [58, CENTRED], [58, CENTRED], [46, CENTRED]];
  sheet.style = { size: 6.2 };
  bar(sheet, [TABLE_X, 106, TABLE_WIDTH, 14], 'Premium IOL', 0.8, { ...BOLD, size: 9 });
  grid(
    sheet,
    TABLE_X + 2,
    131,
    8,
    columns,
    [
      ['', 'OD', 'OS', 'OD - OS'],
      ['', '', '', 'Difference'],
    ],
    BOLD,
  );
  let y = 154;
  right.forEach(([title, note, rows], block) => {
    sheet.fill(TABLE_X, y - 8, TABLE_WIDTH, 11, 0.9);
    grid(
      sheet,
      TABLE_X + 2,
      y,
      0,
      [
        [136, BOLD],
        [100, RIGHT],
      ],
      [[title, note]],
    );
    const texts = Object.entries(rows).map(([label, text]) => {
      const both = [text, left[block]?.[2][label] ?? ''].map((one, place) =>
        report.eyes[place]?.isMeasured ? one : '',
      );
      return [label, ...both, difference(both)];
    });
    y = grid(sheet, TABLE_X + 2, y + step, step, columns, texts) + 2;
  });
  sheet.frame(TABLE_X, 106, TABLE_WIDTH, y - 112);
}

/** Of the first number in each text, with its decimals and unit. */
function difference([right = '', left = '']: string[]): string {
  const size = parseFloat(right) - parseFloat(left);
  return Number.isNaN(size) ? 'n/a' : `${size.toFixed(right.includes('.') ? 2 : 0)} ${right.split(' ')[1]}`;
}
