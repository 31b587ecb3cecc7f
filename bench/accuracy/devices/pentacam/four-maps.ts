import type { Ink } from '../../drawing/sheet.js';
import { BLUE, dial, polar, RED, rimAngles } from '../kit/figures.js';
import { trueK } from '../kit/keratometry.js';
import { curvatureMap, drawMap, drawScale, elevationMap, thicknessMap, type CornealMap } from '../kit/maps.js';
import { figure, grid, put, RIGHT, times, whole } from '../kit/text.js';
import { GREY, Screen } from './screen.js';

/** All that counts is in the panel at the left. */
export class FourMaps extends Screen {
  draw(): void {
    const { eye } = this;
    const { random } = this.report;
    this.open('4 Maps Refractive');
    this.pane([10, 156, 316, 630]);
    this.cornea('K', 156);
    this.cornea('PK', 341);
    this.thickness(526);
    this.chamber(658);
    this.pane([334, 0, 858, 36]);
    this.centred(763, this.at(23), this.word('Refractive'), 0);
    const sphere = (radius: number | null): string => `BFS=${((radius ?? 7) + 0.06).toFixed(2)} Float, Dia=8.00`;
    this.map(
      0,
      0,
      curvatureMap(eye, random.pick([7.5, 15])),
      ['Axial / Sagittal Curvature (Front)'],
      ['D', 'Curvature', 'Abs'],
    );
    this.map(0, 1, thicknessMap(eye), ['Corneal Thickness'], ['10 µm', 'Pachy.', 'Abs']);
    (['Front', 'Back'] as const).forEach((side, row) => {
      const titles = [`Elevation (${side})`, sphere(eye.radius(row ? 'PK1' : 'K1'))];
      this.map(1, row, elevationMap(eye, random), titles, ['2.5 µm', 'Elevation', 'Height']);
    });
  }

  private cornea(surface: 'K' | 'PK', y: number): void {
    const { report, sheet, eye } = this;
    const { random } = report;
    const { axis } = this.settings;
    const k = trueK(report, eye, surface, 1);
    const angle = this.axis(`${surface}${axis === 'flat' ? 1 : 2}`);
    const radius = (by: number): string => whole`${k.steepRadius && (Number(k.steepRadius) + by).toFixed(2)} mm`;
    this.centred(226, this.at(y + 20), this.word(surface === 'K' ? 'Cornea Front' : 'Cornea Back'), 0);
    dial(sheet, 59, this.at(y + 61), 30, eye, surface);
    sheet.ring(59, this.at(y + 61), 8);
    rimAngles(sheet, [59, this.at(y + 61), 38], { every: 90, size: 11, unit: '°', turned: true });
    const rows: [string, string, Ink, string, string, Ink][] = [
      ['Rf:', whole`${k.flatRadius} mm`, BLUE, 'K1:', whole`${k.flat} D`, BLUE],
      ['Rs:', whole`${k.steepRadius} mm`, RED, 'K2:', whole`${k.steep} D`, RED],
      ['Rm:', whole`${k.meanRadius} mm`, 0, 'Km:', whole`${k.mean} D`, 0],
      [`Axis:\n(${axis})`, whole`${angle} °`, axis === 'flat' ? BLUE : RED, 'Astig:', whole`${k.cylinder} D`, 0],
      ['Rper:', radius(random.between(0.3, 0.7)), 0, 'Rmin:', radius(-random.between(0.05, 0.4)), 0],
    ];
    rows.forEach(([label, value, ink, second, other, otherInk], row) => {
      this.field([row < 3 ? 108 : 101, 135, 67], y + 40 + row * 31, label, value, ink);
      this.field([row < 3 ? 220 : 215, 254, 65], y + 40 + row * 31, second, other, otherInk);
    });
    this.field([16, 53, 40], y + 133, 'QS:', random.pick(['OK', 'OK', 'OK', 'Data Gaps', 'Blinking']));
    this.field([16, 53, 40], y + 164, 'Q-val.:\n(8mm)', figure(random, -0.7, -0.05));
    sheet.fill(12, this.at(y + 185), 313, 1, 0.5);
  }

  private thickness(y: number): void {
    const { eye, sheet } = this;
    const { random, locale } = this.report;
    const apex = eye.peek('CCT') ?? 0;
    const steepest = eye.peek('K2_magnitude');
    const rows = [
      ['Pupil Center:', `${apex + random.integer(-2, 9)} µm`],
      [this.settings.release < 26 ? 'Pachy Apex:' : 'Pachy Vertex N.:', eye.amount('CCT')],
      ['Thinnest Locat.:', `${this.thinnest()} µm`],
      ['K Max. (Front):', locale.amount(steepest && steepest + this.settings.peak, 1, 'D')],
    ];
    for (const [x, head] of [
      [136, 'Pachy:'],
      [229, 'x[mm]'],
      [282, 'y[mm]'],
    ] as const)
      this.write(x, this.at(y + 20), this.word(head));
    rows.forEach(([label = '', value = ''], row) => {
      this.field([16, 135, 67], y + 41 + row * 27, label, value);
      for (const x of [227, 281])
        this.field([x, x, 38], y + 41 + row * 27, '', row === 1 ? '0.00' : locale.signed(random.around(0, 0.4)));
    });
    this.write(118, this.at(y + 40), '+');
    sheet.fill(121, this.at(y + 63), 1, 1, 0);
    sheet.ring(121, this.at(y + 90), 4);
    sheet.disc(121, this.at(y + 117), 4, [1, 1, 1]);
    sheet.fill(12, this.at(y + 131), 313, 1, 0.5);
  }

