import type { PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import type { Printer } from '../../drawing/printer.js';
import type { Sheet } from '../../drawing/sheet.js';
import { A4_WIDE, SANS, type Device } from '../kit/device.js';
import { otherK, trueK, type KTexts } from '../kit/keratometry.js';
import { curvatureMap, elevationMap, thicknessMap } from '../kit/maps.js';
import { BOLD_RIGHT, figure, grid, put, RIGHT, whole, type Column } from '../kit/text.js';
import { greyBar, letterhead, mapPane } from './parts.js';

const COLUMNS: Column[] = [[56, BOLD_RIGHT], 36, [24, RIGHT], [56, BOLD_RIGHT], 66];

/** One eye a page. Of five sets of K, SimK and the posterior axial one count. ACD is AQD plus CCT. */
export const galileiG2: Device = {
  languages: ['en'],
  typefaces: SANS,
  draw: (report, printer) => {
    const { random, measuredEyes } = report;
    return galileiMaps(report, printer, random.chance(0.5) ? measuredEyes : [random.pick(measuredEyes)]);
  },
};

export async function galileiMaps(report: Report, printer: Printer, eyes: PrintedEye[]): Promise<void> {
  const { random } = report;
  const head = await letterhead(report, 'G2', `SW V${random.pick(['6.3.1', '6.3.1', '6.1.4', '6.4.2'])}`);
  const step = random.between(11.6, 12.7);
  for (const eye of eyes) {
    const sheet = printer.newPage(A4_WIDE);
    head(sheet, 304, 782);
    put(sheet, 536, 76, eye.latin, { ...RIGHT, size: 25 });
    mapPane(sheet, eye, [60, 88, 232], 'Anterior Axial Curvature  [D]', curvatureMap(eye));
    mapPane(sheet, eye, [304, 88, 232], 'Corneal Pachymetry  [µm]', thicknessMap(eye));
    mapPane(sheet, eye, [60, 320, 232], 'Post. Elevation BFS  [µm]', elevationMap(eye, random));
    mapPane(sheet, eye, [304, 320, 232], 'Post. Elevation BFTA  [µm]', elevationMap(eye, random));
    blocks(report, sheet, eye, step);
  }
  report.posteriorBy('Galilei');
}

function blocks(report: Report, sheet: Sheet, eye: PrintedEye, step: number): void {
  const { random, locale } = report;
  let y = 88;
  const block = (title: string, rows: string[][], note = ''): void => {
    greyBar(sheet, [549, y, 233], title, note);
    y = grid(sheet, 549, y + 22, step, COLUMNS, rows) - 8;
  };
  const powers = (k: KTexts, name: string, isBack = false): string[][] => [
    [name === 'SimK' ? name : `Mean ${name}`, whole`${k.mean}D`, '', 'R', whole`${k.meanRadius}mm`],
    [`Flat ${name}`, whole`${k.flat}D`, whole`${k.flatAxis}°`, 'R1', whole`${k.flatRadius}mm`],
    [`Steep ${name}`, whole`${k.steep}D`, whole`${k.steepAxis}°`, 'R2', whole`${k.steepRadius}mm`],
    [
      'Astig',
      isBack ? whole`-${k.cylinder}D` : whole`${k.cylinder}D`,
      whole`${k.steepAxis}°`,
      'e² (-Q)',
      figure(random, 0.05, 0.5),
    ],
  ];
  const index = `n ${report.index()}`;
  block('SimK', powers(trueK(report, eye), 'SimK'), index);
  block('Anterior Instantaneous Curvature (Tangential)', powers(otherK(report, eye, 0.3), 'K'), index);
  block('Posterior Axial Curvature', powers(trueK(report, eye, 'PK'), 'K', true));
  block('Posterior Instantaneous Curvature (Tangential)', powers(otherK(report, eye, 0.1, 'PK'), 'K', true));
  const zones = ['Central', 'Mid', 'Periph'].map((zone) => [zone, whole`${otherK(report, eye, 1).mean}D`]);
  const total = powers(otherK(report, eye, 1), 'TCPIOL').map((row, line) => [
    ...row.slice(0, 3),
    ...(zones[line] ?? []),
  ]);
  block('Total Corneal Power IOL (Ray Traced)', total);
  const apex = eye.peek('CCT') ?? 0;
  const place = (): string => `${figure(random, -0.6, 0.6)}mm  ${figure(random, -0.6, 0.2)}mm`;
  block('Pachymetry', [
    ['o Thinnest', `${apex - random.integer(2, 12)}µm`, '', 'x,y', place()],
    ['Central', `${apex + random.integer(4, 14)}µm`, '', 'CCT', `${eye.bare('CCT')}µm`],
  ]);
  eye.enter('ACD');
  block('Anterior Chamber and Biometry', [
    ['WTW, N-T', whole`${eye.bare('WTW')}mm`, '', 'Mean Angle', `${figure(random, 24, 40, 1)}°`],
    ['ACV', `${random.integer(90, 170)}mm³`, '', 'Kappa Dist', `${figure(random, 0.1, 0.5)}mm`],
    ['AQD', whole`${locale.number(eye.aqueousDepth())}mm`, '', 'ASL endo', locale.gap],
    ['+ Pupil Diam', `${locale.number(eye.pupil())}mm`, '', 'location x,y', place()],
  ]);
}
