import { trueK } from '../kit/keratometry.js';
import { drawMap, drawScale, elevationMap, thicknessMap } from '../kit/maps.js';
import { figure, put, RIGHT, times, whole } from '../kit/text.js';
import { GREY, Screen } from './screen.js';

const ELEVATIONS = ['Elevation', 'Exclusion', 'Difference'];

/** The Belin/Ambrósio display. Its unmarked axis is the flat one, and its only thickness is not CCT. */
export class Ectasia extends Screen {
  draw(): void {
    const { sheet, eye } = this;
    const { random } = this.report;
    this.open('Belin/Ambrósio Enhanced Ectasia');
    this.pane([10, 156, 480, 630]);
    drawScale(sheet, [12, this.at(160), 34, 620], elevationMap(eye, random), this.centred, 31);
    ELEVATIONS.forEach((title, row) =>
      ['Front', 'Back'].forEach((side, column) => {
        const [x, y] = [160 + column * 216, this.at(268 + row * 208)];
        this.centred(x, y - 96, `${title} (${side})`, 0);
        drawMap(sheet, [x, y, 88], elevationMap(eye, random), this.centred, [1, 4, 8], GREY);
      }),
    );
    this.values();
    this.pane([838, 0, 354, 330]);
    this.centred(990, this.at(16), 'Corneal Thickness', 0);
    drawMap(sheet, [990, this.at(174), 138], thicknessMap(eye), this.centred, [1, 4, 8, 12], GREY);
    drawScale(sheet, [1152, this.at(4), 38, 320], thicknessMap(eye), this.centred);
    put(sheet, 1140, this.at(44), eye.latin, { ...RIGHT, size: 24, bold: true });
    this.pane([498, 338, 694, 448]);
    this.graph(356, 'Corneal Thickness Spatial Profile (CTSP)', ['400', '500', '600', '700', '800']);
    this.graph(548, 'Percentage Thickness Increase (PTI)', ['0', '10', '20', '30', '40']);
    ['Df:', 'Db:', 'Dp:', 'Dt:', 'Da:', 'D:'].forEach((label, place) =>
      this.field([512 + place * 112, 538 + place * 112, 60], 768, label, figure(random, -1, 2.6)),
    );
  }

  private values(): void {
    const { report, eye } = this;
    const { random, locale } = report;
    const [k, steep] = [trueK(report, eye, 'K', 1), eye.peek('K2_magnitude')];
    this.pane([498, 0, 332, 330]);
    const pairs = [
      ['K1:', whole`${k.flat}D`, 'Axis:', whole`${this.axis('K1')}°`],
      ['K2:', whole`${k.steep}D`, 'Q-val.:', figure(random, -0.7, -0.05)],
      ['KMax:', whole`${locale.number(steep && steep + this.settings.peak, 1)}D`, 'QS:', 'OK'],
    ];
    pairs.forEach(([label = '', value = '', second = '', other = ''], row) => {
      this.field([508, 556, 70], 26 + row * 28, label, value);
      this.field([680, 740, 70], 26 + row * 28, second, other);
    });
    const singles = [
      ['Pachy Thin. Locat.:', `${this.thinnest()}µm`],
      ['Dist. Apex-Thin.Loc.:', `${figure(random, 0.2, 1.1)}mm`],
      ['F.Ele.Th:', `${random.integer(1, 9)}µm`],
      ['B.Ele.Th:', `${random.integer(3, 22)}µm`],
      ['Progression Index Avg:', figure(random, 0.8, 1.5)],
      ['ARTmax:', figure(random, 280, 520, 0)],
    ];
    singles.forEach(([label = '', value = ''], row) => this.field([508, 740, 70], 122 + row * 34, label, value));
  }

  private graph(top: number, title: string, ticks: string[]): void {
    this.centred(860, this.at(top), title, 0);
    this.sheet.fill(548, this.at(top + 8), 624, 148, 1);
    ticks.forEach((tick, row) => this.write(516, this.at(top + 16 + row * 35), tick));
    times(6, (step) => this.centred(552 + step * 122, this.at(top + 170), `${2 * step}`, 0));
    const point = (step: number, drop: number): [number, number] => [
      548 + step * 60,
      this.at(top + drop + step ** 2 * 0.7),
    ];
    for (const drop of [30, 50, 70])
      times(10, (step) => this.sheet.line(...point(step, drop), ...point(step + 1, drop)));
  }
}