  private chamber(y: number): void {
    const { eye } = this;
    const { random, locale } = this.report;
    const { depth, lengthRow, release } = this.settings;
    const external = eye.amount('ACD');
    const length = lengthRow === 'filled' ? eye.amount('AL', 3) : '';
    const rows = [
      [
        'Cornea Volume:',
        `${figure(random, 54, 66, 1)} mm³`,
        release === 21 && locale.language === 'en' ? 'Ø Cornea:' : 'HWTW:',
        eye.amount('WTW', 1),
      ],
      [
        'Chamber Volume:',
        `${random.integer(95, 210)} mm³`,
        'Angle:',
        random.chance(0.8) ? `${figure(random, 22, 48, 1)} °` : '',
      ],
      [
        `A. C. Depth (${depth}):`,
        depth === 'Ext.' ? external : locale.amount(eye.aqueousDepth(), 2, 'mm'),
        'Pupil Dia:',
        locale.amount(eye.pupil(), 2, 'mm'),
      ],
      ['Enter IOP', `${locale.signed(random.around(0, 1.2), 1)} mmHg`, 'Lens Th.:', ''],
      ['Axial Length:', length, 'SNR(Ax.Len.):', length && figure(random, 7, 140, 1)],
    ].slice(0, lengthRow === 'none' ? 4 : 5);
    const step = rows.length === 4 ? 30 : 24;
    const narrowBox = random.pick([40, 53]);
    rows.forEach(([label = '', value = '', second = '', other = ''], row) => {
      this.field([16, 135, 67], y + 22 + row * step, label, value);
      this.field([209, 266, narrowBox], y + 22 + row * step, second, other);
    });
    this.sheet.frame(14, this.at(y + 9 + 3 * step), 53, 18);
    this.write(71, this.at(y + 22 + 3 * step), this.word('IOP(Sum):'), 0, 63);
  }

  private map(column: number, row: number, map: CornealMap, titles: string[], legend: string[]): void {
    const { sheet, eye } = this;
    const [left, top] = [334 + column * 433, 44 + row * 375];
    const [scale, ruler] = column ? [left + 367, left + 30] : [left, left + 90];
    const [x, y] = [ruler + 166, this.at(top + 186)];
    const isCurvature = column + row === 0;
    this.pane([left, top, 425, 367]);
    drawScale(sheet, [scale, this.at(top + 2), 38, 318], map, this.centred);
    drawScale(sheet, [scale + 38, this.at(top + 2), 20, 318], map, () => undefined, 61);
    times(61, (step) => sheet.fill(scale + 38, this.at(top + 2) + Math.round(step * 5.22), 20, 1, 0.1));
    legend.forEach((text, line) =>
      this.centred(scale + 29, this.at(top + 333 + line * 14), this.inWords(this.word(text)), 0),
    );
    titles.forEach((text, line) => this.centred(x, this.at(top + 15 + line * 14), this.word(text), 0));
    drawMap(sheet, [x, y, 141], map, this.centred, isCurvature ? [] : [1, 4, 8, 12], GREY);
    rimAngles(sheet, [x, y, 149], { every: 30, size: 11, unit: '°', turned: true });
    sheet.ring(x + 3, y - 5, 46);
    sheet.fill(ruler, y - 141, 1, 282, 0.5);
    [8, 4, 0, 4, 8].forEach((tick, step) => {
      this.write(ruler - 15, y - 121 + step * 63, `${tick}-`);
      this.centred(x - 126 + step * 63, y + 176, String(tick), 0);
    });
    sheet.ring(x - 131, y - 140, 7);
    this.centred(x - 128, y - 119, '9mm', 0);
    put(sheet, x + 146, y - 128, eye.latin, { ...RIGHT, size: 24, bold: true, narrow: 1 });
    grid(sheet, x - 140, y + 152, 0, [270, 20], [eye.latin === 'OD' ? ['T', 'N'] : ['N', 'T']], { size: 15 });
    if (isCurvature) this.zonePowers(x, y, map);
  }

  private zonePowers(x: number, y: number, map: CornealMap): void {
    for (const radius of [30, 72, 110]) {
      this.sheet.ring(x, y, radius + 8);
      times(4, (quarter) => {
        const angle = (this.eye.peek('K1_axis') ?? 0) + quarter * 90 + this.report.random.integer(-9, 9);
        const [[across, down], ink] = [polar(x, y, radius, angle), quarter % 2 ? RED : BLUE];
        this.sheet.line(...polar(x, y, radius - 26, angle), across, down, ink, 3);
        this.sheet.fill(across - 13, down - 7, 26, 14, 1);
        this.centred(across, down + 4, map.text(map.at(radius / 141, angle)), ink);
      });
    }
  }
}
